namespace Empalign.Core.Statistics.Crossed;

/// <summary>
/// The cross-products of a design's columns, in layers. Layer 0 sums over rows. Each other layer sums over the pairs of one size s, with a
/// pair's rows added up first. Eliminating the pairs' effects, at a variance ratio γ, leaves layer 0 less γ / (1 + γs) times each other layer.
/// </summary>
internal sealed class CrossProducts
{
    private readonly CrossedDesign _design;
    private readonly double[][] _ofBlocks;

    public CrossProducts(CrossedDesign design)
    {
        _design = design;
        var pairs = design.Pairs.Members();
        PairSizes = [.. pairs.CountBy(rows => rows.Count).OrderBy(size => size.Key).Select(size => (size.Key, size.Value))];
        _ofBlocks = Array.ConvertAll(design.Blocks, block => new double[LayerCount * block.ProductsLength]);
        OfShared = [.. Enumerable.Range(0, LayerCount).Select(_ => new double[design.Envelope.Length])];

        var fixedSums = new double[design.Basis.Rank];
        for (var row = 0; row < design.RowCount; row++)
        {
            Add(0, [row], fixedSums);
        }

        var layerOfSize = PairSizes.Index().ToDictionary(size => size.Item.Size, size => size.Index + 1);
        foreach (var rows in pairs)
        {
            Add(layerOfSize[rows.Count], rows, fixedSums);
        }
    }

    /// <summary>For layers 1 onwards, the rows in each pair and the number of such pairs.</summary>
    public (int Size, int Count)[] PairSizes { get; }

    public int LayerCount => PairSizes.Length + 1;

    /// <summary>For each layer, A: shared by shared, in the lower half of the envelope.</summary>
    public double[][] OfShared { get; }

    /// <summary>N and F, as <see cref="Block.ProductsLength"/> describes them.</summary>
    public Span<double> OfBlock(int block, int layer)
    {
        var length = _design.Blocks[block].ProductsLength;
        return _ofBlocks[block].AsSpan(layer * length, length);
    }

    /// <summary>Adds the outer product of the sum of some rows of one block.</summary>
    private void Add(int layer, ReadOnlySpan<int> rows, double[] fixedSums)
    {
        for (var a = 0; a < fixedSums.Length; a++)
        {
            var direction = _design.Basis.Directions[a];
            fixedSums[a] = 0;
            foreach (var row in rows)
            {
                fixedSums[a] += direction[row];
            }
        }

        AddToBlock(layer, rows, fixedSums);
        AddToShared(OfShared[layer], rows, fixedSums);
    }

    private void AddToBlock(int layer, ReadOnlySpan<int> rows, double[] fixedSums)
    {
        var block = _design.Blocks[_design.BlockOf[rows[0]]];
        var products = OfBlock(_design.BlockOf[rows[0]], layer);
        foreach (var row in rows)
        {
            foreach (var effectOf in _design.BlockEffectOf)
            {
                var effect = effectOf[row] - block.FirstEffect;
                var withBlock = products.Slice(effect * block.Size, block.Size);
                var withShared = products.Slice((block.Size * block.Size) + (effect * block.Columns.Length), block.Columns.Length);
                Dense.AddScaled(1, fixedSums, withShared[block.CellCount..]);
                foreach (var other in rows)
                {
                    foreach (var otherEffectOf in _design.BlockEffectOf)
                    {
                        withBlock[otherEffectOf[other] - block.FirstEffect]++;
                    }

                    if (block.CellCount > 0)
                    {
                        withShared[Array.BinarySearch(block.Columns, _design.CellOf[other])]++;
                    }
                }
            }
        }
    }

    private void AddToShared(double[] shared, ReadOnlySpan<int> rows, double[] fixedSums)
    {
        var (envelope, cellOf) = (_design.Envelope, _design.CellOf);
        var firstFixed = envelope.CellCount;
        for (var a = 0; a < fixedSums.Length; a++)
        {
            Dense.AddScaled(fixedSums[a], fixedSums.AsSpan(0, a + 1), envelope.Run(shared, firstFixed + a, firstFixed, firstFixed + a + 1));
        }

        foreach (var row in envelope.CellCount == 0 ? [] : rows)
        {
            for (var a = 0; a < fixedSums.Length; a++)
            {
                shared[envelope.At(firstFixed + a, cellOf[row])] += fixedSums[a];
            }

            foreach (var other in rows)
            {
                if (cellOf[other] <= cellOf[row])
                {
                    shared[envelope.At(cellOf[row], cellOf[other])]++;
                }
            }
        }
    }
}

/// <summary>
/// Lays a symmetric matrix of the shared columns out in one array. A cell's row holds the run of cells that it may share a block with,
/// so a block's update is a few vector operations on each row. A fixed effect's row is whole.
/// </summary>
internal sealed class Envelope
{
    private readonly int[] _first;
    private readonly int[] _end;
    private readonly long[] _origin;

    public Envelope(int cellCount, int fixedCount, IEnumerable<Block> blocks)
    {
        (CellCount, Width) = (cellCount, cellCount + fixedCount);
        _first = [.. Enumerable.Range(0, Width).Select(row => row < cellCount ? row : 0)];
        _end = [.. Enumerable.Range(0, Width).Select(row => row < cellCount ? row + 1 : Width)];
        foreach (var block in blocks)
        {
            foreach (var cell in block.Columns.AsSpan(0, block.CellCount))
            {
                _first[cell] = Math.Min(_first[cell], block.FirstCell);
                _end[cell] = Math.Max(_end[cell], block.EndCell);
            }
        }

        _origin = new long[Width];
        for (var row = 0; row < Width; row++)
        {
            _origin[row] = Length - _first[row];
            Length += _end[row] - _first[row];
        }
    }

    public int CellCount { get; }

    /// <summary>The cells and the fixed effects.</summary>
    public int Width { get; }

    public long Length { get; }

    public int At(int row, int column) => (int)(_origin[row] + column);

    public Span<double> Run(double[] matrix, int row, int first, int end) => matrix.AsSpan(At(row, first), end - first);

    /// <summary>The entries on or below the diagonal that some block touches, in the order of the array.</summary>
    public List<(int Row, int Column)> Touched(IEnumerable<Block> blocks)
    {
        var (counts, inBlock) = (new double[Length], new double[Width]);
        foreach (var block in blocks)
        {
            var cells = block.Columns.AsSpan(0, block.CellCount);
            inBlock.AsSpan(block.FirstCell..block.EndCell).Clear();
            foreach (var cell in cells)
            {
                inBlock[cell] = 1;
                Dense.AddScaled(1, inBlock.AsSpan(block.FirstCell..(cell + 1)), Run(counts, cell, block.FirstCell, cell + 1));
            }
        }

        List<(int, int)> touched = [];
        for (var row = 0; row < Width; row++)
        {
            for (var column = _first[row]; column <= row; column++)
            {
                if (row >= CellCount || counts[At(row, column)] > 0)
                {
                    touched.Add((row, column));
                }
            }
        }

        return touched;
    }
}
