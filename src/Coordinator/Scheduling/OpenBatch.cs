using Empalign.Analysis.Planning;

namespace Empalign.Coordinator.Scheduling;

/// <summary>A batch that has been cut from the backlog and has no result yet.</summary>
internal sealed class OpenBatch
{
    private const int LossesBeforeSuspicion = 2;
    private const int WorkersBeforeHalving = 2;
    private const int AttemptsBeforeFailure = 3;
    private const int MostWorkersTried = 8;

    private int _losses;

    public OpenBatch(JobRange jobs, bool isSuspect)
    {
        (Jobs, IsSuspect) = (jobs, isSuspect);
        Place = new LinkedListNode<OpenBatch>(this);
    }

    public JobRange Jobs { get; }

    /// <summary>Its place in whichever of the scheduler's queues it is in.</summary>
    public LinkedListNode<OpenBatch> Place { get; }

    /// <summary>Leases on it that have not run out.</summary>
    public int LiveLeases { get; set; }

    /// <summary>Whether it may kill or hang the process that computes it.</summary>
    public bool IsSuspect { get; set; }

    public int Expiries { get; set; }

    /// <summary>The worker of each attempt that failed.</summary>
    public List<int> FailedOn { get; } = [];

    /// <summary>The workers that could not start a child process for it.</summary>
    public List<int> NoChildOn { get; } = [];

    /// <summary>A worker vanished while holding it.</summary>
    public void NoteLoss() => IsSuspect |= ++_losses >= LossesBeforeSuspicion;

    /// <summary>Whether it has failed so widely that the fault must be its own, and no machine's.</summary>
    /// <param name="failedEverywhere">Whether no worker is left to try.</param>
    public bool IsToBlame(bool failedEverywhere)
    {
        var workers = FailedOn.Distinct().Count();
        return Jobs.Count > 1
            ? failedEverywhere || workers >= WorkersBeforeHalving
            : FailedOn.Count >= AttemptsBeforeFailure && (failedEverywhere || workers >= MostWorkersTried);
    }
}
