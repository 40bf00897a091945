using Empalign.Analysis.Planning;

namespace Empalign.Coordinator.Scheduling;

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

    /// <summary>Record that a worker gets no work for a while.</summary>
    public sealed record ReportBenched(int Worker, TimeSpan Rest) : SchedulerCommand;

    /// <summary>Record that a lease ran out.</summary>
    public sealed record ReportOverdue(int Worker, JobRange Jobs) : SchedulerCommand;
}
