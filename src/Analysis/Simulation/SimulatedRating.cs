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
