namespace Empalign.Core.Statistics.Crossed;

/// <summary>What the groups of a random intercept lie within.</summary>
internal enum Nesting
{
    Perceiver,
    Stimulus,

    /// <summary>The groups are the pairs of a perceiver and a stimulus. A model has at most one such term.</summary>
    Pair,

    /// <summary>A group may hold several perceivers and several stimuli, as a site does.</summary>
    None,
}

/// <summary>A random intercept for each group.</summary>
internal sealed record RandomTerm(Nesting Nesting, Grouping Groups);

/// <summary>One perceiver's random effects, which meet no other perceiver's but through the shared columns.</summary>
/// <param name="Terms">The term of each block effect.</param>
/// <param name="FirstEffect">Where they start among all blocks' effects.</param>
/// <param name="Columns">The shared columns that its rows touch, rising: its cells, then the fixed effects.</param>
/// <param name="CellCount">How many of those are cells.</param>
internal sealed record Block(int[] Terms, int FirstEffect, int[] Columns, int CellCount)
{
    public int Size => Terms.Length;

    public int FirstCell => CellCount == 0 ? 0 : Columns[0];

    public int EndCell => CellCount == 0 ? 0 : Columns[CellCount - 1] + 1;

    /// <summary>The length of its cross-products: N, effects by effects, and then F, effects by <see cref="Columns"/>. Both are stored by rows.</summary>
    public int ProductsLength => Size * (Size + Columns.Length);
}

/// <summary>
/// All that the fits of y = Xβ + Σ Zₖuₖ + e have in common, whatever y and the variances are. It is read-only, so threads can share it.
/// A fit eliminates the effects in three steps: the pairs' by a formula, each perceiver's own by a small inverse, and the shared ones,
/// which are the stimuli's and β, by a sparse factorisation. If the stimuli have more effects than the perceivers, the two swap places.
/// docs/solver.md derives it all.
/// </summary>
internal sealed class CrossedDesign
{
    // About 500 MB of work space.
    private const long MostLinks = 16_000_000;

    private CrossedDesign(FixedBasis basis, Grouping blocks, Nesting blockSide, IReadOnlyList<RandomTerm> terms)
    {
        int[] TermsWhere(Func<Nesting, bool> holds) => [.. Enumerable.Range(0, terms.Count).Where(term => holds(terms[term].Nesting))];

        (Basis, Terms, BlockOf) = (basis, terms, blocks.GroupOf);
        BlockTerms = TermsWhere(nesting => nesting == blockSide);
        SharedTerms = TermsWhere(nesting => nesting != blockSide && nesting != Nesting.Pair);
        PairTerm = TermsWhere(nesting => nesting == Nesting.Pair) is [var pairTerm] ? pairTerm : null;

        RowsOfPairs = Pairs.Members();
        RowsOfBlocks = blocks.Members();
        CellOf = SharedTerms.Length == 0 ? [] : NumberCells([.. SharedTerms.Select(term => terms[term].Groups)], RowsOfBlocks);
        var cellCount = CellOf.Length == 0 ? 0 : CellOf.Max() + 1;
        BlockEffectOf = [.. BlockTerms.Select(_ => new int[RowCount])];
        Blocks = MakeBlocks(cellCount);
        Envelope = new Envelope(cellCount, basis.Rank, Blocks);
    }

    public FixedBasis Basis { get; }

    public IReadOnlyList<RandomTerm> Terms { get; }

    public int RowCount => BlockOf.Length;

    public int ResidualDf => RowCount - Basis.Rank;

    /// <summary>By row.</summary>
    public int[] BlockOf { get; }

    /// <summary>The terms whose groups lie within a block.</summary>
    public int[] BlockTerms { get; }

    public int[] SharedTerms { get; }

    public int? PairTerm { get; }

    /// <summary>That term's groups. Without it there are none.</summary>
    public Grouping Pairs => PairTerm is { } term ? Terms[term].Groups : new Grouping([], 0);

    public ArraySegment<int>[] RowsOfPairs { get; }

    public ArraySegment<int>[] RowsOfBlocks { get; }

    /// <summary>For each of <see cref="BlockTerms"/>, each row's place among all blocks' effects.</summary>
    public int[][] BlockEffectOf { get; }

    /// <summary>Each row's cell: rows in one cell have the same effect of every shared term. Empty with no such term.</summary>
    public int[] CellOf { get; }

    public Block[] Blocks { get; }

    public Envelope Envelope { get; }

    public CrossProducts Products { get; private set; } = null!;

    public SharedSystem Shared { get; private set; } = null!;

    /// <summary>Null if both sides have so many effects that their system would not fit in memory.</summary>
    public static CrossedDesign? Of(FixedBasis basis, Grouping perceivers, Grouping stimuli, IReadOnlyList<RandomTerm> terms)
    {
        long Effects(Nesting side) => terms.Where(term => term.Nesting == side).Sum(term => (long)term.Groups.Count);

        var design = Effects(Nesting.Perceiver) >= Effects(Nesting.Stimulus)
            ? new CrossedDesign(basis, perceivers, Nesting.Perceiver, terms)
            : new CrossedDesign(basis, stimuli, Nesting.Stimulus, terms);
        if (design.Envelope.Length > MostLinks)
        {
            return null;
        }

        var touched = design.Envelope.Touched(design.Blocks);
        if ((long)touched.Count * design.SharedTerms.Length * design.SharedTerms.Length > MostLinks)
        {
            return null;
        }

        design.Products = CrossProducts.Unweighted(design);
        design.Shared = new SharedSystem(design, touched);
        return design;
    }

    /// <summary>Each row's cell. Cells that a chain of blocks joins, such as all those of one diagnosis, get consecutive numbers.</summary>
    private static int[] NumberCells(IReadOnlyList<Grouping> sharedTerms, ArraySegment<int>[] rowsOfBlocks)
    {
        var cells = sharedTerms.Aggregate((a, b) => a.Cross(b));
        int[] parent = [.. Enumerable.Range(0, cells.Count)];
        int Root(int cell)
        {
            while (parent[cell] != cell)
            {
                parent[cell] = parent[parent[cell]];
                cell = parent[cell];
            }

            return cell;
        }

        foreach (var rows in rowsOfBlocks)
        {
            var root = Root(cells.GroupOf[rows[0]]);
            foreach (var row in rows)
            {
                parent[Root(cells.GroupOf[row])] = root;
            }
        }

        var numberOf = Enumerable.Range(0, cells.Count).OrderBy(Root).Index().ToDictionary(cell => cell.Item, cell => cell.Index);
        return Array.ConvertAll(cells.GroupOf, cell => numberOf[cell]);
    }

    private Block[] MakeBlocks(int cellCount)
    {
        var effectOfGroup = Array.ConvertAll(BlockTerms, term => Enumerable.Repeat(-1, Terms[term].Groups.Count).ToArray());
        var blocks = new Block[RowsOfBlocks.Length];
        var firstEffect = 0;
        foreach (var (b, rows) in RowsOfBlocks.Index())
        {
            List<int> termOfEffect = [];
            foreach (var (k, term) in BlockTerms.Index())
            {
                foreach (var row in rows)
                {
                    ref var effect = ref effectOfGroup[k][Terms[term].Groups.GroupOf[row]];
                    if (effect < 0)
                    {
                        effect = firstEffect + termOfEffect.Count;
                        termOfEffect.Add(term);
                    }

                    BlockEffectOf[k][row] = effect;
                }
            }

            int[] cells = cellCount == 0 ? [] : [.. rows.Select(row => CellOf[row]).Distinct().Order()];
            blocks[b] = new Block([.. termOfEffect], firstEffect, [.. cells, .. Enumerable.Range(cellCount, Basis.Rank)], cells.Length);
            firstEffect += termOfEffect.Count;
        }

        return blocks;
    }
}
