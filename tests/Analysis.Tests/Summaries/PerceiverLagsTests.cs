using Empalign.Analysis.Methods;
using Empalign.Analysis.Results;
using Empalign.Analysis.Summaries;
using Empalign.Core.Alignment;
using Empalign.Core.Curves;
using Empalign.Core.Timing;

namespace Empalign.Analysis.Tests.Summaries;

public class PerceiverLagsTests
{
    private static readonly AnalysisOptions Timing = new()
    {
        Methods = [AlignmentMethod.None, AlignmentMethod.Bayes],
        NuSeconds = [8],
        GridCount = 121,
        Smoothing = new Smoothing(Spline: false),
    };

    [Fact]
    public void Every_perceiver_has_a_row_for_each_session_and_nu_and_their_scores_have_the_same_lags()
    {
        var study = new SmallStudy { Options = Timing with { NuSeconds = [8, 6] } }.Target("a", Late(0))
            .Rating("p10", "a", Late(1), "before").Rating("p10", "a", Late(3), "later")
            .Rating("p9", "a", _ => 4, "before")
            .Analyse();

        var rows = study.PerceiverTiming().ToList();
        var scores = study.PerceiverScores().Last();

        Assert.Equal(
            ["p9 before 6", "p9 before 8", "p10 before 6", "p10 before 8", "p10 later 6", "p10 later 8"],
            rows.Select(row => $"{row.Perceiver} {row.Session} {row.NuSeconds}"));
        Assert.Equal((0, null, "no usable stimulus"), (rows[0].StimulusCount, rows[0].Lag, rows[0].Note));
        Assert.Equal(1, rows[3].Lag.Value.MeanSeconds, 0.4);
        Assert.Equal(3, rows[5].Lag.Value.MeanSeconds, 0.4);
        Assert.Equal([rows[3].Lag?.MeanSeconds, rows[5].Lag?.MeanSeconds], scores.Sessions.Select(session => session.Scores[^1].LagSeconds));
        Assert.Equal((rows[3].Lag?.MeanSeconds + rows[5].Lag?.MeanSeconds) / 2, scores.Scores[^1].LagSeconds);
        Assert.Null(scores.Scores[0].LagSeconds);
    }

    [Fact]
    public void A_perceiver_or_session_that_is_kept_out_of_the_statistics_has_no_lag_among_the_scores()
    {
        static double Mirrored(double time) => -Late(0)(time);
        var study = new SmallStudy { Options = Timing }.Target("a", Late(0))
            .Rating("p", "a", Late(2), "1").Rating("p", "a", Mirrored, "2")
            .Rating("q", "a", Mirrored, "1")
            .Analyse(new TableOptions { ExcludeNegative = true });

        var scores = study.PerceiverScores().ToList();
        var firstSession = study.PerceiverTiming().First().Lag.Value.MeanSeconds;

        Assert.Equal([firstSession, null], scores[0].Sessions.Select(session => session.Scores[^1].LagSeconds));
        Assert.Equal(firstSession, scores[0].Scores[^1].LagSeconds);
        Assert.Equal((null, "no usable stimulus"), (scores[1].Scores[^1].LagSeconds, scores[1].Note));
    }

    [Fact]
    public void Only_bayes_has_a_band_an_own_lag_and_evidence()
    {
        var study = new SmallStudy { Options = Timing }.Target("a", Late(0)).Rating("p", "a", Late(2)).Analyse();
        var curves = study.Curves().ToLookup(row => row.Method);

        Assert.Equal([false, true], study.Alignments().Select(row => row.Evidence > 1 && Math.Abs(row.OwnLagSeconds.Value - 2) < 0.2));
        Assert.All(curves[AlignmentMethod.None], row => Assert.Null(row.LagLowSeconds ?? row.LagHighSeconds));
        Assert.All(curves[AlignmentMethod.Bayes], row => Assert.True(row.LagLowSeconds < 2 && row.LagHighSeconds > 2));
    }

    [Fact]
    public void Adding_bayes_changes_no_other_methods_rows_or_surrogates()
    {
        var six = Timing with { Methods = MethodCatalog.Defaults, Surrogates = 3 };
        static SmallStudy Of(AnalysisOptions options) => new SmallStudy { Options = options }.Target("a").Raters("a", 3);

        var seven = Of(six with { Methods = MethodCatalog.WithTiming }).Analyse().Alignments().ToLookup(row => row.Method == AlignmentMethod.Bayes);

        Assert.Equal(Of(six).Analyse().Alignments(), seven[false]);
        Assert.Equal([0.25, 0.25, 0.25], seven[true].Select(row => row.PChance));
    }

    [Fact]
    public void A_consensus_leaves_out_all_of_the_perceivers_own_sessions()
    {
        // Against his own first session, the second would be 3 s late.
        var study = new SmallStudy { Options = Timing }
            .Rating("he", "a", time => 100 * Late(1)(time), "1").Rating("he", "a", Late(4), "2")
            .Rating("she", "a", Late(0), "1")
            .Analyse();

        Assert.Equal([1, 4, -1], study.Alignments().Select(row => row.OwnLagSeconds).OfType<double>().Select(lag => Math.Round(lag)));
    }

    [Fact]
    public void Lags_that_press_on_the_largest_nu_are_warned_of()
    {
        SmallStudy Of(params double[] nus) =>
            new SmallStudy { Options = Timing with { NuSeconds = nus } }.Target("a", Late(0)).Rating("p", "a", Late(7)).Rating("q", "a", Late(2));

        Assert.Contains(new SummaryNotice.LagsNearLimit(8, 1, 2), Of(8).Notices());
        Assert.Contains("perceiver_timing.csv", Of(8).Analyse().PerceiverScores().First().Note);
        Assert.Empty(Of(8, 12).Notices().OfType<SummaryNotice.LagsNearLimit>());
    }

    [Fact]
    public void A_study_in_which_nobody_follows_is_warned_of_and_has_no_lags()
    {
        var study = new SmallStudy { Options = Timing }.Target("a", Late(0)).Rating("p", "a", Late(500)).Rating("q", "a", Late(900));

        Assert.Contains(new SummaryNotice.NoLagCanBeTold(8), study.Notices());
        Assert.All(study.Analyse().PerceiverTiming(), row => Assert.Equal((null, LagDoubt.NobodyFollowing), (row.Lag, row.Doubt)));
    }

    // A level that jumps every 5 s, and never repeats itself.
    private static Func<double, double> Late(double seconds) => time => Math.Sin(Math.Pow(Math.Floor((time - seconds) / 5), 2));
}
