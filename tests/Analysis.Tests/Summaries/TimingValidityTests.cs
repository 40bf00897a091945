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
    [SkippableFact]
    public void On_real_targets_it_recovers_raters_who_behave_like_people()
    {
        var rows = Simulate(new SimulationOptions(4, PerceiverCount: 30), Penalized);
        void AssertErrorsAtMost(string raters, double shareOfCurves, double shareOfR)
        {
            var (ours, papers) = (rows[(raters, Bayes)], rows[(raters, Penalized)]);
            Assert.InRange(ours.LagCurveRmseSeconds.Value / papers.LagCurveRmseSeconds.Value, 0, shareOfCurves);
            Assert.InRange(ours.Rmse.Value / papers.Rmse.Value, 0, shareOfR);
        }

        AssertErrorsAtMost("steady", 0.3, 0.4);
        AssertErrorsAtMost("drifting", 0.45, 0.45);
        Assert.InRange(rows[("steady", Bayes)].PerceiverLagRmseSeconds.Value, 0, 0.7);
        Assert.All(["steady", "drifting", "punctual"], raters =>
        {
            Assert.InRange(rows[(raters, Bayes)].BandCoverage.Value, 0.9, 1);
            Assert.InRange(rows[(raters, Bayes)].IntervalCoverage.Value, 0.9, 1);
        });
        Assert.InRange(rows[("unrelated", Bayes)].GainInR.Value, 0, 0.03);
        Assert.InRange(rows[("unrelated", Bayes)].ShareWithEvidence.Value, 0, 0.05);
        Assert.Null(rows[("unrelated", Bayes)].LagCurveRmseSeconds);
    }

    [SkippableTheory]
    [InlineData(false)]
    [InlineData(true)]
    public void In_the_papers_first_design_it_comes_nearer_the_latent_rating_than_smooth(bool rounded)
    {
        var rows = Simulate(new SimulationOptions(1, PerceiverCount: 15, Rounded: rounded), Smooth);

        Assert.All(["eta=8", "eta~gamma(8)"], condition => Assert.True(rows[(condition, Bayes)].Distance < rows[(condition, Smooth)].Distance));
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

    private static Dictionary<(string, AlignmentMethod), SimulationRow> Simulate(SimulationOptions simulation, AlignmentMethod rival)
    {
        var plan = Planner.Plan(new RunDefinition(RealRatings.Targets(), new AnalysisOptions { Methods = [rival, Bayes], NuSeconds = [8] }, simulation));
        return SimulationStatistics.Of(plan, InMemoryRun.Of(plan)).Pooled.ToDictionary(row => (row.Condition, row.Method));
    }

    /// <summary>Delays every fifth perceiver by 3 s, and gives how far their mean lag then rises against the others'.</summary>
    internal static double FoundOfThreeSeconds(Study study)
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
