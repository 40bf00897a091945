using Empalign.Core.Statistics;

namespace Empalign.Core.Alignment;

/// <summary>A perceiver's curve aligned to a target's. The arrays are the caller's to keep.</summary>
public sealed class AlignmentResult
{
    internal AlignmentResult(Measures measures, double[] aligned, double[] lagSeconds) =>
        (Measures, Aligned, LagSeconds) = (measures, aligned, lagSeconds);

    /// <summary>The empathic accuracy, the distances and the summaries of the lag.</summary>
    public Measures Measures { get; }

    /// <summary>The perceiver's curve after warping, y∘γ, at each of the target's times.</summary>
    public double[] Aligned { get; }

    /// <summary>γ(t) − t at each of the target's times. Positive means that the perceiver is late.</summary>
    public double[] LagSeconds { get; }
}

/// <summary>What one alignment says about a perceiver.</summary>
/// <param name="R">The empathic accuracy: Pearson's correlation of the target and the aligned curve. NaN when either is flat.</param>
/// <param name="PhaseDistance">The Fisher–Rao distance from the warp to the identity, in radians.</param>
/// <param name="AmplitudeDistance">The L² distance between the target's SRVF and the warped perceiver's.</param>
/// <param name="MeanLagSeconds">The mean of γ(t) − t. Positive means that the perceiver is late.</param>
/// <param name="MaxAbsLagSeconds">The largest size of γ(t) − t.</param>
public readonly record struct Measures(double R, double PhaseDistance, double AmplitudeDistance, double MeanLagSeconds, double MaxAbsLagSeconds)
{
    private const double LargestR = 1 - 1e-12;

    /// <summary>atanh <see cref="R"/>, with r clamped to ±(1 − 1e-12) so that it stays finite.</summary>
    public double FisherZ => FisherZOf(R);

    internal static double FisherZOf(double r) => Math.Atanh(Math.Clamp(r, -LargestR, LargestR));
}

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
