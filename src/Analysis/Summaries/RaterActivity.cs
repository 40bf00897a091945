using System.Runtime.CompilerServices;
using Empalign.Core.Curves;

namespace Empalign.Analysis.Summaries;

/// <summary>How much a rater moved during a stimulus, by their raw samples.</summary>
/// <param name="ShareStill">The share of the rated bins in which the rating did not change.</param>
/// <param name="FirstMoveSeconds">The time of the first change; null when there is none.</param>
/// <param name="Range">The highest rating less the lowest.</param>
internal readonly record struct RaterActivity(double? ShareStill, double? FirstMoveSeconds, double? Range)
{
    /// <param name="ratings">One rater's.</param>
    /// <param name="bins">Those of the stimulus. Samples outside them count only if they hold into the first.</param>
    /// <param name="means">The rating in each bin, which is NaN where it was not rated.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static RaterActivity Of(Ratings ratings, Bins bins, ReadOnlySpan<double> means)
    {
        var (times, values) = (ratings.TimesSeconds, ratings.Values);
        var first = 0;
        while (first + 1 < times.Length && bins.PlaceOf(times[first + 1]) <= 0)
        {
            first++;
        }

        if (times.Length == 0 || bins.Count == 0 || bins.PlaceOf(times[first]) >= bins.Count)
        {
            return default;
        }

        double low = values[first], high = values[first];
        double? firstMove = null;
        int movingBins = 0, latestMoving = -1;
        for (var i = first + 1; i < times.Length && bins.PlaceOf(times[i]) is var place && place < bins.Count; i++)
        {
            if (values[i] == values[i - 1])
            {
                continue;
            }

            (low, high) = (Math.Min(low, values[i]), Math.Max(high, values[i]));
            firstMove ??= times[i];
            movingBins += (int)place != latestMoving && !double.IsNaN(means[(int)place]) ? 1 : 0;
            latestMoving = (int)place;
        }

        // A bin that has only the very first sample could not have shown a change.
        var opening = (int)Math.Max(0, bins.PlaceOf(times[first]));
        var opensAlone = first + 1 == times.Length || bins.PlaceOf(times[first + 1]) >= opening + 1;
        var ratedBins = 0;
        foreach (var mean in means[(opensAlone ? opening + 1 : opening)..])
        {
            ratedBins += double.IsNaN(mean) ? 0 : 1;
        }

        return new RaterActivity(ratedBins > 0 ? (double)(ratedBins - movingBins) / ratedBins : null, firstMove, high - low);
    }
}
