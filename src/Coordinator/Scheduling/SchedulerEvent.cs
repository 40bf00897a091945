using Empalign.Analysis.Planning;
using Empalign.Coordinator.Storage;

namespace Empalign.Coordinator.Scheduling;

/// <summary>What the scheduler is told. A worker's number is never used twice.</summary>
internal abstract record SchedulerEvent
{
    /// <summary>A stage's jobs may now be computed.</summary>
    public sealed record StageOpened(Backlog Backlog) : SchedulerEvent;

    /// <param name="Worker">Its number.</param>
    /// <param name="Threads">How many batches it computes at once.</param>
    /// <param name="CanRejoin">Whether it comes back by itself when dismissed.</param>
    public sealed record WorkerJoined(int Worker, int Threads, bool CanRejoin = true) : SchedulerEvent;

    /// <param name="Worker">Its number.</param>
    /// <param name="Resigned">Whether it said so first, which clears its batches of suspicion.</param>
    public sealed record WorkerLeft(int Worker, bool Resigned) : SchedulerEvent;

    public sealed record BatchComputed(int Worker, JobRange Jobs) : SchedulerEvent;

    public sealed record BatchFailed(int Worker, JobRange Jobs, bool Hung = false) : SchedulerEvent;

    /// <summary>The worker could not start the child process that the batch needs.</summary>
    public sealed record IsolationFailed(int Worker, JobRange Jobs) : SchedulerEvent;

    /// <summary>Some of what the scheduler asked to have stored is now on disk.</summary>
    public sealed record Committed(int Batches) : SchedulerEvent;

    public sealed record TimePassed : SchedulerEvent;
}
