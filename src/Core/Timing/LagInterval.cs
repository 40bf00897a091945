using System.Runtime.CompilerServices;

namespace Empalign.Core.Timing;

/// <summary>A lag's posterior mean, and the bounds of its middle 95%.</summary>
/// <param name="MeanSeconds">Positive means that the perceiver is late.</param>
/// <param name="LowSeconds">The lower bound.</param>
/// <param name="HighSeconds">The upper bound.</param>
public readonly record struct LagInterval(double MeanSeconds, double LowSeconds, double HighSeconds)
{
    private const double Tail = 0.025;

    /// <summary>That of a distribution over equal cells that lie symmetrically around 0. Within a cell, every lag is equally likely.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    internal static LagInterval Of(ReadOnlySpan<double> probabilities, double cellSeconds)
    {
        double mean = 0, low = 0, high = 0, below = 0;
        for (var cell = 0; cell < probabilities.Length; cell++)
        {
            var probability = probabilities[cell];
            mean += probability * (cell + 0.5);
            low = below <= Tail && probability > 0 ? cell + ((Tail - below) / probability) : low;
            high = below <= 1 - Tail && probability > 0 ? cell + ((1 - Tail - below) / probability) : high;
            below += probability;
        }

        var middle = probabilities.Length / 2.0;
        return new LagInterval((mean - middle) * cellSeconds, (low - middle) * cellSeconds, (high - middle) * cellSeconds);
    }
}
