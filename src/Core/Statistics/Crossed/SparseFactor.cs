using System.Runtime.CompilerServices;
using CSparse.Double;
using CSparse.Double.Factorization;
using CSparse.Storage;

namespace Empalign.Core.Statistics.Crossed;

/// <summary>CSparse's Cholesky factor of a symmetric matrix, with the two things that it does not offer: the determinant, and part of the inverse.</summary>
internal sealed class SparseFactor
{
    private readonly SparseMatrix _matrix;
    private readonly int[] _order;
    private readonly SparseCholesky _cholesky;

    private SparseFactor(SparseMatrix matrix, int[] order) => (_matrix, _order, _cholesky) = (matrix, order, SparseCholesky.Create(matrix, order));

    public double LogDeterminant
    {
        get
        {
            var lower = LowerOf(_cholesky);
            return 2 * Enumerable.Range(0, _order.Length).Sum(column => Math.Log(lower.Values[lower.ColumnPointers[column]]));
        }
    }

    /// <summary>Null if rounding has left the matrix not positive definite.</summary>
    /// <param name="upper">Its upper half.</param>
    /// <param name="order">The order of elimination.</param>
    public static SparseFactor? Of(SparseMatrix upper, int[] order)
    {
        try
        {
            return new SparseFactor(upper, order);
        }
        catch (Exception error) when (error.GetType() == typeof(Exception))
        {
            // CSparse has no type of its own for this failure, and throws the plain one for no other.
            return null;
        }
    }

    public double[] Solve(double[] right)
    {
        var solution = new double[right.Length];
        _cholesky.Solve(right, solution);
        return solution;
    }

    /// <summary>The inverse's entries in the places, and the order, of the matrix's own.</summary>
    public double[] InverseOnPattern()
    {
        var lower = LowerOf(_cholesky);
        var onFactor = InverseOnFactor(lower.ColumnPointers, lower.RowIndices, lower.Values);
        var placeOf = CSparse.Permutation.Invert(_order);
        var inverse = new double[_matrix.NonZerosCount];
        for (var column = 0; column < _order.Length; column++)
        {
            for (var entry = _matrix.ColumnPointers[column]; entry < _matrix.ColumnPointers[column + 1]; entry++)
            {
                var (a, b) = (placeOf[_matrix.RowIndices[entry]], placeOf[column]);
                var (start, end) = (lower.ColumnPointers[Math.Min(a, b)], lower.ColumnPointers[Math.Min(a, b) + 1]);
                inverse[entry] = onFactor[Array.BinarySearch(lower.RowIndices, start, end - start, Math.Max(a, b))];
            }
        }

        return inverse;
    }

    // CSparse keeps L private. Each of its columns starts with the diagonal, and its rows rise.
    [UnsafeAccessor(UnsafeAccessorKind.Field, Name = "L")]
    private static extern ref CompressedColumnStorage<double> LowerOf(SparseCholesky cholesky);

    /// <summary>Takahashi's recurrence: from the last column back, the inverse on L's pattern needs no entry outside that pattern.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double[] InverseOnFactor(int[] starts, int[] rows, double[] lower)
    {
        var size = starts.Length - 1;
        var inverse = new double[starts[size]];
        var (column, sums) = (new double[size], new double[size]);
        for (var j = size - 1; j >= 0; j--)
        {
            var (diagonal, end) = (starts[j], starts[j + 1]);
            for (var entry = diagonal + 1; entry < end; entry++)
            {
                column[rows[entry]] = lower[entry] / lower[diagonal];
                sums[rows[entry]] = 0;
            }

            // sums = (the inverse so far) × column, of which only the lower half is stored.
            for (var entry = diagonal + 1; entry < end; entry++)
            {
                var k = rows[entry];
                var below = (starts[k] + 1)..starts[k + 1];
                sums[k] += (inverse[starts[k]] * column[k]) + MultiplyBothWays(inverse.AsSpan(below), rows.AsSpan(below), column[k], column, sums);
            }

            inverse[diagonal] = 1 / (lower[diagonal] * lower[diagonal]);
            for (var entry = diagonal + 1; entry < end; entry++)
            {
                inverse[entry] = -sums[rows[entry]];
                inverse[diagonal] += column[rows[entry]] * sums[rows[entry]];
                column[rows[entry]] = 0;
            }
        }

        return inverse;
    }

    /// <summary>Adds weight × values to the sums at their rows, and returns their dot product with the column.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double MultiplyBothWays(ReadOnlySpan<double> values, ReadOnlySpan<int> rows, double weight, double[] column, double[] sums)
    {
        // Most of the work is in the factor's dense end, where the rows are one run.
        if (rows.Length > 0 && rows[^1] - rows[0] == rows.Length - 1)
        {
            Dense.AddScaled(weight, values, sums.AsSpan(rows[0]));
            return Dense.Dot(values, column.AsSpan(rows[0]));
        }

        var dot = 0.0;
        for (var i = 0; i < rows.Length; i++)
        {
            sums[rows[i]] += weight * values[i];
            dot += values[i] * column[rows[i]];
        }

        return dot;
    }
}
