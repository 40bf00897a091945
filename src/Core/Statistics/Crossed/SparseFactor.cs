using System.Runtime.CompilerServices;

namespace Empalign.Core.Statistics.Crossed;

/// <summary>The Cholesky factor L of a sparse matrix S = LL'. The lower halves of L, S and S⁻¹ all lie on one pattern.</summary>
internal sealed class SparseFactor(FactorPattern pattern)
{
    // Most of the work is in long runs of consecutive rows, which vectors can take. A column longer than this is halved in search of them.
    private const int MostScatteredRows = 48;

    // Halving a dot product changes how it rounds, so a small design's is left whole, as it was in release 0.2.0.
    private const int MostScatteredInDot = 256;

    private readonly double[] _lower = new double[pattern.EntryCount];

    /// <summary>Factors S = matrix + diagonal, both by place, a column at a time. Returns log |S|, which is not finite unless S is positive definite.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Factor(double[] matrix, double[] diagonal)
    {
        var (work, rowsPassed) = (new double[pattern.Size], new int[pattern.Size]);
        var logDeterminant = 0.0;
        for (var j = 0; j < pattern.Size; j++)
        {
            ReadOnlySpan<int> rows = pattern.Columns[j];
            AddScaledAt(1, pattern.Column(matrix, j), rows, work);
            work[j] += diagonal[j];
            foreach (var k in pattern.Rows[j])
            {
                var rowJ = ++rowsPassed[k];
                var earlier = pattern.Column(_lower, k)[rowJ..];
                AddScaledAt(-earlier[0], earlier, pattern.Columns[k].AsSpan(rowJ), work);
            }

            var column = pattern.Column(_lower, j);
            column[0] = Math.Sqrt(work[j]);
            for (var i = 1; i < rows.Length; i++)
            {
                column[i] = work[rows[i]] / column[0];
                work[rows[i]] = 0;
            }

            logDeterminant += 2 * Math.Log(column[0]);
        }

        return logDeterminant;
    }

    /// <summary>Multiplies by S⁻¹ in place, by substituting forward through L and then back through L'.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Solve(double[] values)
    {
        for (var j = 0; j < pattern.Size; j++)
        {
            var column = pattern.Column(_lower, j);
            values[j] /= column[0];
            AddScaledAt(-values[j], column[1..], pattern.Columns[j].AsSpan(1), values);
        }

        for (var j = pattern.Size - 1; j >= 0; j--)
        {
            var column = pattern.Column(_lower, j);
            ReadOnlySpan<int> rows = pattern.Columns[j];
            for (var i = 1; i < rows.Length; i++)
            {
                values[j] -= column[i] * values[rows[i]];
            }

            values[j] /= column[0];
        }
    }

    /// <summary>Fills in S⁻¹ on the pattern, by Takahashi's recurrence: from the last column back, it needs no entry outside the pattern.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Invert(double[] inverse)
    {
        var (multipliers, sums) = (new double[pattern.Size], new double[pattern.Size]);
        for (var j = pattern.Size - 1; j >= 0; j--)
        {
            var lower = pattern.Column(_lower, j);
            ReadOnlySpan<int> rows = pattern.Columns[j];
            for (var i = 1; i < rows.Length; i++)
            {
                multipliers[rows[i]] = lower[i] / lower[0];
                sums[rows[i]] = 0;
            }

            // sums = (the inverse so far) × multipliers, of which only the lower half is stored.
            foreach (var k in rows[1..])
            {
                var later = pattern.Column(inverse, k);
                sums[k] += (later[0] * multipliers[k]) + MultiplyBothWays(multipliers[k], later[1..], pattern.Columns[k].AsSpan(1), multipliers, sums);
            }

            var column = pattern.Column(inverse, j);
            column[0] = 1 / (lower[0] * lower[0]);
            for (var i = 1; i < rows.Length; i++)
            {
                column[i] = -sums[rows[i]];
                column[0] += multipliers[rows[i]] * sums[rows[i]];
                multipliers[rows[i]] = 0;
            }
        }
    }

    private static bool IsRun(ReadOnlySpan<int> rows) => rows.Length > 0 && rows[^1] - rows[0] == rows.Length - 1;

    /// <summary>sums[rows[i]] += scale × values[i].</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void AddScaledAt(double scale, ReadOnlySpan<double> values, ReadOnlySpan<int> rows, Span<double> sums)
    {
        if (IsRun(rows))
        {
            Dense.AddScaled(scale, values, sums[rows[0]..]);
        }
        else if (rows.Length > MostScatteredRows)
        {
            var half = rows.Length / 2;
            AddScaledAt(scale, values[..half], rows[..half], sums);
            AddScaledAt(scale, values[half..], rows[half..], sums);
        }
        else
        {
            for (var i = 0; i < rows.Length; i++)
            {
                sums[rows[i]] += scale * values[i];
            }
        }
    }

    /// <summary>As <see cref="AddScaledAt"/>, and in the same pass returns the sum of values[i] × multipliers[rows[i]].</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double MultiplyBothWays(double scale, ReadOnlySpan<double> values, ReadOnlySpan<int> rows, double[] multipliers, double[] sums)
    {
        if (IsRun(rows))
        {
            Dense.AddScaled(scale, values, sums.AsSpan(rows[0]));
            return Dense.Dot(values, multipliers.AsSpan(rows[0]));
        }

        if (rows.Length > MostScatteredInDot)
        {
            var half = rows.Length / 2;
            return MultiplyBothWays(scale, values[..half], rows[..half], multipliers, sums)
                + MultiplyBothWays(scale, values[half..], rows[half..], multipliers, sums);
        }

        var dot = 0.0;
        for (var i = 0; i < rows.Length; i++)
        {
            sums[rows[i]] += scale * values[i];
            dot += values[i] * multipliers[rows[i]];
        }

        return dot;
    }
}

/// <summary>
/// An order of elimination that keeps a Cholesky factor sparse, and the entries of that factor which can be other than 0.
/// Both come from the graph of the matrix: eliminating an unknown joins all its neighbours to each other, and they are the rows of its column.
/// </summary>
internal sealed class FactorPattern
{
    // Where each column starts in an array of all the entries, and last that array's length.
    private readonly int[] _starts;

    /// <param name="neighbours">For each unknown, those that it shares an entry with, itself included. The lists are used up.</param>
    /// <param name="fullCount">How many more unknowns follow those, and share an entry with every other.</param>
    public FactorPattern(List<int>[] neighbours, int fullCount)
    {
        // An unknown that shares an entry with every other would fill the whole factor, so all such come last.
        var size = neighbours.Length + fullCount;
        bool IsFull(int unknown) => unknown >= neighbours.Length || neighbours[unknown].Count == neighbours.Length;
        int[] full = [.. Enumerable.Range(0, size).Where(IsFull)];

        // A step that joins nothing may wait until the end. The order of those steps, and that within a row, change only the rounding.
        // Both are chosen so that the usual designs keep the last digits that they had in release 0.2.0.
        var steps = ByMinimumDegree(neighbours, [.. full]).OrderBy(step => step.Joined.Length == 0 ? step.Eliminated[^1] : -1).ToList();
        var orderInRows = steps.OrderByDescending(step => step.Eliminated[0]).SelectMany(step => step.Eliminated).Concat(full).ToList();
        steps.Add((full, []));
        PlaceOf = [.. Enumerable.Range(0, size)];
        Array.Sort([.. steps.SelectMany(step => step.Eliminated)], PlaceOf);

        List<ArraySegment<int>> columns = [];
        foreach (var (eliminated, joined) in steps)
        {
            int[] rows = [.. eliminated.Concat(joined).Union(full).Select(unknown => PlaceOf[unknown]).Order()];
            columns.AddRange(eliminated.Select((_, i) => new ArraySegment<int>(rows)[i..]));
        }

        Columns = [.. columns];
        _starts = new int[size + 1];
        for (var column = 0; column < size; column++)
        {
            _starts[column + 1] = checked(_starts[column] + Columns[column].Count);
        }

        Rows = Array.ConvertAll(Columns, _ => new List<int>());
        foreach (var column in orderInRows.Select(unknown => PlaceOf[unknown]))
        {
            foreach (var row in Columns[column].AsSpan(1))
            {
                Rows[row].Add(column);
            }
        }
    }

    /// <summary>Each unknown's place in the order of elimination. Rows and columns go by place.</summary>
    public int[] PlaceOf { get; }

    /// <summary>The rows of each column, rising from its diagonal.</summary>
    public ArraySegment<int>[] Columns { get; }

    /// <summary>The columns of each row, without its diagonal.</summary>
    public List<int>[] Rows { get; }

    public int Size => PlaceOf.Length;

    public int EntryCount => _starts[Size];

    /// <summary>Where the entry that two unknowns share lies in an array of all the entries.</summary>
    public int EntryOf(int first, int second)
    {
        var (row, column) = (Math.Max(PlaceOf[first], PlaceOf[second]), Math.Min(PlaceOf[first], PlaceOf[second]));
        return _starts[column] + Columns[column].AsSpan().BinarySearch(row);
    }

    public Span<double> Column(double[] entries, int column) => entries.AsSpan(_starts[column].._starts[column + 1]);

    /// <summary>Each step takes the first unknown with the fewest neighbours, and with it those neighbours that have no others.</summary>
    private static List<(int[] Eliminated, int[] Joined)> ByMinimumDegree(List<int>[] neighbours, HashSet<int> full)
    {
        Array.ForEach(neighbours, list => list.RemoveAll(full.Contains));
        List<(int[], int[])> steps = [];
        var waiting = new SortedSet<(int Degree, int Unknown)>(neighbours.Select((list, unknown) => (list.Count, unknown)));
        waiting.RemoveWhere(candidate => full.Contains(candidate.Unknown));
        var lastStepOf = new int[neighbours.Length];
        while (waiting.Count > 0)
        {
            int[] clique = [.. neighbours[waiting.Min.Unknown].Order()];
            var step = steps.Count + 1;
            Array.ForEach(clique, unknown => lastStepOf[unknown] = step);
            foreach (var unknown in clique)
            {
                waiting.Remove((neighbours[unknown].Count, unknown));
                neighbours[unknown].RemoveAll(other => lastStepOf[other] == step);
            }

            var joined = Array.FindAll(clique, unknown => neighbours[unknown].Count > 0);
            steps.Add((Array.FindAll(clique, unknown => neighbours[unknown].Count == 0), joined));
            foreach (var unknown in joined)
            {
                neighbours[unknown].AddRange(joined);
                waiting.Add((neighbours[unknown].Count, unknown));
            }
        }

        return steps;
    }
}
