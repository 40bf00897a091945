using System.Runtime.CompilerServices;
using Empalign.Core.Alignment;
using Empalign.Core.Curves;
using Empalign.Core.Statistics;

namespace Empalign.Core.Timing;

/// <summary>The measures of an alignment by a lag curve whose ends are free, in buffers that are reused.</summary>
internal sealed class LagMeasures
{
    // The posterior mean never reaches ν itself, so it touches the limit once it is this close.
    private const double TouchingSeconds = 1;

    private double[] _buffer = [];

    /// <summary>The outcome of the pair that the model has just inferred.</summary>
    /// <param name="model">The model.</param>
    /// <param name="target">The target's curve on a grid.</param>
    /// <param name="perceiver">The perceiver's.</param>
    /// <param name="stepSeconds">The grid's step.</param>
    public AlignmentOutcome Outcome(PairModel model, ReadOnlySpan<double> target, ReadOnlySpan<double> perceiver, double stepSeconds)
    {
        var count = target.Length;
        Workspace.Reserve(ref _buffer, 3L * count);
        var lags = _buffer.AsSpan(0, count);
        var aligned = _buffer.AsSpan(count, count);
        var band = LagBand.Of(model, stepSeconds);
        band.Lags(lags);
        band.Apply(perceiver, aligned);

        var sums = RegressionSums.Of(target, aligned);
        var meanLag = Dense.Sum(lags) / count * stepSeconds;
        var largestLag = Dense.MaxAbs(lags) * stepSeconds;
        var phase = PhaseDistance(lags);
        var amplitude = AmplitudeDistance(target, aligned, lags, _buffer.AsSpan(2 * count, count));
        var measures = new Measures(sums.Correlation, phase, amplitude, meanLag, largestLag);
        return new AlignmentOutcome(band, measures, sums, TouchesBand: largestLag >= model.Lattice.LimitSeconds - TouchingSeconds);
    }

    /// <summary>That of lags in cells. γ is first scaled to run from corner to corner, so a constant delay is no warping at all.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double PhaseDistance(ReadOnlySpan<double> lags)
    {
        var cells = lags.Length - 1;
        var meanSlope = 1 + ((lags[^1] - lags[0]) / cells);
        double bend = 0;
        for (var k = 0; k < cells; k++)
        {
            var departure = 1 - Math.Sqrt(Math.Max(0, 1 + (lags[k + 1] - lags[k])) / meanSlope);
            bend += departure * departure / 2;
        }

        return meanSlope > 0 ? PortableMath.AcosOfOneMinus(Math.Min(1, bend / cells)) : Math.PI / 2;
    }

    // The SRVF of the aligned curve is the warped SRVF of the curve.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double AmplitudeDistance(ReadOnlySpan<double> target, ReadOnlySpan<double> aligned, Span<double> qx, Span<double> qy)
    {
        Srvf.Fill(target, qx);
        Srvf.Fill(aligned, qy);
        double squares = 0;
        for (var k = 0; k < qx.Length - 1; k++)
        {
            squares += (qx[k] - qy[k]) * (qx[k] - qy[k]);
        }

        return Math.Sqrt(squares / (qx.Length - 1));
    }
}
