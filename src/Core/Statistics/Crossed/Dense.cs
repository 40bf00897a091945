using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Empalign.Core.Statistics.Crossed;

/// <summary>The inner loops of a fit, on spans and with no allocation. Each adds in one order, whatever the machine's vector width.</summary>
internal static class Dense
{
    /// <summary>to += scale × from.</summary>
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

    /// <summary>sums[index[i]] += values[i].</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Collect(ReadOnlySpan<double> values, ReadOnlySpan<int> index, Span<double> sums)
    {
        for (var i = 0; i < index.Length; i++)
        {
            sums[index[i]] += values[i];
        }
    }

    /// <summary>values[i] += scale × effects[index[i]].</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Distribute(double scale, ReadOnlySpan<double> effects, ReadOnlySpan<int> index, Span<double> values)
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
