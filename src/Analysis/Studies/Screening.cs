using Empalign.Core.Curves;

namespace Empalign.Analysis.Studies;

/// <summary>Decides from the samples alone whether a rating can be aligned.</summary>
internal static class Screening
{
    private const int FewestDistinctTimes = 4;
    private const double ShortestGapSeconds = 5;
    private const double ShortestGapSteps = 5;
    private const double RoundingError = 1e-12;

    public static PairStatus OfTarget(Ratings target) =>
        target.Count == 0 ? PairStatus.NoTarget
        : !HasEnoughSamples(target) ? PairStatus.TooFewSamples
        : IsFlat(target.Values) ? PairStatus.FlatTarget
        : PairStatus.Ok;

    /// <summary>The perceiver's own status over the grid's time range, whatever the target's.</summary>
    public static (PairStatus Status, double Coverage) OfPerceiver(Ratings ratings, Grid grid, double minCoverage)
    {
        var coverage = Coverage(ratings, grid);
        var status = !HasEnoughSamples(ratings) ? PairStatus.TooFewSamples
            : coverage < minCoverage - RoundingError ? PairStatus.LowCoverage
            : IsFlat(ValuesSpanning(ratings, grid)) ? PairStatus.FlatPerceiver
            : PairStatus.Ok;
        return (status, coverage);
    }

    public static bool HasEnoughSamples(Ratings ratings) => DistinctTimes(ratings) >= FewestDistinctTimes;

    /// <summary>Whether the values differ by no more than rounding.</summary>
    public static bool IsFlat(ReadOnlySpan<double> values)
    {
        double low = double.PositiveInfinity, high = double.NegativeInfinity;
        foreach (var value in values)
        {
            low = Math.Min(low, value);
            high = Math.Max(high, value);
        }

        return high - low <= RoundingError * Math.Max(Math.Abs(low), Math.Abs(high));
    }

    /// <summary>Whether a smoothed curve leaves its samples' range by more than half of that range, as a spline can across a pause.</summary>
    public static bool Overshoots(Ratings ratings, double[] curve)
    {
        double low = ratings.Values.Min(), high = ratings.Values.Max(), margin = (high - low) / 2;
        return Array.Exists(curve, value => value < low - margin || value > high + margin);
    }

    public static string OvershootWarning(string names) =>
        $"The smoothing spline swings far outside the ratings of {names}, which distorts their results. R's would do the same. "
        + "Use --smooth none or a wider --knot-spacing, or --hold if the files log only changes.";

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

    /// <summary>The median time between distinct samples, or 0 when there are not two.</summary>
    public static double UsualStepSeconds(Ratings ratings)
    {
        var steps = SortedSteps(ratings.TimesSeconds);
        return steps.Length == 0 ? 0 : (steps[(steps.Length - 1) / 2] + steps[steps.Length / 2]) / 2;
    }

    /// <summary>The distances between distinct neighbouring times, smallest first.</summary>
    public static double[] SortedSteps(ReadOnlySpan<double> sortedTimes)
    {
        var steps = new List<double>(sortedTimes.Length);
        for (var i = 1; i < sortedTimes.Length; i++)
        {
            if (sortedTimes[i] > sortedTimes[i - 1])
            {
                steps.Add(sortedTimes[i] - sortedTimes[i - 1]);
            }
        }

        steps.Sort();
        return [.. steps];
    }

    private static double Coverage(Ratings ratings, Grid grid)
    {
        var times = ratings.TimesSeconds;
        if (times.Length == 0)
        {
            return 0;
        }

        double Inside(double from, double to) => Math.Max(0, Math.Min(to, grid.EndSeconds) - Math.Max(from, grid.StartSeconds));

        var covered = Inside(times[0], times[^1]);
        double? usualStep = null;
        for (var i = 1; i < times.Length; i++)
        {
            var gap = times[i] - times[i - 1];
            if (gap > ShortestGapSeconds && gap > ShortestGapSteps * (usualStep ??= UsualStepSeconds(ratings)))
            {
                covered -= Inside(times[i - 1], times[i]);
            }
        }

        return Math.Max(0, covered) / (grid.EndSeconds - grid.StartSeconds);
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
