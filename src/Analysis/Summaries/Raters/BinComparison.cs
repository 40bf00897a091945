using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Empalign.Core.Statistics;

namespace Empalign.Analysis.Summaries;

/// <summary>The conventional scores of a perceiver's bins against a target's, over the bins in which neither is NaN.</summary>
internal readonly record struct BinnedScores(double? R, double? Spearman, double? Concordance, double? Rmse, double? LaggedR, double? LagSeconds);

/// <summary>Computes <see cref="BinnedScores"/> for one stimulus. It keeps its working arrays, so it is not thread-safe.</summary>
/// <param name="bins">The stimulus's.</param>
/// <param name="mostLagSeconds">How far the lagged correlation looks, either way.</param>
internal sealed class BinComparison(Bins bins, double mostLagSeconds)
{
    private const int FewestBins = 3;
    private const int MostShiftsEachWay = 200;

    // Values nearer than this share of their size differ by rounding alone.
    private const double Rounding = 1e-11;

    private readonly double[] _target = new double[bins.Count];
    private readonly double[] _perceiver = new double[bins.Count];
    private readonly double[] _sorted = new double[bins.Count];
    private readonly int[] _order = new int[bins.Count];
    private (double[] Values, double[] Ranks) _latestTarget = ([], []);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public BinnedScores Of(ReadOnlySpan<double> target, ReadOnlySpan<double> perceiver)
    {
        var count = 0;
        for (var bin = 0; bin < target.Length; bin++)
        {
            if (!double.IsNaN(target[bin] + perceiver[bin]))
            {
                (_target[count], _perceiver[count]) = (target[bin], perceiver[bin]);
                count++;
            }
        }

        if (count < FewestBins)
        {
            return default;
        }

        Span<double> x = _target.AsSpan(0, count), y = _perceiver.AsSpan(0, count);
        var sums = RegressionSums.Of(x, y);
        var apartSquares = sums.Sxx + sums.Syy + (count * (sums.MeanX - sums.MeanY) * (sums.MeanX - sums.MeanY));
        double errorSquares = 0;
        for (var i = 0; i < count; i++)
        {
            errorSquares += (x[i] - y[i]) * (x[i] - y[i]);
        }

        var scores = new BinnedScores { Concordance = apartSquares > 0 ? 2 * sums.Sxy / apartSquares : null, Rmse = Math.Sqrt(errorSquares / count) };
        if (!sums.XVaries || !sums.YVaries)
        {
            return scores;
        }

        RankTarget(x);
        Rank(y);
        var (laggedR, shift) = BestShift(target, perceiver, sums);
        var spearman = RegressionSums.Of(x, y).Correlation;
        return scores with { R = sums.Correlation, Spearman = double.IsNaN(spearman) ? null : spearman, LaggedR = laggedR, LagSeconds = shift * bins.Seconds };
    }

    /// <summary>Pearson's r of the target's bins with the perceiver's <paramref name="shift"/> later, or NaN if they are too few or too steady.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double ShiftedR(ReadOnlySpan<double> target, ReadOnlySpan<double> perceiver, int shift, in RegressionSums whole)
    {
        var length = target.Length - Math.Abs(shift);
        target = target.Slice(Math.Max(0, -shift), length);
        perceiver = perceiver.Slice(Math.Max(0, shift), length);
        double meanX = whole.MeanX, meanY = whole.MeanY, sumX = 0, sumY = 0, sxx = 0, sxy = 0, syy = 0;
        var count = 0;
        for (var i = 0; i < length; i++)
        {
            double x = target[i] - meanX, y = perceiver[i] - meanY, product = x * y;
            if (!double.IsNaN(product))
            {
                count++;
                sumX += x;
                sumY += y;
                sxx += x * x;
                sxy += product;
                syy += y * y;
            }
        }

        sxx -= sumX * sumX / count;
        sxy -= sumX * sumY / count;
        syy -= sumY * sumY / count;
        var isEnough = count >= FewestBins && 2 * count >= whole.Count;
        var bothVary = sxx > Rounding * whole.Sxx && syy > Rounding * whole.Syy;
        return isEnough && bothVary ? Math.Clamp(sxy / Math.Sqrt(sxx * syy), -1, 1) : double.NaN;
    }

    /// <summary>Among equal correlations, the smaller shift wins, and then the late one.</summary>
    private (double R, int Shift) BestShift(ReadOnlySpan<double> target, ReadOnlySpan<double> perceiver, in RegressionSums whole)
    {
        var most = (int)Math.Min(bins.Count / 2, (mostLagSeconds / bins.Seconds) + Rounding);
        var stride = Math.Max(1, (most + MostShiftsEachWay - 1) / MostShiftsEachWay);
        var best = (R: whole.Correlation, Shift: 0);
        for (var size = stride; size <= most; size += stride)
        {
            for (var shift = size; shift >= -size; shift -= 2 * size)
            {
                var r = ShiftedR(target, perceiver, shift, whole);
                best = r > best.R + Rounding ? (r, shift) : best;
            }
        }

        return best;
    }

    /// <summary>Most of a stimulus's perceivers share the same bins of the same target.</summary>
    private void RankTarget(Span<double> values)
    {
        if (MemoryMarshal.AsBytes(values).SequenceEqual(MemoryMarshal.AsBytes(_latestTarget.Values.AsSpan())))
        {
            _latestTarget.Ranks.CopyTo(values);
            return;
        }

        var unranked = values.ToArray();
        Rank(values);
        _latestTarget = (unranked, values.ToArray());
    }

    /// <summary>Replaces each value by its rank. Raters hold still, so ties are many, and rounding must not break them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Rank(Span<double> values)
    {
        var sorted = _sorted.AsSpan(0, values.Length);
        var order = _order.AsSpan(0, values.Length);
        for (var i = 0; i < values.Length; i++)
        {
            (sorted[i], order[i]) = (values[i], i);
        }

        sorted.Sort(order);
        var tolerance = Rounding * Math.Max(-sorted[0], sorted[^1]);
        for (int first = 0, end = 1; first < sorted.Length; first = end++)
        {
            while (end < sorted.Length && sorted[end] - sorted[first] <= tolerance)
            {
                end++;
            }

            foreach (var index in order[first..end])
            {
                values[index] = (first + end + 1) / 2.0;
            }
        }
    }
}
