using CSparse;
using CSparse.Double;
using CSparse.Ordering;

namespace Empalign.Core.Statistics.Crossed;

/// <summary>The pattern of the equations for the shared effects and β, and the fixed linear map that fills it from a matrix of the cells.</summary>
internal sealed class SharedSystem
{
    public SharedSystem(CrossedDesign design, List<(int Row, int Column)> touched)
    {
        Touched = touched;
        TermOf =
        [
            .. design.SharedTerms.SelectMany(term => Enumerable.Repeat(term, design.Terms[term].Groups.Count)),
            .. Enumerable.Repeat(Fixed, design.Basis.Rank),
        ];
        UnknownsOf = Unknowns(design);

        var (keys, linkStarts) = Links(design.Envelope);
        var entries = Distinct(keys);
        var starts = new int[Size + 1];
        foreach (var (entry, key) in entries.Index())
        {
            starts[(key / Size) + 1] = entry + 1;
        }

        Pattern = new SparseMatrix(Size, Size, new double[entries.Length], Array.ConvertAll(entries, key => (int)(key % Size)), starts);
        Order = AMD.Generate(Pattern, ColumnOrdering.MinimumDegreeAtPlusA)[..Size];
        var ones = new double[keys.Count];
        Array.Fill(ones, 1);
        FromCells = new SparseMatrix(entries.Length, linkStarts.Length - 1, ones, [.. keys.Select(key => Array.BinarySearch(entries, key))], linkStarts);
    }

    /// <summary>In <see cref="TermOf"/>, a fixed effect.</summary>
    public static int Fixed => -1;

    /// <summary>The entries of the envelope's lower half that can be other than 0.</summary>
    public List<(int Row, int Column)> Touched { get; }

    /// <summary>By unknown.</summary>
    public int[] TermOf { get; }

    /// <summary>For each shared column, the unknowns that add up to it.</summary>
    public int[][] UnknownsOf { get; }

    /// <summary>The upper half, without values.</summary>
    public SparseMatrix Pattern { get; }

    /// <summary>An order of elimination that keeps the factor sparse.</summary>
    public int[] Order { get; }

    /// <summary>Takes the envelope's array to the pattern's values.</summary>
    public SparseMatrix FromCells { get; }

    public int Size => TermOf.Length;

    private static long[] Distinct(List<long> keys)
    {
        long[] sorted = [.. keys];
        Array.Sort(sorted);
        return [.. sorted.Where((key, i) => i == 0 || key != sorted[i - 1])];
    }

    private int[][] Unknowns(CrossedDesign design)
    {
        var firstOfTerm = Array.ConvertAll(design.SharedTerms, term => Array.IndexOf(TermOf, term));
        var unknownsOf = new int[design.Envelope.Width][];
        int[] OfRow(int row) => [.. design.SharedTerms.Select((term, k) => firstOfTerm[k] + design.Terms[term].Groups.GroupOf[row])];
        for (var row = 0; row < design.CellOf.Length; row++)
        {
            unknownsOf[design.CellOf[row]] ??= OfRow(row);
        }

        for (var fromEnd = 1; fromEnd <= design.Basis.Rank; fromEnd++)
        {
            unknownsOf[^fromEnd] = [Size - fromEnd];
        }

        return unknownsOf;
    }

    /// <summary>For each place in the envelope, the upper entries that it adds to, as column × size + row.</summary>
    private (List<long> Keys, int[] Starts) Links(Envelope envelope)
    {
        List<long> keys = [];
        void Link(int first, int second)
        {
            foreach (var row in UnknownsOf[first])
            {
                foreach (var column in UnknownsOf[second])
                {
                    if (row <= column)
                    {
                        keys.Add(((long)column * Size) + row);
                    }
                }
            }
        }

        var starts = new int[envelope.Length + 1];
        foreach (var (row, column) in Touched)
        {
            Link(row, column);
            if (row != column)
            {
                Link(column, row);
            }

            starts[envelope.At(row, column) + 1] = keys.Count;
        }

        for (var place = 1; place < starts.Length; place++)
        {
            starts[place] = Math.Max(starts[place], starts[place - 1]);
        }

        return (keys, starts);
    }
}
