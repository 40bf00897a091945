using Empalign.Analysis.Results;
using Empalign.Core.Statistics;
using Empalign.Core.Timing;

namespace Empalign.Analysis.Summaries;

/// <summary>A study's lags at one ν of `bayes`. A rater is a perceiver in one session.</summary>
/// <param name="NuSeconds">The limit.</param>
/// <param name="RaterCount">Those with a usable rating.</param>
/// <param name="Doubts">How many raters have each doubt, or none.</param>
/// <param name="Quartiles">Of the lags, in seconds, of the people who can be seen to follow, with their sessions averaged. Null when nobody can.</param>
internal sealed record TimingSummary(double NuSeconds, int RaterCount, IReadOnlyDictionary<LagDoubt, int> Doubts, BoxPlot? Quartiles)
{
    // A few slow raters are near any limit, and their own rows say so. Beyond this share the limit bends the whole study's lags.
    private const double MostShareNearLimit = 0.2;

    public int CountOf(LagDoubt doubt) => Doubts.GetValueOrDefault(doubt);

    /// <summary>Whether the limit may bend the whole study's lags.</summary>
    public bool PressesOnLimit => CountOf(LagDoubt.NearLimit) > MostShareNearLimit * FollowingCount;

    /// <summary>The raters whose lag can be told, near the limit or not.</summary>
    public int FollowingCount => CountOf(LagDoubt.None) + CountOf(LagDoubt.NearLimit);

    /// <summary>Those with coarse samples may well follow, though their lags cannot be told.</summary>
    public bool NobodyFollows => FollowingCount + CountOf(LagDoubt.CoarseSamples) == 0;

    public static TimingSummary Of(StudyTiming timing, RaterLags raters)
    {
        var rated = Array.FindAll(raters.Lags, rater => rater.Doubt != LagDoubt.NoRating);
        var lagsOfPeople =
            from rater in raters.Lags.Index()
            where rater.Item.Doubt is LagDoubt.None or LagDoubt.NearLimit
            group rater.Item.Lag.GetValueOrDefault().MeanSeconds by timing.Raters[rater.Index].Perceiver into sessions
            select sessions.Average();
        return new TimingSummary(raters.NuSeconds, rated.Length, rated.CountBy(rater => rater.Doubt).ToDictionary(), BoxPlot.Of([.. lagsOfPeople]));
    }

    /// <summary>Where pooling did not settle. For a run that release 0.2.0 stored, this pools again, so ask once.</summary>
    public static SummaryNotice[] UnsettledNotices(IEnumerable<RaterLags> byNu, CancellationToken cancellation)
    {
        var unsettled = byNu.Select(atNu => (atNu.NuSeconds, Move: atNu.FindUnsettledSeconds(cancellation))).Where(atNu => atNu.Move is not null).ToList();
        return unsettled.Max(atNu => atNu.Move) is { } move ? [new SummaryNotice.PoolingUnsettled(unsettled.ConvertAll(atNu => atNu.NuSeconds), move)] : [];
    }

    /// <summary>What the largest ν could not tell. A smaller one is allowed to be too small, since it is there to show that.</summary>
    public static IEnumerable<SummaryNotice> Notices(IReadOnlyList<TimingSummary> byNu)
    {
        if (byNu is not [.., { RaterCount: > 0 } widest])
        {
            yield break;
        }

        if (widest.CountOf(LagDoubt.CoarseSamples) is > 0 and var coarseCount)
        {
            yield return new SummaryNotice.SamplesTooCoarse(coarseCount, widest.RaterCount);
        }

        if (widest.NobodyFollows)
        {
            yield return new SummaryNotice.NoLagCanBeTold(widest.NuSeconds);
        }
        else if (widest.PressesOnLimit)
        {
            yield return new SummaryNotice.LagsNearLimit(widest.NuSeconds, widest.CountOf(LagDoubt.NearLimit), widest.FollowingCount);
        }
    }
}
