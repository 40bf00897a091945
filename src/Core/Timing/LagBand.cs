using System.Runtime.CompilerServices;
using Empalign.Core.Alignment;
using Empalign.Core.Curves;
using Empalign.Core.Statistics;

namespace Empalign.Core.Timing;

/// <summary>
/// A lag curve with its 95% band, kept as run.db keeps it: the mean, the lower and the upper bound at each of the perceiver's times, in ticks.
/// The perceiver's time s belongs to the target's time s − lag, held from ever going back. Between those times all three run straight, and
/// beyond them they stay level, so a perceiver who is late is still late at the end.
/// </summary>
/// <param name="ticks">Three for each time.</param>
/// <param name="windowSeconds">From one of the perceiver's times to the next. The first is the stimulus's start.</param>
/// <param name="stepSeconds">That of the grid on which it is read.</param>
internal sealed class LagBand(short[] ticks, double windowSeconds, double stepSeconds) : LagCurve
{
    private const double TicksPerSecond = 512;

    private enum Line
    {
        Mean,
        Low,
        High,
    }

    public short[] Ticks => ticks;

    public double WindowSeconds => windowSeconds;

    public double StepSeconds => stepSeconds;

    /// <summary>That of the pair that the model has just inferred.</summary>
    public static LagBand Of(PairModel model, double stepSeconds)
    {
        var limit = model.Lattice.LimitSeconds;
        var ticks = new short[3 * model.TimeCount];
        for (var time = 0; time < model.TimeCount; time++)
        {
            var (mean, low, high) = LagInterval.Of(model.PosteriorAt(time), LagLattice.CellSeconds);
            ticks[3 * time] = ToTicks(mean);
            ticks[(3 * time) + 1] = ToTicks(Math.Min(low, mean));
            ticks[(3 * time) + 2] = ToTicks(Math.Max(high, mean));
        }

        return new LagBand(ticks, model.WindowSeconds, stepSeconds);

        short ToTicks(double seconds) => (short)Math.Round(Math.Clamp(seconds, -limit, limit) * TicksPerSecond);
    }

    public override void Lags(Span<double> lagCells) => Read(Line.Mean, lagCells);

    public override void Positions(Span<double> gamma)
    {
        Lags(gamma);
        for (var k = 0; k < gamma.Length; k++)
        {
            gamma[k] = Math.Clamp(k + gamma[k], 0, gamma.Length - 1);
        }
    }

    /// <summary>Fills in the band at each grid point, in cells.</summary>
    public void Bounds(Span<double> lowCells, Span<double> highCells)
    {
        Read(Line.Low, lowCells);
        Read(Line.High, highCells);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Read(Line line, Span<double> cells)
    {
        var timeCount = ticks.Length / 3;
        var before = Knot(0, double.NegativeInfinity, line);
        var after = before;
        var next = 1;
        for (var k = 0; k < cells.Length; k++)
        {
            var seconds = k * stepSeconds;
            for (; after.Seconds <= seconds && next < timeCount; next++)
            {
                (before, after) = (after, Knot(next, after.Seconds, line));
            }

            var isBetween = seconds >= before.Seconds && seconds < after.Seconds;
            var share = isBetween ? (after.Seconds - seconds) / (after.Seconds - before.Seconds) : 0;
            cells[k] = (after.Lag + (share * (before.Lag - after.Lag))) / stepSeconds;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (double Seconds, double Lag) Knot(int time, double earliestSeconds, Line line)
    {
        var own = time * windowSeconds;
        var seconds = Math.Max(earliestSeconds, own - (ticks[3 * time] / TicksPerSecond));
        var mean = own - seconds;
        var bound = ticks[(3 * time) + (int)line] / TicksPerSecond;
        return (seconds, line switch
        {
            Line.Low => Math.Min(bound, mean),
            Line.High => bound,
            _ => mean,
        });
    }
}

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
