using System.Runtime.CompilerServices;
using Empalign.Input.Curves;

namespace Empalign.Input.Checks;

/// <summary>Warns of what looks like two ratings in one curve, where the rows cannot be told apart.</summary>
internal static class OrderChecks
{
    private const int FewestPairs = 10;

    /// <summary>Takes the curves in the order of the file, and leaves them sorted by time.</summary>
    public static void SortAndWarn(CurveSet set, Findings findings)
    {
        var repeated = set.Curves.FindAll(curve => curve.FirstStepBackRow != 0 && CoversTimeTwice(curve.Times));
        if (repeated is [var first, ..])
        {
            var cause = $"time restarts within {RawCurve.Names(repeated)}. The rows were sorted, and ratings at the same time are averaged.";
            findings.Warn($"{first.Path}, row {first.FirstStepBackRow}", $"{cause} If they are separate trials, number them in a column headed trial.");
        }

        if (set.Curves.FindAll(LooksSwapped) is [var swapped, ..] swappedOnes)
        {
            var cause = $"the ratings of {RawCurve.Names(swappedOnes)} rise from each row to the next, and the times do not.";
            findings.Warn(swapped.Path, $"{cause} The two columns may have each other's header or position.");
        }

        set.Curves.ForEach(curve => curve.SortByTime());
        var doubled = set.Curves.Except(repeated).Where(curve => MostTimesHaveSeveralRatings(curve) || ZigzagsInPairs(curve)).ToList();
        if (doubled.Count > 0)
        {
            var cause = $"most times have several different ratings within {RawCurve.Names(doubled)}, and these are averaged.";
            findings.Warn(doubled[0].Path, $"{cause} If they are separate trials or scales, keep one of them.");
        }
    }

    /// <summary>Evenly spaced ratings are times. Ratings that were merely sorted are not evenly spaced.</summary>
    private static bool LooksSwapped(RawCurve curve) =>
        curve.FirstStepBackRow != 0 && curve.Count >= FewestPairs && curve.Values[1] > curve.Values[0] && Steps.AreEven(curve.Values);

    /// <summary>Few rising runs that cover the same stretch. Shuffled or reversed rows have many runs, and swapped blocks do not overlap.</summary>
    private static bool CoversTimeTwice(ReadOnlySpan<double> times)
    {
        double covered = 0, lowest = times[0], highest = times[0];
        for (var i = 1; i < times.Length; i++)
        {
            covered += Math.Max(0, times[i] - times[i - 1]);
            (lowest, highest) = (Math.Min(lowest, times[i]), Math.Max(highest, times[i]));
        }

        return Steps.HaveFewRises(times) && covered > 1.02 * (highest - lowest);
    }

    [MethodImpl(HotPath.Optimised)]
    private static bool MostTimesHaveSeveralRatings(RawCurve curve)
    {
        ReadOnlySpan<double> times = curve.Times, values = curve.Values;
        int distinct = 1, clashes = 0, lastClash = 0;
        for (var i = 1; i < times.Length; i++)
        {
            if (times[i] != times[i - 1])
            {
                distinct++;
            }
            else if (values[i] != values[i - 1] && lastClash != distinct)
            {
                (clashes, lastClash) = (clashes + 1, distinct);
            }
        }

        return 2 * clashes > distinct;
    }

    /// <summary>Two recordings by jittery clocks: the samples come in close pairs, and the rating jumps within a pair as far as between them.</summary>
    [MethodImpl(HotPath.Optimised)]
    private static bool ZigzagsInPairs(RawCurve curve)
    {
        ReadOnlySpan<double> times = curve.Times, values = curve.Values;
        var pairs = 0;
        for (var i = 2; i < times.Length; i++)
        {
            var isClose = times[i - 1] - times[i - 2] < 0.2 * (times[i] - times[i - 1]);
            pairs += isClose && Math.Abs(values[i - 1] - values[i - 2]) > 0.5 * Math.Abs(values[i] - values[i - 1]) ? 1 : 0;
        }

        return pairs >= FewestPairs && pairs > 0.38 * times.Length;
    }
}
