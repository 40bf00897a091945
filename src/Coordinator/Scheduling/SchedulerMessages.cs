using Empalign.Analysis.Planning;
using Empalign.Coordinator.Storage;

namespace Empalign.Coordinator.Scheduling;

/// <summary>What the scheduler is told. A worker's number is never used twice.</summary>
internal abstract record SchedulerEvent
{
    /// <summary>A stage's jobs may now be computed.</summary>
    public sealed record StageOpened(Backlog Backlog) : SchedulerEvent;

    /// <param name="Threads">How many batches it computes at once.</param>
    /// <param name="CanRejoin">Whether it comes back by itself when dismissed.</param>
    public sealed record WorkerJoined(int Worker, int Threads, bool CanRejoin = true) : SchedulerEvent;

    /// <param name="Resigned">Whether it said so first, which clears its batches of suspicion.</param>
    public sealed record WorkerLeft(int Worker, bool Resigned) : SchedulerEvent;

    public sealed record BatchComputed(int Worker, JobRange Jobs) : SchedulerEvent;

    public sealed record BatchFailed(int Worker, JobRange Jobs, bool Hung = false, bool OutOfMemory = false) : SchedulerEvent;

    /// <summary>The worker could not start the child process that the batch needs.</summary>
    public sealed record IsolationFailed(int Worker, JobRange Jobs) : SchedulerEvent;

    /// <summary>Some of what the scheduler asked to have stored is now on disk.</summary>
    public sealed record Committed(int Batches) : SchedulerEvent;

    public sealed record TimePassed : SchedulerEvent;
}

/// <summary>What the scheduler asks for.</summary>
internal abstract record SchedulerCommand
{
    public sealed record Dispatch(int Worker, JobRange Jobs, bool Isolated, TimeSpan Limit) : SchedulerCommand;

    /// <summary>Store the results that came with this event. Asked once for each job, whatever the copies.</summary>
    public sealed record StoreResults : SchedulerCommand;

    /// <summary>Store the one job of this event as failed.</summary>
    public sealed record StoreFailure : SchedulerCommand;

    /// <summary>Tell a worker that has long stopped answering that it is forgotten.</summary>
    public sealed record Dismiss(int Worker) : SchedulerCommand;

    /// <summary>Tell a worker that has too little memory for any batch not to come back. It is forgotten, and has failed no job.</summary>
    public sealed record SendAway(int Worker) : SchedulerCommand;

    /// <summary>Record that a worker gets no work for a while.</summary>
    public sealed record ReportBenched(int Worker, TimeSpan Rest) : SchedulerCommand;

    /// <summary>Record that a lease ran out.</summary>
    public sealed record ReportOverdue(int Worker, JobRange Jobs) : SchedulerCommand;
}
