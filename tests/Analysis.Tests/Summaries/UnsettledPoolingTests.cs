using Empalign.Analysis.Methods;
using Empalign.Analysis.Planning;
using Empalign.Analysis.Results;
using Empalign.Analysis.Simulation;
using Empalign.Analysis.Summaries;
using Empalign.Core.Alignment;
using Empalign.Core.Curves;
using Empalign.Core.Timing;

namespace Empalign.Analysis.Tests.Summaries;

public class UnsettledPoolingTests
{
    [Fact]
    public void A_pooling_that_runs_out_of_sweeps_is_known_also_from_findings_that_do_not_say_so()
    {
        var plan = Study([1, 2], [2, 3], [3, 5]).Plan();
        var stored = InMemoryRun.Of(plan);
        var withoutClosingRecord = stored with { FindingsOf = stage => stored.FindingsOf(stage)[..^5] };

        var (told, untold) = (RaterLags.AllOf(plan, stored with { Jobs = null })[0], RaterLags.AllOf(plan, withoutClosingRecord)[0]);

        Assert.InRange(told.FindUnsettledSeconds(default).Value, 1e-4, 0.1);
        Assert.Equal(told.FindUnsettledSeconds(default), untold.FindUnsettledSeconds(default));
        Assert.Throws<OperationCanceledException>(() => untold.FindUnsettledSeconds(new CancellationToken(canceled: true)));
        Assert.Equal(3, told.Lags.Length);
        Assert.Equal(told.Lags, untold.Lags);
    }

    [Fact]
    public void Only_a_pooling_that_does_not_settle_is_warned_of()
    {
        var notice = Assert.Single(Study([1, 2], [2, 3], [3, 5]).Notices().OfType<SummaryNotice.PoolingUnsettled>());

        Assert.Equal([8], notice.NuSeconds);
        Assert.Empty(Study([1, 1], [2, 2], [3, 3]).Notices().OfType<SummaryNotice.PoolingUnsettled>());
    }

    [Fact]
    public void Findings_in_which_nobody_has_a_lag_are_not_pooled_again() =>
        Assert.Null(PoolingStep.UnsettledSeconds(stage: null, [2, double.NaN, double.NaN, double.NaN, (int)LagDoubt.NobodyFollowing], read: null, default));

    [Fact]
    public void A_simulation_warns_too()
    {
        var plan = Planner.Plan(Study([1, 2]).Plan().Definition with { Simulation = new SimulationOptions(Design: 1, PerceiverCount: 2) });
        var stored = InMemoryRun.Of(plan);
        double[] Unsettled(double[] findings) => [.. findings[..^3], 0.25, .. findings[^2..]];

        var statistics = SimulationStatistics.Of(plan, stored with { FindingsOf = stage => Unsettled(stored.FindingsOf(stage)) });

        Assert.Equal(0.25, Assert.Single(statistics.Notices.OfType<SummaryNotice.PoolingUnsettled>()).MoveSeconds);
    }

    /// <summary>Each perceiver has a lag on each stimulus.</summary>
    private static SmallStudy Study(params double[][] lagsSeconds)
    {
        static Func<double, double> Late(double seconds) => time => Math.Sin(Math.Pow(Math.Floor((time - seconds) / 5), 2));

        var options = new AnalysisOptions { Methods = [AlignmentMethod.Bayes], NuSeconds = [8], Smoothing = new Smoothing(Spline: false) };
        var study = new SmallStudy { Options = options }.Target("a", Late(0)).Target("b", Late(0));
        foreach (var (perceiver, lags) in lagsSeconds.Index())
        {
            study.Rating($"p{perceiver}", "a", Late(lags[0])).Rating($"p{perceiver}", "b", Late(lags[1]));
        }

        return study;
    }
}
