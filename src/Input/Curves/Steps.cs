using System.Runtime.CompilerServices;
using Empalign.Core.Curves;

namespace Empalign.Input.Curves;

/// <summary>How times and ratings move from one sample to the next.</summary>
internal static class Steps
{
    /// <summary>How often a sample has the same rating as the one before.</summary>
    [MethodImpl(HotPath.Optimised)]
    public static int RepeatCount(ReadOnlySpan<double> values)
    {
        var count = 0;
        for (var i = 1; i < values.Length; i++)
        {
            count += values[i] == values[i - 1] ? 1 : 0;
        }

        return count;
    }

    public static bool Varies(ReadOnlySpan<double> values)
    {
        for (var i = 1; i < values.Length; i++)
        {
            if (values[i] != values[i - 1])
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Whether time rises in a few long runs. In rows of no order it falls back at every second or third step.</summary>
    public static bool HaveFewRises(ReadOnlySpan<double> times)
    {
        var count = 1;
        for (var i = 1; i < times.Length; i++)
        {
            count += times[i] < times[i - 1] ? 1 : 0;
        }

        return 3 * count <= times.Length;
    }

    /// <summary>The median step forward in time, or 0 if there is none.</summary>
    public static double Median(ReadOnlySpan<double> times) => Sampling.SortedSteps(times) is { Length: > 0 } steps ? steps[steps.Length / 2] : 0;

    [MethodImpl(HotPath.Optimised)]
    public static double Longest(ReadOnlySpan<double> times)
    {
        double longest = 0;
        for (var i = 1; i < times.Length; i++)
        {
            longest = Math.Max(longest, times[i] - times[i - 1]);
        }

        return longest;
    }

    /// <summary>The upper median of one measure of some curves, or NaN if there are none.</summary>
    public static double Typical(IEnumerable<RawCurve> curves, Func<RawCurve, double> measure)
    {
        var values = curves.Where(curve => curve.Count > 0).ToList().ConvertAll(measure.Invoke);
        values.Sort();
        return values.Count == 0 ? double.NaN : values[values.Count / 2];
    }

    /// <summary>Whether every step is within a tenth of the first. It takes no sorting.</summary>
    [MethodImpl(HotPath.Optimised)]
    public static bool AreEven(ReadOnlySpan<double> times)
    {
        var first = times[1] - times[0];
        for (var i = 2; i < times.Length; i++)
        {
            if (Math.Abs(times[i] - times[i - 1] - first) > 0.1 * first)
            {
                return false;
            }
        }

        return true;
    }
}
