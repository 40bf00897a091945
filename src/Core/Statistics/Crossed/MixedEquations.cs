namespace Empalign.Core.Statistics.Crossed;

/// <summary>
/// A design's equations at given variance ratios γₖ = σₖ² / σ², where V = I + Σ γₖZₖZₖ' and P = V⁻¹ − V⁻¹X(X'V⁻¹X)⁻¹X'V⁻¹.
/// It holds one fit's work space, so it is not thread-safe.
/// </summary>
internal sealed class MixedEquations(CrossedDesign design)
{
    private readonly BlockEffects _blocks = new(design);
    private readonly SharedEffects _shared = new(design);
    private readonly double[] _sharedProducts = new double[design.Envelope.Length];
    private readonly int[] _pairSizes = design.Pairs.Sizes();
    private readonly double[] _pairSums = new double[design.Pairs.Count];
    private readonly double[] _blockSums = new double[design.Blocks.Sum(block => block.Size)];
    private readonly double[] _blockEffects = new double[design.Blocks.Sum(block => block.Size)];
    private readonly double[] _rows = new double[design.RowCount];
    private double[] _layerWeights = [];
    private double _pairRatio;

    /// <summary>Moves to these ratios, and returns log |V| + log |Q'V⁻¹Q|. That is not finite if rounding defeats the factorisation.</summary>
    public double Factor(double[] ratios)
    {
        var products = design.Products;
        _pairRatio = design.PairTerm is { } term ? ratios[term] : 0;
        _layerWeights = [1, .. products.PairSizes.Select(pairs => -_pairRatio / (1 + (_pairRatio * pairs.Size)))];
        Array.Clear(_sharedProducts);
        foreach (var (layer, weight) in _layerWeights.Index())
        {
            Dense.AddScaled(weight, products.OfShared[layer], _sharedProducts);
        }

        var ofPairs = products.PairSizes.Sum(pairs => pairs.Count * Math.Log(1 + (_pairRatio * pairs.Size)));
        var ofBlocks = _blocks.Eliminate(ratios, _layerWeights, _sharedProducts);
        return ofPairs + ofBlocks + _shared.Factor(_sharedProducts, ratios);
    }

    /// <summary>The derivative of that by each ratio, which is tr(PZₖZₖ'); and (Q'V⁻¹Q)⁻¹, by rows.</summary>
    public (double[] Traces, double[][] FixedCovariance) Differentiate()
    {
        var (traces, byLayer) = (new double[design.Terms.Count], new double[_layerWeights.Length]);
        _shared.Differentiate(traces);
        _blocks.Differentiate(_layerWeights, _shared.Covariance, traces, byLayer);
        foreach (var (i, (size, count)) in design.Products.PairSizes.Index())
        {
            var byWeight = byLayer[i + 1] + Dense.Dot(_shared.LogDeterminantSlopes, design.Products.OfShared[i + 1]);
            var spread = 1 + (_pairRatio * size);
            traces[design.PairTerm!.Value] += ((double)count * size / spread) - (byWeight / (spread * spread));
        }

        var envelope = design.Envelope;
        double[] FixedRow(int row) => envelope.Run(_shared.Covariance, row, envelope.CellCount, envelope.Width).ToArray();
        return (traces, [.. Enumerable.Range(envelope.CellCount, design.Basis.Rank).Select(FixedRow)]);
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

        var effects = _shared.Solve(sums);
        v.CopyTo(projected, 0);
        Dense.GatherAdd(-1, effects, design.CellOf, projected);
        foreach (var (a, direction) in directions.Index())
        {
            Dense.AddScaled(-effects[cellCount + a], direction, projected);
        }

        SolveBlocks(projected);
        return effects[cellCount..];
    }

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

    private void SolvePairs(double[] values)
    {
        Array.Clear(_pairSums);
        Dense.ScatterAdd(values, design.Pairs.GroupOf, _pairSums);
        for (var pair = 0; pair < _pairSums.Length; pair++)
        {
            _pairSums[pair] /= 1 + (_pairRatio * _pairSizes[pair]);
        }

        Dense.GatherAdd(-_pairRatio, _pairSums, design.Pairs.GroupOf, values);
    }
}
