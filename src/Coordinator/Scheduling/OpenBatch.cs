using Empalign.Analysis.Planning;

namespace Empalign.Coordinator.Scheduling;

/// <summary>A batch that has been cut from the backlog and has no result yet.</summary>
internal sealed class OpenBatch
{
    private const int LossesBeforeSuspicion = 2;
    private const int WorkersBeforeHalving = 2;
    private const int AttemptsBeforeFailure = 3;
    private const int WitnessesBeforeFailure = 8;

    private readonly HashSet<int> _witnesses = [];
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

    /// <param name="worker">Where it failed.</param>
    /// <param name="isCredible">False for a worker that has lately failed whatever it was given.</param>
    public void NoteFailure(int worker, bool isCredible)
    {
        FailedOn.Add(worker);
        if (isCredible)
        {
            _witnesses.Add(worker);
        }
    }

    /// <summary>Whether it has failed so widely that the fault must be its own, and no machine's.</summary>
    /// <param name="failedEverywhere">Whether no worker is left to try.</param>
    public bool IsToBlame(bool failedEverywhere)
    {
        return Jobs.Count > 1
            ? failedEverywhere || FailedOn.Distinct().Count() >= WorkersBeforeHalving
            : FailedOn.Count >= AttemptsBeforeFailure && (failedEverywhere || _witnesses.Count >= WitnessesBeforeFailure);
    }
}
