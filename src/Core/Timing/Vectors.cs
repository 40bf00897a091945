using System.Numerics;
using System.Runtime.CompilerServices;

namespace Empalign.Core.Timing;

/// <summary>Loops over short rows of probabilities. A library's would add in an order that depends on the CPU, and these give the same bits on any.</summary>
internal static class Vectors
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Sum(ReadOnlySpan<double> values)
    {
        double sum = 0;
        foreach (var value in values)
        {
            sum += value;
        }

        return sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Scale(Span<double> values, double factor)
    {
        var i = 0;
        for (; i <= values.Length - Vector<double>.Count; i += Vector<double>.Count)
        {
            (new Vector<double>(values[i..]) * factor).CopyTo(values[i..]);
        }

        for (; i < values.Length; i++)
        {
            values[i] *= factor;
        }
    }

    /// <summary>Scales the values to a sum of 1, and returns the sum that they had.</summary>
    public static double Normalize(Span<double> values)
    {
        var sum = Sum(values);
        Scale(values, 1 / sum);
        return sum;
    }

    /// <summary>Adds <paramref name="factor"/> times the first of <paramref name="terms"/> to each of <paramref name="sums"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AddScaled(Span<double> sums, ReadOnlySpan<double> terms, double factor)
    {
        ref var sum = ref sums[0];
        ref readonly var term = ref terms[..sums.Length][0];
        nuint i = 0;
        for (; (int)i <= sums.Length - Vector<double>.Count; i += (nuint)Vector<double>.Count)
        {
            (Vector.LoadUnsafe(ref sum, i) + (Vector.LoadUnsafe(in term, i) * factor)).StoreUnsafe(ref sum, i);
        }

        for (var rest = (int)i; rest < sums.Length; rest++)
        {
            sums[rest] += terms[rest] * factor;
        }
    }

    /// <summary>
    /// Multiplies a likelihood by one more, and scales it to a sum of 1. No value falls so low that later evidence could not raise it again.
    /// </summary>
    /// <returns>The sum before scaling.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Combine(Span<double> likelihood, ReadOnlySpan<double> factors)
    {
        const double Floor = 1e-200;
        for (var i = 0; i < likelihood.Length; i++)
        {
            likelihood[i] = (likelihood[i] * factors[i]) + Floor;
        }

        return Normalize(likelihood);
    }
}
