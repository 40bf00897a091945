namespace Empalign.Core.Statistics.Crossed;

/// <summary>
/// The unknowns of the last step, which are the shared effects and then β.
/// It has the pattern of their equations, and the fixed linear map that fills it from a matrix of the shared columns.
/// </summary>
internal sealed class SharedSystem
{
    /// <summary>In <see cref="TermOf"/>, a fixed effect.</summary>
    public const int Fixed = -1;

    public SharedSystem(CrossedDesign design, List<(int Row, int Column)> touched)
    {
        Touched = touched;
        int[] termOfEffect = [.. design.SharedTerms.SelectMany(term => Enumerable.Repeat(term, design.Terms[term].Groups.Count))];
        var effectsOfCell = EffectsOfCells(design, termOfEffect);
        Pattern = new FactorPattern(Neighbours(effectsOfCell, termOfEffect.Length), design.Basis.Rank);
        TermOf = [.. termOfEffect, .. Enumerable.Repeat(Fixed, design.Basis.Rank)];
        UnknownsOf = [.. effectsOfCell, .. Enumerable.Range(termOfEffect.Length, design.Basis.Rank).Select(unknown => new[] { unknown })];
        var isListed = new bool[Pattern.EntryCount];
        foreach (var (row, column) in touched)
        {
            Link(design.Envelope.At(row, column), row, column, isListed);
            if (row != column)
            {
                Link(design.Envelope.At(row, column), column, row, isListed);
            }
        }

        Entries.Sort();
    }

    /// <summary>The entries of the envelope's lower half that can be other than 0.</summary>
    public List<(int Row, int Column)> Touched { get; }

    /// <summary>By unknown.</summary>
    public int[] TermOf { get; }

    /// <summary>M: for each shared column, the unknowns that add up to it.</summary>
    public int[][] UnknownsOf { get; }

    public FactorPattern Pattern { get; }

    /// <summary>Each place in the envelope of A, with each entry on the pattern of M'AM that it adds to.</summary>
    public List<(int Place, int Entry)> Links { get; } = [];

    /// <summary>Those entries, each once, in the order of the two unknowns that share them.</summary>
    public List<(int Later, int Earlier, int Entry)> Entries { get; } = [];

    private static int[][] EffectsOfCells(CrossedDesign design, int[] termOfEffect)
    {
        var firstOfTerm = Array.ConvertAll(design.SharedTerms, term => Array.IndexOf(termOfEffect, term));
        var effectsOfCell = new int[design.Envelope.CellCount][];
        int[] OfRow(int row) => [.. design.SharedTerms.Select((term, k) => firstOfTerm[k] + design.Terms[term].Groups.GroupOf[row])];
        for (var row = 0; row < design.CellOf.Length; row++)
        {
            effectsOfCell[design.CellOf[row]] ??= OfRow(row);
        }

        return effectsOfCell;
    }

    /// <summary>For each shared effect, those of all the cells that share a block with one of its own.</summary>
    private List<int>[] Neighbours(int[][] effectsOfCell, int effectCount)
    {
        List<int>[] neighbours = [.. Enumerable.Range(0, effectCount).Select(_ => new List<int>())];
        foreach (var (row, column) in Touched.Where(entry => entry.Row < effectsOfCell.Length))
        {
            Array.ForEach(effectsOfCell[row], effect => neighbours[effect].AddRange(effectsOfCell[column]));
            Array.ForEach(effectsOfCell[column], effect => neighbours[effect].AddRange(effectsOfCell[row]));
        }

        return Array.ConvertAll(neighbours, list => list.Distinct().ToList());
    }

    private void Link(int place, int first, int second, bool[] isListed)
    {
        foreach (var earlier in UnknownsOf[first])
        {
            foreach (var later in UnknownsOf[second])
            {
                if (later < earlier)
                {
                    continue;
                }

                var entry = Pattern.EntryOf(later, earlier);
                Links.Add((place, entry));
                if (!isListed[entry])
                {
                    isListed[entry] = true;
                    Entries.Add((later, earlier, entry));
                }
            }
        }
    }
}
