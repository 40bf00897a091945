using System.Runtime.CompilerServices;

namespace Empalign.Core.Statistics.Crossed;

/// <summary>
/// The cross-products of a design's columns, in layers. Layer 0 sums over rows. Each other layer sums over the pairs of one size s, with a
/// pair's rows added up first. Eliminating the pairs' effects, at a variance ratio γ, leaves layer 0 less γ / (1 + γs) times each other layer.
/// </summary>
internal sealed class CrossProducts
{
    private readonly CrossedDesign _design;
    private readonly double[][] _ofBlocks;
    private readonly double[] _fixedSums;

    private CrossProducts(CrossedDesign design, (int Size, int Count)[] pairSizes)
    {
        (_design, PairSizes) = (design, pairSizes);
        _ofBlocks = Array.ConvertAll(design.Blocks, block => new double[LayerCount * block.ProductsLength]);
        _fixedSums = new double[design.Basis.Rank];
        OfShared = [.. Enumerable.Range(0, LayerCount).Select(_ => new double[design.Envelope.Length])];
    }

    /// <summary>For layers 1 onwards, the rows in each pair and the number of such pairs.</summary>
    public (int Size, int Count)[] PairSizes { get; }

    public int LayerCount => PairSizes.Length + 1;

    /// <summary>For each layer, A: shared by shared, in the lower half of the envelope.</summary>
    public double[][] OfShared { get; }

    /// <summary>Those of rows that all weigh 1, which serve every fit of the design.</summary>
    public static CrossProducts Unweighted(CrossedDesign design)
    {
        var sizes = design.RowsOfPairs.CountBy(rows => rows.Count).OrderBy(size => size.Key).Select(size => (size.Key, size.Value));
        var products = new CrossProducts(design, [.. sizes]);
        var ones = Enumerable.Repeat(1.0, design.RowCount).ToArray();
        for (var row = 0; row < design.RowCount; row++)
        {
            products.Add(0, 1, [row], ones);
        }

        var layerOfSize = products.PairSizes.Index().ToDictionary(size => size.Item.Size, size => size.Index + 1);
        foreach (var rows in design.RowsOfPairs)
        {
            products.Add(layerOfSize[rows.Count], 1, rows, ones);
        }

        return products;
    }

    /// <summary>A single layer, for <see cref="Reweigh"/> to fill.</summary>
    public static CrossProducts ForWeights(CrossedDesign design) => new(design, []);

    /// <summary>Sums the weighted rows, and eliminates the pairs' effects at once.</summary>
    /// <param name="weights">By row.</param>
    /// <param name="pairVariances">For each pair, the variance of its effect given its rows and all other effects.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Reweigh(double[] weights, double[] pairVariances)
    {
        Array.ForEach(_ofBlocks, Array.Clear);
        Array.Clear(OfShared[0]);
        for (var row = 0; row < weights.Length; row++)
        {
            Add(0, 1 / weights[row], [row], weights);
        }

        for (var pair = 0; pair < pairVariances.Length; pair++)
        {
            Add(0, -pairVariances[pair], _design.RowsOfPairs[pair], weights);
        }
    }

    /// <summary>N and F, as <see cref="Block.ProductsLength"/> describes them.</summary>
    public Span<double> OfBlock(int block, int layer)
    {
        var length = _design.Blocks[block].ProductsLength;
        return _ofBlocks[block].AsSpan(layer * length, length);
    }

    /// <summary>Adds the outer product of the weighted sum of some rows of one block, times a scale.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Add(int layer, double scale, ReadOnlySpan<int> rows, double[] weights)
    {
        for (var a = 0; a < _fixedSums.Length; a++)
        {
            var direction = _design.Basis.Directions[a];
            _fixedSums[a] = 0;
            foreach (var row in rows)
            {
                _fixedSums[a] += weights[row] * direction[row];
            }
        }

        AddToBlock(layer, scale, rows, weights);
        AddToShared(OfShared[layer], scale, rows, weights);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddToBlock(int layer, double scale, ReadOnlySpan<int> rows, double[] weights)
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
                Dense.AddScaled(scale * weights[row], _fixedSums, withShared[block.CellCount..]);
                foreach (var other in rows)
                {
                    foreach (var otherEffectOf in _design.BlockEffectOf)
                    {
                        withBlock[otherEffectOf[other] - block.FirstEffect] += scale * weights[row] * weights[other];
                    }

                    if (block.CellCount > 0)
                    {
                        withShared[Array.BinarySearch(block.Columns, _design.CellOf[other])] += scale * weights[row] * weights[other];
                    }
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddToShared(double[] shared, double scale, ReadOnlySpan<int> rows, double[] weights)
    {
        var (envelope, cellOf) = (_design.Envelope, _design.CellOf);
        var firstFixed = envelope.CellCount;
        for (var a = 0; a < _fixedSums.Length; a++)
        {
            Dense.AddScaled(scale * _fixedSums[a], _fixedSums.AsSpan(0, a + 1), envelope.Run(shared, firstFixed + a, firstFixed, firstFixed + a + 1));
        }

        foreach (var row in envelope.CellCount == 0 ? [] : rows)
        {
            for (var a = 0; a < _fixedSums.Length; a++)
            {
                shared[envelope.At(firstFixed + a, cellOf[row])] += scale * weights[row] * _fixedSums[a];
            }

            foreach (var other in rows)
            {
                if (cellOf[other] <= cellOf[row])
                {
                    shared[envelope.At(cellOf[row], cellOf[other])] += scale * weights[row] * weights[other];
                }
            }
        }
    }
}
