using Empalign.Analysis.Methods;
using Empalign.Analysis.Planning;
using Empalign.Analysis.Results;
using Empalign.Analysis.Simulation;
using Empalign.Analysis.Studies;
using Empalign.Analysis.Summaries;
using Empalign.Analysis.Tables;
using Empalign.Core.Alignment;
using Empalign.Core.Curves;
using static Empalign.Core.Alignment.AlignmentMethod;

namespace Empalign.Analysis.Tests.Summaries;

/// <summary>Whether `bayes` finds a known truth, as docs/validation.md reports.</summary>
public class TimingValidityTests
{
    private static readonly Study BuiltInTargets = SyntheticStudy.Generate(perceiverCount: 0, stimulusCount: 4, seed: 1).Study;

    [SkippableFact]
    public void On_real_targets_it_recovers_raters_who_behave_like_people()
    {
        var rows = Simulate(RealRatings.Targets(), new SimulationOptions(4, PerceiverCount: 30), Penalized);

        AssertErrorsAgainstPenalized(rows, "steady", mostOfCurves: 0.3, mostOfR: 0.4);
        AssertErrorsAgainstPenalized(rows, "drifting", mostOfCurves: 0.45, mostOfR: 0.45);
        AssertLagsAreTrue(rows);
        Assert.InRange(rows[("unrelated", Bayes)].GainInR.Value, 0, 0.03);
    }

    // These targets change more quickly than the real ones, which helps `penalized` and luck.
    // Over six seeds, the four shares were at most 0.36, 0.44, 0.58 and 0.57, and the gain 0.05.
    [Fact]
    public void On_synthetic_targets_it_recovers_raters_who_behave_like_people()
    {
        var rows = Simulate(BuiltInTargets, new SimulationOptions(4, PerceiverCount: 30), Penalized);

        AssertErrorsAgainstPenalized(rows, "steady", mostOfCurves: 0.38, mostOfR: 0.45);
        AssertErrorsAgainstPenalized(rows, "drifting", mostOfCurves: 0.6, mostOfR: 0.6);
        AssertLagsAreTrue(rows);
        Assert.InRange(rows[("unrelated", Bayes)].GainInR.Value, 0, 0.06);
    }

    [SkippableTheory]
    [InlineData(false)]
    [InlineData(true)]
    public void In_the_papers_first_design_it_comes_nearer_the_latent_rating_than_smooth(bool rounded) =>
        Assert.All(DistancesAgainstSmooth(RealRatings.Targets(), rounded), share => Assert.True(share < 1, $"{share}"));

    // Over six seeds, the shares were 0.89 to 0.99, and 1.03 to 1.15 with rounding.
    [Theory]
    [InlineData(false, 1)]
    [InlineData(true, 1.16)]
    public void On_synthetic_targets_it_beats_smooth_in_the_first_design_and_loses_little_with_rounding(bool rounded, double mostShare) =>
        Assert.All(DistancesAgainstSmooth(BuiltInTargets, rounded), share => Assert.InRange(share, 0, mostShare));

    // Over six seeds, 2.6 to 3.2 s were found.
    [Fact]
    public void Most_of_a_delay_planted_in_synthetic_ratings_is_found()
    {
        var study = SyntheticStudy.Generate(perceiverCount: 20, stimulusCount: 8, seed: 1).Study;

        Assert.InRange(FoundOfThreeSeconds(study with { Consensus = true }), 2.4, 3.6);
    }

    [Theory]
    [InlineData(0.4)]
    [InlineData(1.5)]
    public void A_known_lag_behind_synthetic_targets_is_found_even_between_two_samples(double lagSeconds)
    {
        Stimulus WithTracker(Stimulus stimulus)
        {
            var late = stimulus.Target with { TimesSeconds = [.. stimulus.Target.TimesSeconds.Select(time => time + lagSeconds)] };
            return stimulus with { Responses = [new Response(new RatingKey("tracker", stimulus.Name), late)] };
        }

        var study = BuiltInTargets with { Stimuli = [.. BuiltInTargets.Stimuli.Select(WithTracker)] };

        Assert.Equal(lagSeconds, Analyse(study).Alignments().Average(row => row.MeanLagSeconds.Value), 0.25);
    }

    [SkippableFact]
    public void Most_of_a_delay_planted_in_real_ratings_is_found() =>
        Assert.InRange(FoundOfThreeSeconds(RealRatings.In("ceap-valence", consensus: true)), 2.4, 3.6);

    [SkippableFact]
    public void Peoples_lags_behind_a_known_signal_are_near_those_of_the_best_lagged_correlation()
    {
        var tasks = Analyse(RealRatings.In("green-tracking", consensus: false)).Alignments().GroupBy(row => row.Stimulus);

        Assert.Equal([1.54, 0.40], tasks.Select(task => task.Average(row => row.MeanLagSeconds.Value)), (a, b) => Math.Abs(a - b) < 0.25);
    }

    private static void AssertErrorsAgainstPenalized(
        Dictionary<(string, AlignmentMethod), SimulationRow> rows, string raters, double mostOfCurves, double mostOfR)
    {
        var (ours, papers) = (rows[(raters, Bayes)], rows[(raters, Penalized)]);
        Assert.InRange(ours.LagCurveRmseSeconds.Value / papers.LagCurveRmseSeconds.Value, 0, mostOfCurves);
        Assert.InRange(ours.Rmse.Value / papers.Rmse.Value, 0, mostOfR);
    }

    /// <summary>Lags are near the truth, bands and intervals hold it, and unrelated raters get none.</summary>
    private static void AssertLagsAreTrue(Dictionary<(string, AlignmentMethod), SimulationRow> rows)
    {
        Assert.InRange(rows[("steady", Bayes)].PerceiverLagRmseSeconds.Value, 0, 0.7);
        Assert.All(["steady", "drifting", "punctual"], raters =>
        {
            Assert.InRange(rows[(raters, Bayes)].BandCoverage.Value, 0.9, 1);
            Assert.InRange(rows[(raters, Bayes)].IntervalCoverage.Value, 0.9, 1);
        });
        Assert.InRange(rows[("unrelated", Bayes)].ShareWithEvidence.Value, 0, 0.05);
        Assert.Null(rows[("unrelated", Bayes)].LagCurveRmseSeconds);
    }

    /// <summary>The distance of `bayes` from the latent rating, as a share of that of `smooth`, in each condition of design 1.</summary>
    private static double[] DistancesAgainstSmooth(Study targets, bool rounded)
    {
        var rows = Simulate(targets, new SimulationOptions(1, PerceiverCount: 15, Rounded: rounded), Smooth);
        return Array.ConvertAll(["eta=8", "eta~gamma(8)"], condition => rows[(condition, Bayes)].Distance.Value / rows[(condition, Smooth)].Distance.Value);
    }

    private static Dictionary<(string, AlignmentMethod), SimulationRow> Simulate(Study targets, SimulationOptions simulation, AlignmentMethod rival)
    {
        var plan = Planner.Plan(new RunDefinition(targets, new AnalysisOptions { Methods = [rival, Bayes], NuSeconds = [8] }, simulation));
        return SimulationStatistics.Of(plan, InMemoryRun.Of(plan)).Pooled.ToDictionary(row => (row.Condition, row.Method));
    }

    /// <summary>Delays every fifth perceiver by 3 s, and gives how far their mean lag then rises against the others'.</summary>
    private static double FoundOfThreeSeconds(Study study)
    {
        var perceivers = study.Stimuli.SelectMany(stimulus => stimulus.Responses).Select(response => response.Key.Perceiver).Distinct();
        var late = perceivers.Order(StringComparer.Ordinal).Where((_, i) => i % 5 == 0).ToHashSet();
        Response Planted(Response response) => late.Contains(response.Key.Perceiver)
            ? response with { Ratings = response.Ratings with { TimesSeconds = [.. response.Ratings.TimesSeconds.Select(time => time + 3)] } }
            : response;
        double ExtraLagOfTheLate(Study analysed)
        {
            var lags = Analyse(analysed).PerceiverTiming().ToLookup(row => late.Contains(row.Perceiver), row => row.Lag.Value.MeanSeconds);
            return lags[true].Average() - lags[false].Average();
        }

        var planted = study with { Stimuli = [.. study.Stimuli.Select(stimulus => stimulus with { Responses = [.. stimulus.Responses.Select(Planted)] })] };
        return ExtraLagOfTheLate(planted) - ExtraLagOfTheLate(study);
    }

    // The lags owe nothing to the spline.
    private static StudyAnalysis Analyse(Study study)
    {
        var options = new AnalysisOptions { Methods = [Bayes], NuSeconds = [8], MinCoverage = 0.8, Smoothing = new Smoothing(Spline: false) };
        var plan = Planner.Plan(new RunDefinition(study, options));
        return new StudyAnalysis(ResultReader.Read(plan, InMemoryRun.Of(plan), excludeNegative: false), new TableOptions());
    }
}
