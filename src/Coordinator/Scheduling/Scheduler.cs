using Empalign.Analysis.Planning;
using Empalign.Coordinator.Storage;
using static Empalign.Coordinator.Scheduling.SchedulerCommand;
using static Empalign.Coordinator.Scheduling.SchedulerEvent;

namespace Empalign.Coordinator.Scheduling;

/// <summary>
/// Decides who computes what: events in, commands out, and time as an argument. Every job is either in the backlog,
/// in exactly one open batch, or handed to the store, so delivery is at least once and the effect exactly once.
/// </summary>
internal sealed class Scheduler(Func<JobRange, JobRange> firstBatchOf, Func<JobRange, TimeSpan> estimateOf, TimeSpan shortestLease)
{
    /// <summary>Dispatch pauses while this many batches wait for the disk.</summary>
    public const int MostUncommitted = 128;

    public const int LossesBeforeIsolation = 2;
    public const int AttemptsBeforeFailure = 3;

    private const int LeaseInEstimates = 10;
    private const int DismissalInLeases = 4;
    private const int MostDoublings = 12;

    private readonly Stack<JobRange> _backlog = [];
    private readonly Dictionary<JobRange, OpenBatch> _open = [];
    private readonly Dictionary<int, Leaseholder> _workers = [];
    private readonly SortedSet<int> _withRoom = [];

    // An open batch is in the first queue with no live lease, in the second with one, and in neither with more.
    private readonly LinkedList<OpenBatch> _unheld = [];
    private readonly LinkedList<OpenBatch> _heldOnce = [];

    private List<SchedulerCommand> _commands = [];
    private bool _suspectFirst;
    private int _uncommitted;

    /// <summary>Whether every job of the stages opened so far is committed.</summary>
    public bool Finished => _backlog.Count == 0 && _open.Count == 0 && _uncommitted == 0;

    /// <summary>How often a batch had to be sent again: after a lost worker, a lease that ran out or a failure.</summary>
    public long Retries { get; private set; }

    public List<SchedulerCommand> Handle(SchedulerEvent happened, TimeSpan now)
    {
        _commands = [];
        switch (happened)
        {
            case StageOpened opened:
                Add(opened.Backlog);
                break;
            case WorkerJoined joined:
                _workers.Add(joined.Worker, new Leaseholder(joined.Worker, joined.Threads, joined.CanRejoin));
                _withRoom.Add(joined.Worker);
                break;
            case WorkerLeft left:
                Forget(left.Worker, suspicious: !left.Resigned);
                break;
            case BatchComputed computed:
                Accept(computed.Worker, computed.Jobs);
                break;
            case BatchFailed failed:
                Fail(failed.Worker, failed.Jobs);
                break;
            case Committed committed:
                _uncommitted -= committed.Batches;
                break;
            case TimePassed:
                Expire(now);
                break;
        }

        DispatchAll(now);
        return _commands;
    }

    private void Add(Backlog backlog)
    {
        _suspectFirst = backlog.SuspectFirst;
        foreach (var range in backlog.Missing.Reverse())
        {
            _backlog.Push(range);
        }

        foreach (var job in backlog.FailedBefore)
        {
            Open(new JobRange(job, 1), LossesBeforeIsolation);
        }
    }

    private void Accept(int worker, JobRange jobs)
    {
        if (_open.TryGetValue(jobs, out var batch))
        {
            Close(batch);
            Store(new StoreResults());
        }

        Return(worker, jobs);
    }

    // Halving finds the guilty job in a few rounds, and lets its neighbours through.
    private void Fail(int worker, JobRange jobs)
    {
        if (Return(worker, jobs) is not { } batch || !_open.ContainsKey(jobs))
        {
            return;
        }

        batch.FailedOn.Add(worker);
        if (jobs.Count > 1)
        {
            Close(batch);
            Open(new JobRange(jobs.First, jobs.Count / 2), batch.Losses);
            Open(JobRange.Between(jobs.First + (jobs.Count / 2), jobs.End), batch.Losses);
        }
        else if (batch.FailedOn.Count >= AttemptsBeforeFailure)
        {
            Close(batch);
            Store(new StoreFailure());
        }
    }

    private void Forget(int number, bool suspicious)
    {
        if (!_workers.Remove(number, out var worker))
        {
            return;
        }

        _withRoom.Remove(number);
        foreach (var lease in worker.Leases.Values)
        {
            lease.Batch.Losses += suspicious ? 1 : 0;
            Release(lease);
        }
    }

    private void Expire(TimeSpan now)
    {
        foreach (var worker in _workers.Values.ToList())
        {
            foreach (var lease in worker.Leases.Values.Where(lease => !lease.Expired && lease.Deadline <= now))
            {
                Release(lease);
                lease.Batch.Expiries++;
                _commands.Add(new ReportOverdue(worker.Number, lease.Batch.Jobs));
            }

            if (worker.CanRejoin && worker.Leases.Values.Any(lease => lease.Dismissal <= now))
            {
                Forget(worker.Number, suspicious: false);
                _commands.Add(new Dismiss(worker.Number));
            }
        }
    }

    private void DispatchAll(TimeSpan now)
    {
        if (_uncommitted >= MostUncommitted || (_backlog.Count == 0 && _unheld.Count == 0 && _heldOnce.Count == 0))
        {
            return;
        }

        foreach (var worker in _withRoom.Select(number => _workers[number]).ToList())
        {
            while (worker.HasRoom && NextFor(worker) is { } batch)
            {
                Grant(worker, batch, now);
            }

            if (!worker.HasRoom)
            {
                _withRoom.Remove(worker.Number);
            }
        }

        _suspectFirst &= _workers.Count == 0;
    }

    private OpenBatch? NextFor(Leaseholder worker)
    {
        if (_unheld.FirstOrDefault(batch => Suits(batch, worker)) is { } again)
        {
            Retries++;
            return again;
        }

        if (_backlog.TryPop(out var range))
        {
            var jobs = firstBatchOf(range);
            if (jobs.End < range.End)
            {
                _backlog.Push(JobRange.Between(jobs.End, range.End));
            }

            return Open(jobs, _suspectFirst ? LossesBeforeIsolation : 0);
        }

        // At the end an idle thread races the oldest lease, so that one slow machine holds nobody up.
        return worker.HasIdleThread ? _heldOnce.FirstOrDefault(batch => Suits(batch, worker)) : null;
    }

    // A job that failed on one machine, perhaps for want of memory, tries the others before it tries that one again.
    private bool Suits(OpenBatch batch, Leaseholder worker) =>
        !worker.Leases.ContainsKey(batch.Jobs) && (!batch.FailedOn.Contains(worker.Number) || _workers.Keys.All(batch.FailedOn.Contains));

    private void Grant(Leaseholder worker, OpenBatch batch, TimeSpan now)
    {
        var estimate = estimateOf(batch.Jobs);
        var withThoseAhead = worker.Leases.Values.Aggregate(estimate, (sum, lease) => sum + lease.Estimate);
        var length = (shortestLease + (LeaseInEstimates * withThoseAhead)) * (1 << Math.Min(batch.Expiries, MostDoublings));
        worker.Leases.Add(batch.Jobs, new Lease(batch, estimate, now + length, now + (DismissalInLeases * length)));
        batch.LiveLeases++;
        Requeue(batch);
        _commands.Add(new Dispatch(worker.Number, batch.Jobs, batch.Losses >= LossesBeforeIsolation));
    }

    private OpenBatch? Return(int number, JobRange jobs)
    {
        if (!_workers.TryGetValue(number, out var worker) || !worker.Leases.Remove(jobs, out var lease))
        {
            return null;
        }

        _withRoom.Add(number);
        Release(lease);
        return lease.Batch;
    }

    private void Release(Lease lease)
    {
        if (!lease.Expired)
        {
            lease.Expired = true;
            lease.Batch.LiveLeases--;
            Requeue(lease.Batch);
        }
    }

    private OpenBatch Open(JobRange jobs, int losses)
    {
        var batch = new OpenBatch(jobs, losses);
        _open.Add(jobs, batch);
        Requeue(batch);
        return batch;
    }

    private void Close(OpenBatch batch)
    {
        _open.Remove(batch.Jobs);
        Requeue(batch);
    }

    private void Requeue(OpenBatch batch)
    {
        batch.Place.List?.Remove(batch.Place);
        if (_open.ContainsKey(batch.Jobs) && batch.LiveLeases <= 1)
        {
            (batch.LiveLeases == 0 ? _unheld : _heldOnce).AddLast(batch.Place);
        }
    }

    private void Store(SchedulerCommand command)
    {
        _uncommitted++;
        _commands.Add(command);
    }
}
