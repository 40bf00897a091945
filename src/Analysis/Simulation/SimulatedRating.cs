using Empalign.Core.Alignment;
using Empalign.Core.Curves;

namespace Empalign.Analysis.Simulation;

/// <summary>A simulated perceiver's rating of one target, whose truth is known.</summary>
internal abstract class SimulatedRating
{
    /// <summary>What was recorded.</summary>
    public required Ratings Samples { get; init; }

    /// <summary>That as a curve on the target's grid.</summary>
    public required double[] Observed { get; init; }

    /// <summary>Whether R's spline swings far outside the samples.</summary>
    public bool Swings { get; init; }

    /// <summary>Sets an alignment of <see cref="Observed"/> beside the truth.</summary>
    public abstract Recovery Score(AlignmentOutcome outcome);
}

/// <summary>One alignment of a simulated perceiver, beside the truth.</summary>
/// <param name="Distance">d_a: the root of the summed squared differences between the aligned and the latent rating.</param>
/// <param name="R">The accuracy after alignment.</param>
/// <param name="TrueR">The correlation of the latent rating with the target.</param>
/// <param name="PhaseDistance">That of the estimated warp.</param>
/// <param name="TruePhaseDistance">That of the true warp.</param>
/// <param name="MeanLagSeconds">That of the estimated warp.</param>
/// <param name="TrueMeanLagSeconds">That of the warp which undoes the true one.</param>
internal readonly record struct Recovery(
    double Distance, double R, double TrueR, double PhaseDistance, double TruePhaseDistance, double MeanLagSeconds, double TrueMeanLagSeconds)
{
    /// <summary>Only design 4 has this.</summary>
    public CurveRecovery? Curve { get; init; }
}

/// <summary>How near an alignment's whole lag curve is to the true one.</summary>
/// <param name="ErrorSeconds">The root mean square of their difference.</param>
/// <param name="UnalignedR">The accuracy before alignment.</param>
/// <param name="BandCoverage">The share of the time at which the 95% band holds the true lag. Only `bayes` has this and the rest.</param>
/// <param name="BandWidthSeconds">The band's mean width.</param>
/// <param name="Evidence">That for following the target.</param>
internal sealed record CurveRecovery(double ErrorSeconds, double UnalignedR, double? BandCoverage, double? BandWidthSeconds, double? Evidence);
