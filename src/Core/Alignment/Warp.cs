using System.Runtime.CompilerServices;

namespace Empalign.Core.Alignment;

/// <summary>
/// A warp γ as its steps on the grid, a byte each, which is also how run.db keeps it. The high four bits of a step
/// are the cells that the target advances (a) and the low four the cells that the perceiver advances (b).
/// Cells left over after the last step advance one for one, held at the last point, so the identity has no steps.
/// A fixed delay of d is one step (1, 1) and then d steps (0, 1).
/// </summary>
internal sealed class Warp(byte[] steps) : LagCurve
{
    public static Warp Identity { get; } = new([]);

    public byte[] Steps => steps;

    public static byte Step(int targetCells, int perceiverCells) => (byte)((targetCells << 4) | perceiverCells);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Positions(Span<double> gamma)
    {
        int last = gamma.Length - 1, k = 0, l = 0;
        foreach (var step in Steps)
        {
            int a = step >> 4, b = step & 15;
            for (var i = 0; i < a; i++)
            {
                gamma[k + i] = l + ((double)(i * b) / a);
            }

            k += a;
            l += b;
        }

        for (; k <= last; k++, l++)
        {
            gamma[k] = Math.Min(l, last);
        }
    }
}
