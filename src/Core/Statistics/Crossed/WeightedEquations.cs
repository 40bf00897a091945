using System.Runtime.CompilerServices;

namespace Empalign.Core.Statistics.Crossed;

/// <summary>
/// The equations of rows that each have a known weight w, the inverse of their variance, so that σ² = 1 and the ratios are variances.
/// A weight may be negative, as long as all the effects together keep a proper distribution.
/// </summary>
/// <param name="design">The model's.</param>
/// <param name="fixedPrecision">The inverse of the prior variance of each coefficient on Q, whose prior mean is 0.</param>
internal sealed class WeightedEquations(CrossedDesign design, double fixedPrecision) : MixedEquations(design, CrossProducts.ForWeights(design))
{
    // The variance of each pair's effect, given its rows and all other effects.
    private readonly double[] _pairVariances = new double[design.Pairs.Count];
    private readonly double[] _pairSums = new double[design.Pairs.Count];
    private readonly double[] _fixedPart = new double[design.Basis.Rank];
    private double[] _weights = [];

    /// <summary>After <see cref="Traces"/>: the diagonal of P. Its inverse is the variance of a row given all the others.</summary>
    public double[] Diagonal { get; } = new double[design.RowCount];

    /// <summary>Returns log |V| + log |Q'V⁻¹Q| less log |V₀|. That is not finite if the weights leave no proper distribution.</summary>
    /// <param name="variances">By term.</param>
    /// <param name="weights">By row, and none is 0. They must stay as they are until the next call.</param>
    public double Factor(double[] variances, double[] weights)
    {
        _weights = weights;
        var pairVariance = Design.PairTerm is { } term ? variances[term] : 0;
        var pairWeights = Design.Pairs.Sums(weights);
        double ofPairs = 0;
        for (var pair = 0; pair < pairWeights.Length; pair++)
        {
            var spread = 1 + (pairVariance * pairWeights[pair]);
            _pairVariances[pair] = pairVariance / spread;
            ofPairs += Math.Log(spread);
        }

        Products.Reweigh(weights, _pairVariances);
        for (var column = Design.Envelope.CellCount; column < Design.Envelope.Width; column++)
        {
            Products.OfShared[0][Design.Envelope.At(column, column)] += fixedPrecision;
        }

        return Eliminate(variances, [1], ofPairs);
    }

    /// <summary>tr(PZₖZₖ') for each term, and last tr(P).</summary>
    public double[] Traces()
    {
        var traces = new double[Design.Terms.Count + 1];
        AddTraces(traces, (block, covariances) => Visit(block, covariances, traces));
        traces[^1] = Dense.Sum(Diagonal);
        return traces;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override void SolvePairs(double[] values)
    {
        var pairOf = Design.Pairs.GroupOf;
        Array.Clear(_pairSums);
        for (var row = 0; row < pairOf.Length; row++)
        {
            _pairSums[pairOf[row]] += _pairVariances[pairOf[row]] * _weights[row] * values[row];
        }

        Dense.GatherAdd(-1, _pairSums, pairOf, values);
        for (var row = 0; row < values.Length; row++)
        {
            values[row] *= _weights[row];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Visit(int block, ReadOnlySpan<double> covariances, double[] traces)
    {
        foreach (var row in Design.RowsOfBlocks[block].AsSpan())
        {
            if (Design.PairTerm is not { } term)
            {
                Diagonal[row] = _weights[row] * (1 - (_weights[row] * Covariance(row, row, covariances)));
            }
            else if (Design.Pairs.GroupOf[row] is var pair && Design.RowsOfPairs[pair][0] == row)
            {
                traces[term] += VisitPair(Design.RowsOfPairs[pair], _pairVariances[pair], covariances);
            }
        }
    }

    /// <summary>
    /// Fills in the diagonal for one pair's rows, and returns the pair's share of its term's trace. Let r be the sum of a row's other effects, and
    /// t the pair's weighted sum of those. The pair's own effect is then a constant, less t times its variance, plus an independent error.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double VisitPair(ReadOnlySpan<int> rows, double variance, ReadOnlySpan<double> covariances)
    {
        double weight = 0, varianceOfSum = 0;
        foreach (var row in rows)
        {
            double withSum = 0, own = 0;
            foreach (var other in rows)
            {
                var covariance = Covariance(row, other, covariances);
                withSum += _weights[other] * covariance;
                own = other == row ? covariance : own;
            }

            Diagonal[row] = own - (2 * variance * withSum);
            weight += _weights[row];
            varianceOfSum += _weights[row] * withSum;
        }

        foreach (var row in rows)
        {
            var varianceOfFit = Diagonal[row] + (variance * variance * varianceOfSum) + variance;
            Diagonal[row] = _weights[row] * (1 - (_weights[row] * varianceOfFit));
        }

        var share = 1 - (variance * weight);
        return share * (weight - (share * varianceOfSum));
    }

    /// <summary>That of two rows of one block, given all the data, in the sum of all their effects but the pair's.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Covariance(int row, int other, ReadOnlySpan<double> ofBlock) =>
        row == other ? 2 * Half(row, row, ofBlock) : Half(row, other, ofBlock) + Half(other, row, ofBlock);

    /// <summary>A covariance is this plus the same with the rows swapped.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Half(int row, int other, ReadOnlySpan<double> ofBlock)
    {
        var (block, envelope) = (Design.Blocks[Design.BlockOf[row]], Design.Envelope);
        var hasCells = envelope.CellCount > 0;
        for (var a = 0; a < _fixedPart.Length; a++)
        {
            _fixedPart[a] = Design.Basis.Directions[a][other];
        }

        var twice = hasCells ? Shared.Covariance[envelope.At(Design.CellOf[row], Design.CellOf[other])] : 0;
        for (var a = 0; a < _fixedPart.Length; a++)
        {
            var ofFixed = envelope.Run(Shared.Covariance, envelope.CellCount + a, 0, envelope.Width);
            twice += Design.Basis.Directions[a][row] * Dense.Dot(_fixedPart, ofFixed[envelope.CellCount..]);
            twice += hasCells ? 2 * _fixedPart[a] * ofFixed[Design.CellOf[row]] : 0;
        }

        var otherCell = hasCells ? Array.BinarySearch(block.Columns, Design.CellOf[other]) : 0;
        foreach (var effectOf in Design.BlockEffectOf)
        {
            var effect = effectOf[row] - block.FirstEffect;
            var withShared = ofBlock.Slice((block.Size * block.Size) + (effect * block.Columns.Length), block.Columns.Length);
            twice += Dense.Dot(_fixedPart, withShared[block.CellCount..]) + (hasCells ? withShared[otherCell] : 0);
            foreach (var otherEffectOf in Design.BlockEffectOf)
            {
                twice += ofBlock[(effect * block.Size) + otherEffectOf[other] - block.FirstEffect];
            }
        }

        return twice / 2;
    }
}
