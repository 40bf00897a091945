using Empalign.Analysis.Methods;
using Empalign.Analysis.Planning;
using Empalign.Analysis.Results;
using Empalign.Analysis.Simulation;
using Empalign.Analysis.Studies;
using Empalign.Analysis.Summaries;
using Empalign.Analysis.Tables;
using Empalign.Core.Alignment;
using Empalign.Core.Curves;
using Empalign.Core.Statistics;
using Empalign.Core.Timing;

namespace Empalign.Analysis.Tests.Models;

public class LagModelTests
{
    private static readonly Study Targets = SyntheticStudy.Generate(perceiverCount: 0, stimulusCount: 4, seed: 1).Study;
    private static readonly HumanRater Steady = new(RaterKind.Steady, LagSeconds: 2, Gain: 1, NoiseShare: 0.5);

    [Fact]
    public void A_difference_between_noisy_groups_has_its_true_size_where_the_pooled_lags_understate_it()
    {
        var study = Rated(160, person => Steady with { NoiseShare = 2.5, LagSeconds = 1 + (person / 2 % 3) + (2 * (person % 2)) });

        var statistics = Analyse(study, groups: 2).Summarise();

        var found = Last(statistics, Measure.Lag);
        Assert.InRange(2, found.CiLow.Value, found.CiHigh.Value);
        Assert.Equal(2, found.Estimate.Value, tolerance: 0.4);
        Assert.Equal(found.Estimate.Value, statistics.Model.Contrasts.Single(row => row.Outcome != Measure.FisherZ).Estimate.Value, 1e-9);
        Assert.InRange(Last(statistics, Measure.MeanLag).CiHigh.Value, 0, 2);
    }

    [Theory]
    [InlineData(false, "say too little")]
    [InlineData(true, "have lags near the limit")]
    public void A_group_whose_lag_cannot_be_told_gets_no_size_and_spoils_no_other(bool isLate, string reason)
    {
        var third = isLate ? Steady with { LagSeconds = 9 } : Steady with { Kind = RaterKind.Unrelated };

        var statistics = Analyse(Rated(36, person => person % 3 == 2 ? third : Steady with { LagSeconds = 1 + (2 * (person % 3)) }), groups: 3).Summarise();

        var rows = statistics.Model.Coefficients.FindAll(row => row.Outcome == Measure.Lag);
        Assert.Equal(2, rows[1].Estimate.Value, tolerance: 0.5);
        Assert.True(rows[2] is { Estimate: null, CiLow: null, P: null });
        Assert.Contains($"no size rests on the ratings of group 'g2', since they {reason}", rows[2].Note);
        Assert.Null(statistics.Model.Tests.Single(row => row.Outcome == Measure.Lag).P);
        Assert.Equal([true, true, false], statistics.Model.Means.Where(row => row.Outcome == Measure.Lag).Select(row => row.Mean is not null));
        Assert.Contains(statistics.Notices, notice => notice is SummaryNotice.ModelInDoubt(var doubt) && doubt.Clause.Contains(reason));
    }

    [Fact]
    public void No_slope_is_fitted_to_the_noise_of_those_at_one_end_of_a_trait()
    {
        var study = Rated(45, person => person % 3 == 0 ? Steady : Steady with { Kind = RaterKind.Unrelated });

        var model = Analyse(study, groups: 3, model: "dose").Summarise().Model;

        var rows = model.Coefficients.FindAll(row => row.Outcome == Measure.Lag);
        Assert.Equal(2.5, rows[0].Estimate.Value, tolerance: 0.5);
        Assert.Null(rows[1].Estimate);
        Assert.Null(model.Means.Single(row => row.Outcome == Measure.Lag).Mean);
        Assert.Contains("the highest third of dose", rows[1].Note);
    }

    [Theory]
    [InlineData(RaterKind.Unrelated, 8, "the ratings say too little")]
    [InlineData(RaterKind.Steady, 2, "near the limit")]
    [InlineData(RaterKind.Steady, 0, "a limit under 2 s")]
    internal void A_study_that_cannot_tell_its_lags_says_why_and_gives_no_number(RaterKind kind, double nuSeconds, string reason)
    {
        var statistics = Analyse(Rated(16, _ => Steady with { Kind = kind }), groups: 2, nuSeconds).Summarise();

        Assert.All(statistics.Model.Coefficients.Where(row => row.Outcome == Measure.Lag), row => Assert.Null(row.Estimate));
        Assert.Contains(reason, Last(statistics, Measure.Lag).Note);
    }

    [Theory]
    [InlineData(2, false, false)]
    [InlineData(3, false, true)]
    [InlineData(5, true, true)]
    public void Samples_over_4_s_apart_put_a_lag_in_doubt_and_give_no_size(int every, bool ofTargets, bool isCoarse)
    {
        Ratings Thinned(Ratings ratings) => new([.. ratings.TimesSeconds.Where((_, i) => i % every == 0)], [.. ratings.Values.Where((_, i) => i % every == 0)]);
        var study = Rated(8, _ => Steady with { NoiseShare = 0.2 });
        var thinned = study.Stimuli.Select(stimulus => ofTargets
            ? stimulus with { Target = Thinned(stimulus.Target) }
            : stimulus with { Responses = [.. stimulus.Responses.Select(response => response with { Ratings = Thinned(response.Ratings) })] });

        var analysis = Analyse(study with { Stimuli = [.. thinned] }, groups: 2);

        var statistics = analysis.Summarise();
        Assert.All(analysis.PerceiverTiming(), row => Assert.Equal(isCoarse ? LagDoubt.CoarseSamples : LagDoubt.None, row.Doubt));
        Assert.Equal(isCoarse, Last(statistics, Measure.Lag).Estimate is null);
        Assert.Equal(isCoarse, statistics.Notices.OfType<SummaryNotice.SamplesTooCoarse>().Any());
        Assert.Empty(statistics.Notices.OfType<SummaryNotice.NoLagCanBeTold>());
    }

    [SkippableFact]
    public void A_delay_planted_in_half_of_real_raters_is_found_whole()
    {
        var real = RealRatings.In("ceap-valence", consensus: true);
        double Difference(double delaySeconds)
        {
            Response Planted(Response response, int person) => new(
                response.Key with { Perceiver = $"{person}" },
                response.Ratings with { TimesSeconds = [.. response.Ratings.TimesSeconds.Select(time => time + (delaySeconds * (person % 2)))] });
            var study = real with { Stimuli = [.. real.Stimuli.Select(stimulus => stimulus with { Responses = [.. stimulus.Responses.Select(Planted)] })] };
            return Last(Analyse(study, groups: 2).Summarise(), Measure.Lag).Estimate.Value;
        }

        Assert.InRange(Difference(2) - Difference(0), 1.6, 2.4);
    }

    private static ModelCoefficientRow Last(StudyStatistics statistics, Measure outcome) => statistics.Model.Coefficients.Last(row => row.Outcome == outcome);

    private static Study Rated(int people, Func<int, HumanRater> raterOf)
    {
        var random = new SeededRandom(1);
        Response Rate(Stimulus stimulus, int person) =>
            new(new RatingKey($"{person}", stimulus.Name), raterOf(person).Rate(HumanRater.FeelingOf(stimulus.Target), 0, 0, random).Samples);
        Stimulus ByAll(Stimulus stimulus) => stimulus with { Responses = [.. Enumerable.Range(0, people).Select(person => Rate(stimulus, person))] };
        return Targets with { Stimuli = [.. Targets.Stimuli.Select(ByAll)] };
    }

    /// <summary>People are dealt into the groups by their numbers, and a group's number is its dose.</summary>
    private static StudyAnalysis Analyse(Study study, int groups, double nuSeconds = 8, string model = "group")
    {
        var options = new AnalysisOptions { Methods = [AlignmentMethod.Bayes], NuSeconds = [nuSeconds], MinCoverage = 0.8, Smoothing = new(Spline: false) };
        var plan = Planner.Plan(new RunDefinition(study, options));
        var group = new TraitColumn("group", Enumerable.Range(0, study.Stimuli[0].Responses.Count).ToDictionary(p => $"{p}", p => $"g{p % groups}"));
        var dose = new Covariate("dose", group.ByName.Keys.Index().ToDictionary(person => person.Item, person => (double)(person.Index % groups)));
        var tables = new TableOptions { PerceiverCategories = [group], Covariates = [dose], Model = model };
        return new StudyAnalysis(ResultReader.Read(plan, InMemoryRun.Of(plan), excludeNegative: false), tables);
    }
}
