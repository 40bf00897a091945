using Empalign.Analysis.Planning;

namespace Empalign.Coordinator.Scheduling;

/// <summary>A batch that has been cut from the backlog and has no result yet.</summary>
internal sealed class OpenBatch
{
    public OpenBatch(JobRange jobs, int losses)
    {
        (Jobs, Losses) = (jobs, losses);
        Place = new LinkedListNode<OpenBatch>(this);
    }

    public JobRange Jobs { get; }

    /// <summary>Its place in whichever of the scheduler's queues it is in.</summary>
    public LinkedListNode<OpenBatch> Place { get; }

    /// <summary>Leases on it that have not run out.</summary>
    public int LiveLeases { get; set; }

    /// <summary>Workers that vanished while holding it.</summary>
    public int Losses { get; set; }

    public int Expiries { get; set; }

    /// <summary>The worker of each attempt that failed.</summary>
    public List<int> FailedOn { get; } = [];
}

/// <summary>A batch in one worker's hands.</summary>
internal sealed class Lease(OpenBatch batch, TimeSpan estimate, TimeSpan deadline, TimeSpan dismissal)
{
    public OpenBatch Batch => batch;

    public TimeSpan Estimate => estimate;

    /// <summary>After this the batch goes to someone else too, though a late answer still counts.</summary>
    public TimeSpan Deadline => deadline;

    /// <summary>After this the worker is taken to be stuck.</summary>
    public TimeSpan Dismissal => dismissal;

    public bool Expired { get; set; }
}

/// <summary>A worker and what it holds.</summary>
internal sealed class Leaseholder(int number, int threads, bool canRejoin)
{
    public int Number => number;

    public bool CanRejoin => canRejoin;

    public Dictionary<JobRange, Lease> Leases { get; } = [];

    /// <summary>A batch for each thread, the next for each, and one on its way, so that latency never idles it.</summary>
    public bool HasRoom => Leases.Count <= 2 * threads;

    public bool HasIdleThread => Leases.Count < threads;
}
