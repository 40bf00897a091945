using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Empalign.Core;

/// <summary>Loops over spans, with no allocation. A library's would add in an order that depends on the CPU, and these give the same bits on any.</summary>
internal static class Dense
{
    /// <summary>to += scale × from. <paramref name="to"/> may be the longer.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining | MethodImplOptions.AggressiveOptimization)]
    public static void AddScaled(double scale, ReadOnlySpan<double> from, Span<double> to)
    {
        var source = MemoryMarshal.Cast<double, Vector<double>>(from);
        var target = MemoryMarshal.Cast<double, Vector<double>>(to)[..source.Length];
        var scales = new Vector<double>(scale);
        for (var i = 0; i < source.Length; i++)
        {
            target[i] += scales * source[i];
        }

        for (var i = source.Length * Vector<double>.Count; i < from.Length; i++)
        {
            to[i] += scale * from[i];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Dot(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        var left = MemoryMarshal.Cast<double, Vector256<double>>(a);
        var right = MemoryMarshal.Cast<double, Vector256<double>>(b)[..left.Length];
        var lanes = Vector256<double>.Zero;
        for (var i = 0; i < left.Length; i++)
        {
            lanes += left[i] * right[i];
        }

        var sum = lanes[0] + lanes[1] + lanes[2] + lanes[3];
        for (var i = left.Length * Vector256<double>.Count; i < a.Length; i++)
        {
            sum += a[i] * b[i];
        }

        return sum;
    }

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

    /// <summary>
    /// Multiplies a likelihood by one more, and scales it to a sum of 1. No value falls so low that later evidence could not raise it again.
    /// </summary>
    /// <returns>The sum before scaling.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double MultiplyAndNormalize(Span<double> likelihood, ReadOnlySpan<double> factors)
    {
        const double Floor = 1e-200;
        for (var i = 0; i < likelihood.Length; i++)
        {
            likelihood[i] = (likelihood[i] * factors[i]) + Floor;
        }

        return Normalize(likelihood);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double MaxAbs(ReadOnlySpan<double> values)
    {
        double largest = 0;
        foreach (var value in values)
        {
            largest = Math.Max(largest, Math.Abs(value));
        }

        return largest;
    }

    /// <summary>The value at a position among the indices, on the straight line between its neighbours.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Interpolate(ReadOnlySpan<double> values, double position)
    {
        var below = double.ConvertToIntegerNative<int>(position);
        var share = position - below;
        return share == 0 ? values[below] : values[below] + (share * (values[below + 1] - values[below]));
    }

    /// <summary>sums[index[i]] += values[i].</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void ScatterAdd(ReadOnlySpan<double> values, ReadOnlySpan<int> index, Span<double> sums)
    {
        for (var i = 0; i < index.Length; i++)
        {
            sums[index[i]] += values[i];
        }
    }

    /// <summary>values[i] += scale × effects[index[i]].</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void GatherAdd(double scale, ReadOnlySpan<double> effects, ReadOnlySpan<int> index, Span<double> values)
    {
        for (var i = 0; i < index.Length; i++)
        {
            values[i] += scale * effects[index[i]];
        }
    }

    /// <summary>The product of two small square matrices, stored by rows.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Multiply(ReadOnlySpan<double> a, ReadOnlySpan<double> b, int size, Span<double> product)
    {
        for (var i = 0; i < size; i++)
        {
            for (var j = 0; j < size; j++)
            {
                var sum = 0.0;
                for (var k = 0; k < size; k++)
                {
                    sum += a[(i * size) + k] * b[(k * size) + j];
                }

                product[(i * size) + j] = sum;
            }
        }
    }

    /// <summary>Inverts a small positive definite matrix in place, by Gauss–Jordan steps, and returns the log of its determinant.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Invert(Span<double> matrix, int size)
    {
        var logDeterminant = 0.0;
        for (var k = 0; k < size; k++)
        {
            var pivotRow = matrix.Slice(k * size, size);
            var pivot = pivotRow[k];
            logDeterminant += Math.Log(pivot);
            pivotRow[k] = 1;
            foreach (ref var entry in pivotRow)
            {
                entry /= pivot;
            }

            for (var i = 0; i < size; i++)
            {
                if (i != k)
                {
                    var row = matrix.Slice(i * size, size);
                    var multiple = row[k];
                    row[k] = 0;
                    AddScaled(-multiple, pivotRow, row);
                }
            }
        }

        return logDeterminant;
    }
}
