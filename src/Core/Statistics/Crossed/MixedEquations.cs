namespace Empalign.Core.Statistics.Crossed;

/// <summary>
/// A design's equations at given variance ratios γₖ = σₖ² / σ², where V = V₀ + Σ γₖZₖZₖ' and P = V⁻¹ − V⁻¹X(X'V⁻¹X)⁻¹X'V⁻¹.
/// A subclass knows the diagonal V₀, and eliminates the pairs' effects. It holds one fit's work space, so it is not thread-safe.
/// </summary>
internal abstract class MixedEquations(CrossedDesign design, CrossProducts products)
{
    private readonly BlockEffects _blocks = new(design, products);
    private readonly double[] _sharedProducts = new double[design.Envelope.Length];
    private readonly double[] _blockSums = new double[design.Blocks.Sum(block => block.Size)];
    private readonly double[] _blockEffects = new double[design.Blocks.Sum(block => block.Size)];
    private readonly double[] _rows = new double[design.RowCount];
    private double[] _layerWeights = [];

    public CrossedDesign Design => design;

    protected CrossProducts Products => products;

    protected SharedEffects Shared { get; } = new(design);

    /// <summary>Once the traces are found: (Q'V⁻¹Q)⁻¹, by rows.</summary>
    public double[][] FixedCovariance()
    {
        var envelope = design.Envelope;
        double[] FixedRow(int row) => envelope.Run(Shared.Covariance, row, envelope.CellCount, envelope.Width).ToArray();
        return [.. Enumerable.Range(envelope.CellCount, design.Basis.Rank).Select(FixedRow)];
    }

    /// <summary>Sets <paramref name="projected"/> to Pv, and returns v's generalised least-squares coefficients on Q.</summary>
    public double[] Project(double[] v, double[] projected)
    {
        var (directions, cellCount) = (design.Basis.Directions, design.Envelope.CellCount);
        v.CopyTo(projected, 0);
        SolveBlocks(projected);
        var sums = new double[design.Envelope.Width];
        Dense.ScatterAdd(projected, design.CellOf, sums);
        foreach (var (a, direction) in directions.Index())
        {
            sums[cellCount + a] = Dense.Dot(direction, projected);
        }

        var effects = Shared.Solve(sums);
        v.CopyTo(projected, 0);
        Dense.GatherAdd(-1, effects, design.CellOf, projected);
        foreach (var (a, direction) in directions.Index())
        {
            Dense.AddScaled(-effects[cellCount + a], direction, projected);
        }

        SolveBlocks(projected);
        return effects[cellCount..];
    }

    /// <summary>Eliminates the blocks' and the shared effects, and adds their part of log |V| + log |Q'V⁻¹Q| to that of the pairs.</summary>
    protected double Eliminate(double[] ratios, double[] layerWeights, double ofPairs)
    {
        _layerWeights = layerWeights;
        Array.Clear(_sharedProducts);
        foreach (var (layer, weight) in layerWeights.Index())
        {
            Dense.AddScaled(weight, products.OfShared[layer], _sharedProducts);
        }

        var ofBlocks = _blocks.Eliminate(ratios, layerWeights, _sharedProducts);
        return ofPairs + ofBlocks + Shared.Factor(_sharedProducts, ratios);
    }

    /// <summary>Adds tr(PZₖZₖ') for every term but the pairs'.</summary>
    protected void AddTraces(double[] traces, BlockVisit? visit)
    {
        Shared.Differentiate(traces);
        _blocks.Differentiate(_layerWeights, Shared.Covariance, traces, visit);
    }

    /// <summary>Multiplies by the inverse of V with no term but the pairs'.</summary>
    protected abstract void SolvePairs(double[] values);

    /// <summary>Multiplies by the inverse of V without its shared terms.</summary>
    private void SolveBlocks(double[] values)
    {
        values.CopyTo(_rows, 0);
        SolvePairs(_rows);
        Array.Clear(_blockSums);
        foreach (var effectOf in design.BlockEffectOf)
        {
            Dense.ScatterAdd(_rows, effectOf, _blockSums);
        }

        _blocks.Solve(_blockSums, _blockEffects);
        foreach (var effectOf in design.BlockEffectOf)
        {
            Dense.GatherAdd(-1, _blockEffects, effectOf, values);
        }

        SolvePairs(values);
    }
}

/// <summary>The equations of rows that all have the variance σ², so that V₀ = I.</summary>
internal sealed class UnweightedEquations(CrossedDesign design) : MixedEquations(design, design.Products)
{
    private readonly double[] _pairSums = new double[design.Pairs.Count];
    private double _pairRatio;

    /// <summary>Moves to these ratios, and returns log |V| + log |Q'V⁻¹Q|. That is not finite if rounding defeats the factorisation.</summary>
    public double Factor(double[] ratios)
    {
        _pairRatio = Design.PairTerm is { } term ? ratios[term] : 0;
        double[] layerWeights = [1, .. Products.PairSizes.Select(pairs => -_pairRatio / (1 + (_pairRatio * pairs.Size)))];
        return Eliminate(ratios, layerWeights, Products.PairSizes.Sum(pairs => pairs.Count * Math.Log(1 + (_pairRatio * pairs.Size))));
    }

    /// <summary>The derivative of that by each ratio, which is tr(PZₖZₖ').</summary>
    public double[] Traces()
    {
        var (traces, byLayer) = (new double[Design.Terms.Count], new double[Products.LayerCount]);
        void AddByLayer(int block, ReadOnlySpan<double> covariances)
        {
            for (var layer = 1; layer < byLayer.Length; layer++)
            {
                byLayer[layer] += Dense.Dot(covariances, Products.OfBlock(block, layer));
            }
        }

        AddTraces(traces, Design.PairTerm is null ? null : AddByLayer);
        foreach (var (i, (size, count)) in Products.PairSizes.Index())
        {
            var byWeight = byLayer[i + 1] + Dense.Dot(Shared.LogDeterminantSlopes, Products.OfShared[i + 1]);
            var spread = 1 + (_pairRatio * size);
            traces[Design.PairTerm!.Value] += ((double)count * size / spread) - (byWeight / (spread * spread));
        }

        return traces;
    }

    protected override void SolvePairs(double[] values)
    {
        Array.Clear(_pairSums);
        Dense.ScatterAdd(values, Design.Pairs.GroupOf, _pairSums);
        for (var pair = 0; pair < _pairSums.Length; pair++)
        {
            _pairSums[pair] /= 1 + (_pairRatio * Design.RowsOfPairs[pair].Count);
        }

        Dense.GatherAdd(-_pairRatio, _pairSums, Design.Pairs.GroupOf, values);
    }
}
