using Empalign.Core.Curves;

namespace Empalign.Analysis.Studies;

/// <summary>Decides from the samples alone whether a rating can be aligned.</summary>
internal static class Screening
{
    private const int FewestDistinctTimes = 4;
    private const double RoundingError = 1e-12;

    public static PairStatus OfTarget(Ratings target) =>
        target.Count == 0 ? PairStatus.NoTarget
        : !HasEnoughSamples(target) ? PairStatus.TooFewSamples
        : IsFlat(target.Values) ? PairStatus.FlatTarget
        : PairStatus.Ok;

    /// <summary>The perceiver's own status over the grid's time range, whatever the target's.</summary>
    public static (PairStatus Status, double Coverage) OfPerceiver(Ratings ratings, Grid grid, double minCoverage)
    {
        var coverage = Coverage.Of(ratings, grid);
        var status = !HasEnoughSamples(ratings) ? PairStatus.TooFewSamples
            : IsTooLow(coverage, minCoverage) ? PairStatus.LowCoverage
            : IsFlat(ValuesSpanning(ratings, grid)) ? PairStatus.FlatPerceiver
            : PairStatus.Ok;
        return (status, coverage);
    }

    public static bool IsTooLow(double coverage, double minCoverage) => coverage < minCoverage - RoundingError;

    public static bool HasEnoughSamples(Ratings ratings) => DistinctTimes(ratings) >= FewestDistinctTimes;

    /// <summary>Whether the values differ by no more than their own rounding, or that of numbers of <paramref name="sourceSize"/>.</summary>
    public static bool IsFlat(ReadOnlySpan<double> values, double sourceSize = 0)
    {
        double low = double.PositiveInfinity, high = double.NegativeInfinity;
        foreach (var value in values)
        {
            low = Math.Min(low, value);
            high = Math.Max(high, value);
        }

        return high - low <= RoundingError * Math.Max(sourceSize, Math.Max(Math.Abs(low), Math.Abs(high)));
    }

    public static int DistinctTimes(Ratings ratings)
    {
        var times = ratings.TimesSeconds;
        var count = Math.Min(1, times.Length);
        for (var i = 1; i < times.Length; i++)
        {
            count += times[i] > times[i - 1] ? 1 : 0;
        }

        return count;
    }

    // A rating that moves only after the stimulus has ended is flat, though a spline through it would ripple.
    private static ReadOnlySpan<double> ValuesSpanning(Ratings ratings, Grid grid)
    {
        var times = ratings.TimesSeconds;
        int first = 0, last = times.Length - 1;
        while (first < last && times[first + 1] <= grid.StartSeconds)
        {
            first++;
        }

        while (last > first && times[last - 1] >= grid.EndSeconds)
        {
            last--;
        }

        return ratings.Values.AsSpan(first..(last + 1));
    }
}
