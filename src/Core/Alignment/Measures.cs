namespace Empalign.Core.Alignment;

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
