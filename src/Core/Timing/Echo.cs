using System.Numerics;
using System.Runtime.CompilerServices;

namespace Empalign.Core.Timing;

/// <summary>
/// How well a perceiver's change u echoes a target's change v at a fidelity ρ. With c = 3(1 − ρ²), that is √[(1 + (u − ρv)²/c)⁻³ / √c], divided
/// by its value at ρ = 0. It is Student's t on 5 degrees of freedom, under a square root because neighbouring windows overlap.
/// </summary>
internal static class Echo
{
    private const double Spread = 3;

    /// <summary>Fills in the echo of each v. The length is a multiple of every vector width, and the width cannot show, since no elements meet.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Fill(Span<double> echoes, double u, ReadOnlySpan<double> v, double fidelity)
    {
        var share = 1 - (fidelity * fidelity);
        var precision = 1 / (Spread * share);
        var unfollowed = 1 + (u * u / Spread);
        var scale = new Vector<double>(unfollowed * Math.Sqrt(unfollowed / Math.Sqrt(share)));
        for (var i = 0; i < echoes.Length; i += Vector<double>.Count)
        {
            var miss = new Vector<double>(u) - (fidelity * new Vector<double>(v[i..]));
            var tail = Vector<double>.One + (miss * miss * precision);
            (scale / (tail * Vector.SquareRoot(tail))).CopyTo(echoes[i..]);
        }
    }
}
