namespace Empalign.Core.Statistics.Crossed;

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
