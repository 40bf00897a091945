using Empalign.Analysis.Methods;
using Empalign.Analysis.Results;
using Empalign.Analysis.Summaries;
using Empalign.Core.Alignment;
using Empalign.Core.Curves;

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

        Assert.InRange(told.UnsettledSeconds.Value.Value, 1e-4, 0.1);
        Assert.Equal(told.UnsettledSeconds.Value, untold.UnsettledSeconds.Value);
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
