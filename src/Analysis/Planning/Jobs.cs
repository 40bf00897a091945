using Empalign.Analysis.Simulation;
using Empalign.Analysis.Studies;
using Empalign.Core.Alignment;
using Empalign.Core.Curves;
using Empalign.Core.Timing;

namespace Empalign.Analysis.Planning;

/// <summary>What a stage's jobs compute.</summary>
internal enum JobKind : byte
{
    /// <summary>The alignments of the methods that need only the pair's two curves.</summary>
    Alignment,

    /// <summary>For `bayes`: what a pair says on its own. These are pooled, and enter no table.</summary>
    Profile,

    /// <summary>For `bayes`: a pair's alignment under the prior that the pooling gave it.</summary>
    Posterior,
}

/// <summary>Consecutive job ids.</summary>
internal readonly record struct JobRange(long First, long Count)
{
    /// <summary>One past the last id.</summary>
    public long End => First + Count;

    public static JobRange Between(long first, long end) => new(first, end - first);

    public bool Contains(long job) => job >= First && job < End;

    /// <summary>The jobs that both ranges have, which may be none.</summary>
    public JobRange Overlap(JobRange other)
    {
        var first = Math.Max(First, other.First);
        return Between(first, Math.Max(first, Math.Min(End, other.End)));
    }

    public override string ToString() => Count == 1 ? $"job {First}" : $"jobs {First}-{End - 1}";
}

/// <summary>A run of one stimulus's jobs, with everything needed to compute them.</summary>
/// <param name="Jobs">The jobs.</param>
/// <param name="Work">Their stimulus.</param>
/// <param name="Pairs">The samples of each pair that the jobs touch, in order. None in a simulation.</param>
/// <param name="Input">Those pairs' share of their stage's input, equally many numbers for each.</param>
internal sealed record Batch(JobRange Jobs, StimulusWork Work, PairRatings[] Pairs, float[] Input);

/// <summary>The samples that one pair's jobs need.</summary>
/// <param name="Own">The perceiver's rating.</param>
/// <param name="OtherSessions">The same person's other ratings in the stimulus's consensus, which must all be left out of it.</param>
internal sealed record PairRatings(Ratings Own, Ratings[] OtherSessions);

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
