using System.Runtime.CompilerServices;

namespace Empalign.Input.Curves;

/// <summary>How ratings move from one sample to the next.</summary>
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
}
