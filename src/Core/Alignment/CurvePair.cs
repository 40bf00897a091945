using System.Runtime.CompilerServices;
using Empalign.Core.Curves;
using Empalign.Core.Statistics;

namespace Empalign.Core.Alignment;

/// <summary>The two curves being aligned and their SRVFs, in a buffer that is reused. It measures what a warp does to them.</summary>
internal sealed class CurvePair
{
    private const int Parts = 7;

    // Σq² is n times a curve's total rise and fall, and r needs the fourth power of that rise and fall.
    private const double MostVariation = 1e70;

    private double[] _buffer = [];
    private double _stepSeconds;

    public int Count { get; private set; }

    /// <summary>The target's SRVF scaled to mean square 1, or all zero if it is flat.</summary>
    public Span<double> UnitTarget => Part(0);

    /// <summary>The perceiver's SRVF, scaled likewise.</summary>
    public Span<double> UnitPerceiver => Part(1);

    private Span<double> TargetSrvf => Part(2);

    private Span<double> PerceiverSrvf => Part(3);

    private Span<double> Target => Part(4);

    private Span<double> Perceiver => Part(5);

    private Span<double> Warped => Part(6);

    public static long Bytes(int count) => (long)count * Parts * sizeof(double);

    public void Load(ReadOnlySpan<double> target, ReadOnlySpan<double> perceiver, double stepSeconds)
    {
        (Count, _stepSeconds) = (target.Length, stepSeconds);
        Workspace.Reserve(ref _buffer, (long)Count * Parts);
        target.CopyTo(Target);
        perceiver.CopyTo(Perceiver);
        Srvf.Fill(target, TargetSrvf);
        Srvf.Fill(perceiver, PerceiverSrvf);
        Scale(TargetSrvf, UnitTarget);
        Scale(PerceiverSrvf, UnitPerceiver);
    }

    public AlignmentOutcome OutcomeOfDelay(int delay, bool touchesBand) =>
        Measure(FixedDelay.ToWarp(delay), Distances.OfDelay(TargetSrvf, PerceiverSrvf, delay), touchesBand, out _);

    /// <summary>Measures a path of indices into <see cref="Step.All"/>, whose largest lag is <paramref name="lagCells"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public AlignmentOutcome OutcomeOfPath(ReadOnlySpan<byte> path, out int lagCells)
    {
        // A warp leaves out its closing run of (1, 1) steps.
        var length = path.LastIndexOfAnyExcept((byte)0) + 1;
        var warp = length == 0 ? Warp.Identity : new Warp(new byte[length]);
        for (var i = 0; i < length; i++)
        {
            var step = Step.All[path[i]];
            warp.Steps[i] = Warp.Step(step.A, step.B);
        }

        return Measure(warp, Distances.OfPath(TargetSrvf, PerceiverSrvf, path), false, out lagCells);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Scale(ReadOnlySpan<double> srvf, Span<double> unit)
    {
        double squares = 0;
        foreach (var q in srvf)
        {
            squares += q * q;
        }

        if (!(squares < MostVariation))
        {
            throw new ArgumentException("A curve's values are not finite, or are so large that their correlation would overflow.");
        }

        srvf.CopyTo(unit);
        Dense.Scale(unit, squares > 0 ? Math.Sqrt(srvf.Length) / Math.Sqrt(squares) : 0);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private AlignmentOutcome Measure(Warp warp, Distances distances, bool touchesBand, out int lagCells)
    {
        var warped = Warped;
        warp.Positions(warped);
        double total = 0, largest = 0;
        for (var k = 0; k < warped.Length; k++)
        {
            total += warped[k] - k;
            largest = double.MaxNative(largest, Math.Abs(warped[k] - k));
        }

        // The lag is largest at a node, where it is whole.
        lagCells = (int)largest;
        LagCurve.Interpolate(Perceiver, warped);
        var sums = RegressionSums.Of(Target, warped);
        var measures = new Measures(sums.Correlation, distances.Phase, distances.Amplitude, total / Count * _stepSeconds, largest * _stepSeconds);
        return new AlignmentOutcome(warp, measures, sums, touchesBand);
    }

    private Span<double> Part(int index) => _buffer.AsSpan(index * Count, Count);
}

/// <summary>
/// The phase and amplitude distances of a warp. Both are summed from terms that are never negative,
/// so they are exactly 0 where they should be and keep their precision near it.
/// </summary>
internal readonly record struct Distances(double Phase, double Amplitude)
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Distances OfPath(ReadOnlySpan<double> qx, ReadOnlySpan<double> qy, ReadOnlySpan<byte> path)
    {
        double bend = 0, squares = 0;
        int k = 0, l = 0;
        foreach (var index in path)
        {
            var step = Step.All[index];
            foreach (var piece in step.Pieces)
            {
                var difference = qx[k + piece.I] - (step.RootSlope * qy[l + piece.J]);
                squares += piece.Length * difference * difference;
            }

            (k, l, bend) = (k + step.A, l + step.B, bend + step.Bend);
        }

        return FromSums(bend, squares, qx.Length - 1);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Distances OfDelay(ReadOnlySpan<double> qx, ReadOnlySpan<double> qy, int delay)
    {
        var cells = qx.Length - 1;
        double rootSlope = Math.Sqrt(delay + 1), squares = 0;
        for (var l = 0; l <= delay; l++)
        {
            var difference = qx[0] - (rootSlope * qy[l]);
            squares += difference * difference / (delay + 1);
        }

        for (var k = 1; k < cells; k++)
        {
            // Once the perceiver's curve has run out, γ′ is 0.
            var difference = qx[k] - (k + delay < cells ? qy[k + delay] : 0);
            squares += difference * difference;
        }

        return FromSums(delay + 1 - rootSlope, squares, cells);
    }

    // A warp runs from corner to corner, so the mean of √γ′ falls short of 1 by the mean of (1 − √γ′)²/2.
    private static Distances FromSums(double bend, double squares, int cells) =>
        new(PortableMath.AcosOfOneMinus(bend / cells), Math.Sqrt(squares / cells));
}
