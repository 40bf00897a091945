using Empalign.Analysis.Planning;

namespace Empalign.Coordinator.Scheduling;

/// <summary>A batch in one worker's hands.</summary>
internal sealed class Lease
{
    private const int LengthInEstimates = 10;
    private const int LimitInEstimates = 50;
    private const int DismissalInLengths = 4;
    private const int MostLengthDoublings = 12;
    private const int MostLimitDoublings = 2;

    // However short a lease the user asks for, a new process must have time to compile its code.
    private static readonly TimeSpan ShortestLimit = TimeSpan.FromSeconds(2);

    /// <param name="estimate">How long it should take.</param>
    /// <param name="ahead">The worker's other leases.</param>
    /// <param name="shortest">The least time that any batch gets.</param>
    public Lease(OpenBatch batch, TimeSpan estimate, IReadOnlyCollection<Lease> ahead, TimeSpan shortest, TimeSpan now)
    {
        (Batch, Estimate) = (batch, estimate);
        var allowance = (shortest > ShortestLimit ? shortest : ShortestLimit) + (LimitInEstimates * estimate);
        Limit = allowance * (1 << Math.Min(batch.FailedOn.Count, MostLimitDoublings));

        var withThoseAhead = ahead.Aggregate(estimate, (sum, lease) => sum + lease.Estimate);
        var length = (shortest + (LengthInEstimates * withThoseAhead)) * (1 << Math.Min(batch.Expiries, MostLengthDoublings));
        var mayHang = ahead.Append(this).Where(lease => lease.Batch.IsSuspect).Aggregate(TimeSpan.Zero, (sum, lease) => sum + lease.Limit);
        Deadline = now + length;
        Dismissal = now + (DismissalInLengths * length) + mayHang;
    }

    public OpenBatch Batch { get; }

    public TimeSpan Estimate { get; }

    /// <summary>How long the worker computes the batch before it calls it hung. That grows with each failure, in case the machine is only slow.</summary>
    public TimeSpan Limit { get; }

    /// <summary>After this the batch goes to someone else too, though a late answer still counts.</summary>
    public TimeSpan Deadline { get; }

    /// <summary>After this the worker is taken to be stuck.</summary>
    public TimeSpan Dismissal { get; }

    public bool Expired { get; set; }
}

/// <summary>A worker, what it holds, and how far it can be trusted.</summary>
internal sealed class Leaseholder(int number, int threads, bool canRejoin)
{
    private const int FailuresBeforeCaution = 3;
    private const int StrikesBeforeDoubt = 3;
    private const int MostDoublings = 6;

    // One outsize rating must not send a worker away, and a worker that can do nothing must go before a job has had its tries.
    private const int TriesAtMemory = 3;
    private static readonly TimeSpan FirstRest = TimeSpan.FromMinutes(1);

    private int _failuresInARow;
    private int _strikes;
    private int _benchings;
    private int _timesOutOfMemory;
    private bool _hasSucceeded;
    private TimeSpan _benchedUntil;

    public int Number => number;

    public bool CanRejoin => canRejoin;

    public Dictionary<JobRange, Lease> Leases { get; } = [];

    /// <summary>A batch for each thread, the next for each, and one on its way, so that latency never idles it.</summary>
    public bool HasRoom => Leases.Count <= 2 * threads;

    public bool HasIdleThread => Leases.Count < threads;

    public bool KeepsFailing => _failuresInARow >= FailuresBeforeCaution;

    /// <summary>Whether it has failed several batches that others could do, and done none since. Then its failures count against no job.</summary>
    public bool IsDoubted => _strikes >= StrikesBeforeDoubt;

    /// <summary>Whether it keeps running out of memory, and has never done a batch.</summary>
    public bool LacksMemory => !_hasSucceeded && _timesOutOfMemory >= TriesAtMemory;

    public bool IsBenched(TimeSpan now) => now < _benchedUntil;

    public void NoteSuccess() => (_failuresInARow, _strikes, _hasSucceeded) = (0, 0, true);

    public void NoteFailure() => _failuresInARow++;

    public void NoteOutOfMemory() => _timesOutOfMemory++;

    /// <summary>Another worker has done a batch that this one failed.</summary>
    public void NoteStrike() => _strikes++;

    /// <summary>Gives it no work for a while, twice as long each time, and returns how long.</summary>
    public TimeSpan Bench(TimeSpan now)
    {
        var rest = FirstRest * (1 << Math.Min(_benchings++, MostDoublings));
        _benchedUntil = now + rest;
        return rest;
    }
}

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

    /// <summary>Whether its job failed in an earlier start, so that failing again says nothing about a machine's memory.</summary>
    public bool FailedBefore { get; set; }

    public int Expiries { get; set; }

    /// <summary>The worker of each attempt that failed.</summary>
    public List<int> FailedOn { get; } = [];

    /// <summary>The workers that could not start a child process for it.</summary>
    public List<int> NoChildOn { get; } = [];

    /// <summary>A worker vanished while holding it.</summary>
    public void NoteLoss() => IsSuspect |= ++_losses >= LossesBeforeSuspicion;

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
    public bool IsToBlame(bool failedEverywhere) => Jobs.Count > 1
        ? failedEverywhere || FailedOn.Distinct().Count() >= WorkersBeforeHalving
        : FailedOn.Count >= AttemptsBeforeFailure && (failedEverywhere || _witnesses.Count >= WitnessesBeforeFailure);
}
