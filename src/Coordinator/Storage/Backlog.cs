using Empalign.Analysis.Planning;

namespace Empalign.Coordinator.Storage;

/// <summary>The jobs that a run has still to do when it starts.</summary>
/// <param name="Missing">Ranges with no stored result, in order.</param>
/// <param name="FailedBefore">Jobs that failed last time. They get another chance, in isolation.</param>
/// <param name="SuspectFirst">Whether the coordinator itself keeps dying, so that the first batches run in isolation.</param>
internal sealed record Backlog(IReadOnlyList<JobRange> Missing, IReadOnlyList<long> FailedBefore, bool SuspectFirst = false)
{
    public long JobCount => Missing.Sum(range => range.Count) + FailedBefore.Count;

    /// <summary>The part of it that lies in <paramref name="jobs"/>.</summary>
    public Backlog Within(JobRange jobs) => this with
    {
        Missing = [.. Missing.Select(jobs.Overlap).Where(range => range.Count > 0)],
        FailedBefore = [.. FailedBefore.Where(jobs.Contains)],
    };
}
