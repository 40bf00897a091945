using System.Runtime.CompilerServices;
using Empalign.Core.Curves;

namespace Empalign.Core.Alignment;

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
