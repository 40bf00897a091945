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

/// <summary>Which parts of a stimulus were rated.</summary>
internal static class Coverage
{
    /// <summary>The share of the grid's range that lies between the first and the last sample, and in no gap.</summary>
    public static double Of(Ratings ratings, Grid grid)
    {
        if (ratings.Count == 0)
        {
            return 0;
        }

        var whole = new Stretch(grid.StartSeconds, grid.EndSeconds);
        var covered = whole.SecondsShared(new Stretch(ratings.TimesSeconds[0], ratings.TimesSeconds[^1]));
        foreach (var gap in Sampling.Gaps(ratings))
        {
            covered -= whole.SecondsShared(gap);
        }

        return Math.Max(0, covered) / whole.Seconds;
    }

    /// <summary>The share of the grid's range that is rated and lies in none of the target's gaps.</summary>
    public static double Shared(Ratings ratings, Grid grid, IReadOnlyList<Stretch> targetGaps)
    {
        var lostSeconds = Rated(ratings).Sum(rated => targetGaps.Sum(rated.SecondsShared));
        return Math.Max(0, Of(ratings, grid) - (lostSeconds / (grid.EndSeconds - grid.StartSeconds)));
    }

    /// <summary>The parts of the grid's range that fewer than two people rated. Whoever rated there has no one to be compared with.</summary>
    public static Stretch[] ConsensusGaps(IEnumerable<Ratings> members, Grid grid)
    {
        var changes = members.SelectMany(Rated)
            .SelectMany(rated => new[] { (Seconds: rated.StartSeconds, Raters: 1), (Seconds: rated.EndSeconds, Raters: -1) })
            .Append((Seconds: grid.EndSeconds, Raters: 0))
            .OrderBy(change => change.Seconds);

        var gaps = new List<Stretch>();
        var from = grid.StartSeconds;
        var raters = 0;
        foreach (var change in changes)
        {
            var until = Math.Clamp(change.Seconds, grid.StartSeconds, grid.EndSeconds);
            if (raters < 2 && until > from)
            {
                gaps.Add(new Stretch(from, until));
            }

            from = until;
            raters += change.Raters;
        }

        return [.. gaps];
    }

    private static IEnumerable<Stretch> Rated(Ratings ratings)
    {
        if (ratings.Count == 0)
        {
            yield break;
        }

        var from = ratings.TimesSeconds[0];
        foreach (var gap in Sampling.Gaps(ratings))
        {
            yield return new Stretch(from, gap.StartSeconds);
            from = gap.EndSeconds;
        }

        yield return new Stretch(from, ratings.TimesSeconds[^1]);
    }
}
