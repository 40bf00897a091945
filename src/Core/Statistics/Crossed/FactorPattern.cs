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
    /// <param name="fullCount">How many more unknowns follow those, and share an entry with every other. They keep their places.</param>
    public FactorPattern(List<int>[] neighbours, int fullCount)
    {
        int[] full = [.. Enumerable.Range(neighbours.Length, fullCount)];
        var steps = ByMinimumDegree(neighbours).Append((Eliminated: full, Joined: [])).ToList();
        PlaceOf = new int[neighbours.Length + fullCount];
        foreach (var (place, unknown) in steps.SelectMany(step => step.Eliminated).Index())
        {
            PlaceOf[unknown] = place;
        }

        List<ArraySegment<int>> columns = [];
        foreach (var (eliminated, joined) in steps)
        {
            int[] rows = [.. eliminated.Concat(joined).Union(full).Select(unknown => PlaceOf[unknown]).Order()];
            columns.AddRange(eliminated.Select((_, i) => new ArraySegment<int>(rows)[i..]));
        }

        Columns = [.. columns];
        Rows = Array.ConvertAll(Columns, _ => new List<int>());
        _starts = new int[Size + 1];
        for (var column = 0; column < Size; column++)
        {
            _starts[column + 1] = checked(_starts[column] + Columns[column].Count);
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

    /// <summary>The columns of each row, rising, without its diagonal.</summary>
    public List<int>[] Rows { get; }

    public int Size => PlaceOf.Length;

    public int EntryCount => _starts[Size];

    public int EntryAt(int row, int column) => _starts[column] + Columns[column].AsSpan().BinarySearch(row);

    public Span<double> Column(double[] entries, int column) => entries.AsSpan(_starts[column].._starts[column + 1]);

    /// <summary>Each step takes the first unknown with the fewest neighbours, and with it those neighbours that have no others.</summary>
    private static List<(int[] Eliminated, int[] Joined)> ByMinimumDegree(List<int>[] neighbours)
    {
        List<(int[], int[])> steps = [];
        var waiting = new SortedSet<(int Degree, int Unknown)>(neighbours.Select((list, unknown) => (list.Count, unknown)));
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
