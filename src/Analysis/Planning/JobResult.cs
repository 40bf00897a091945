using Empalign.Analysis.Simulation;
using Empalign.Analysis.Studies;
using Empalign.Core.Alignment;
using Empalign.Core.Timing;

namespace Empalign.Analysis.Planning;

/// <summary>What became of one job.</summary>
internal abstract record JobResult
{
    /// <summary><c>Overshoots</c> says that R's spline swings far outside the perceiver's ratings, and so was refitted if the run refits.</summary>
    public sealed record Aligned(double Coverage, double UnalignedR, bool Overshoots, AlignmentOutcome Outcome) : JobResult;

    public sealed record Skipped(PairStatus Status, double? Coverage) : JobResult;

    /// <summary>One part of an alignment's surrogates, reduced.</summary>
    public sealed record Tallied(double SumZ, int AtLeastObserved) : JobResult;

    public sealed record Simulated(Recovery Recovery) : JobResult;

    public sealed record Profiled(PairProfile Profile) : JobResult;

    public sealed record Failed(string Reason) : JobResult;
}
