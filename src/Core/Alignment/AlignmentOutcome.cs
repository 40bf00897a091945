using Empalign.Core.Statistics;

namespace Empalign.Core.Alignment;

/// <summary>What a run keeps of one alignment.</summary>
/// <param name="Lag">How late the perceiver is at each time.</param>
/// <param name="Measures">Its measures.</param>
/// <param name="Sums">The sums of the target (x) and the aligned curve (y), for the mixed models.</param>
/// <param name="TouchesBand">Whether the lag reaches the limit that ν sets. False for the methods that take no ν.</param>
internal sealed record AlignmentOutcome(LagCurve Lag, Measures Measures, RegressionSums Sums, bool TouchesBand)
{
    /// <summary>Only <see cref="AlignmentMethod.Bayes"/> has these.</summary>
    public PairTiming? Timing { get; init; }
}

/// <summary>What one pair's ratings say of its timing, with no help from any other pair.</summary>
/// <param name="OwnLagSeconds">The mean lag.</param>
/// <param name="Evidence">log₁₀ of the Bayes factor for following the target against not.</param>
internal sealed record PairTiming(double OwnLagSeconds, double Evidence);
