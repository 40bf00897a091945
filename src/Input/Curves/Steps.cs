using System.Runtime.CompilerServices;

namespace Empalign.Input.Curves;

/// <summary>The spacing of samples.</summary>
internal static class Steps
{
    /// <summary>The distances between distinct neighbouring times, smallest first.</summary>
    public static double[] Sorted(ReadOnlySpan<double> sortedTimes)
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
}
