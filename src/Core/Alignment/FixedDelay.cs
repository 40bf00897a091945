using System.Runtime.CompilerServices;

namespace Empalign.Core.Alignment;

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
