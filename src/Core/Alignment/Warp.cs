using System.Runtime.CompilerServices;

namespace Empalign.Core.Alignment;

/// <summary>How late a perceiver is at each of the target's times, as γ: the perceiver's place on the grid for each of the target's.</summary>
internal abstract class LagCurve
{
    /// <summary>Replaces each of <paramref name="positions"/> with the curve's value there.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Interpolate(ReadOnlySpan<double> curve, Span<double> positions)
    {
        foreach (ref var value in positions)
        {
            value = Dense.Interpolate(curve, value);
        }
    }

    /// <summary>Fills <paramref name="gamma"/> with γ at each grid point, in cells. It stays within the grid.</summary>
    public abstract void Positions(Span<double> gamma);

    /// <summary>Fills <paramref name="lagCells"/> with the lag at each grid point. Positive means that the perceiver is late.</summary>
    public virtual void Lags(Span<double> lagCells)
    {
        Positions(lagCells);
        for (var k = 0; k < lagCells.Length; k++)
        {
            lagCells[k] -= k;
        }
    }

    /// <summary>Fills <paramref name="warped"/> with <paramref name="curve"/>∘γ, by linear interpolation.</summary>
    public void Apply(ReadOnlySpan<double> curve, Span<double> warped)
    {
        Positions(warped);
        Interpolate(curve, warped);
    }
}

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

/// <summary>The warps γ[0] = 0, γ[k] = min(k + d, n − 1), which stretch the first cell and shift the rest.</summary>
internal static class FixedDelay
{
    /// <summary>The delay, up to <paramref name="bandCells"/>, with the greatest inner product of the SRVFs; the smallest on a tie.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static int Best(ReadOnlySpan<double> qx, ReadOnlySpan<double> qy, int bandCells)
    {
        int cells = qx.Length - 1, best = 0;
        double bestGain = double.NegativeInfinity, underFirstCell = 0;
        for (var delay = 0; delay <= bandCells && delay < cells; delay++)
        {
            underFirstCell += qy[delay];
            var gain = qx[0] * underFirstCell / Math.Sqrt(delay + 1);
            for (var k = 1; k + delay < cells; k++)
            {
                gain += qx[k] * qy[k + delay];
            }

            if (gain > bestGain)
            {
                (best, bestGain) = (delay, gain);
            }
        }

        return best;
    }

    public static Warp ToWarp(int delay)
    {
        if (delay == 0)
        {
            return Warp.Identity;
        }

        var steps = new byte[delay + 1];
        Array.Fill(steps, Warp.Step(0, 1));
        steps[0] = Warp.Step(1, 1);
        return new Warp(steps);
    }
}
