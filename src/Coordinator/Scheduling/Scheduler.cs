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

    private readonly Stack<JobRange> _backlog = [];
    private readonly Dictionary<JobRange, OpenBatch> _open = [];
    private readonly Dictionary<int, Leaseholder> _workers = [];
    private readonly SortedSet<int> _withRoom = [];

    // An open batch is in the first queue with no live lease, in the second with one, and in neither with more.
    private readonly LinkedList<OpenBatch> _unheld = [];
    private readonly LinkedList<OpenBatch> _heldOnce = [];

    private List<SchedulerCommand> _commands = [];
    private TimeSpan _now;
    private bool _suspectFirst;
    private int _uncommitted;

    /// <summary>Whether every job of the stages opened so far is committed.</summary>
    public bool Finished => _backlog.Count == 0 && _open.Count == 0 && _uncommitted == 0;

    /// <summary>How often a batch had to be sent again: after a lost worker, a lease that ran out or a failure.</summary>
    public long Retries { get; private set; }

    public List<SchedulerCommand> Handle(SchedulerEvent happened, TimeSpan now)
    {
        (_commands, _now) = ([], now);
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
                Fail(failed);
                break;
            case IsolationFailed failed:
                Return(failed.Worker, failed.Jobs)?.NoChildOn.Add(failed.Worker);
                break;
            case Committed committed:
                _uncommitted -= committed.Batches;
                break;
            case TimePassed:
                Expire();
                break;
        }

        DispatchAll();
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
            Open(new JobRange(job, 1), isSuspect: true).FailedBefore = true;
        }
    }

    private void Accept(int worker, JobRange jobs)
    {
        _workers.GetValueOrDefault(worker)?.NoteSuccess();
        if (_open.TryGetValue(jobs, out var batch))
        {
            Close(batch);
            Store(new StoreResults());
            foreach (var outdone in batch.FailedOn.Except([worker]).Select(_workers.GetValueOrDefault).OfType<Leaseholder>())
            {
                outdone.NoteStrike();
                BenchIfDoubted(outdone);
            }
        }

        Return(worker, jobs);
    }

    private void Fail(BatchFailed failed)
    {
        if (Return(failed.Worker, failed.Jobs) is not { } batch)
        {
            return;
        }

        var worker = _workers[failed.Worker];
        if (failed.OutOfMemory && !batch.FailedBefore)
        {
            worker.NoteOutOfMemory();
        }

        if (worker.LacksMemory)
        {
            Forget(worker.Number, suspicious: false);
            _commands.Add(new SendAway(worker.Number));
        }
        else if (_open.ContainsKey(failed.Jobs))
        {
            CountFailure(worker, batch, failed.Hung);
        }
    }

    private void CountFailure(Leaseholder worker, OpenBatch batch, bool hung)
    {
        worker.NoteFailure();
        batch.IsSuspect |= hung;
        if (worker.IsDoubted)
        {
            BenchIfDoubted(worker);
            return;
        }

        batch.NoteFailure(worker.Number, isCredible: !worker.KeepsFailing);
        if (batch.IsToBlame(HasFailedEverywhere(batch)))
        {
            Blame(batch);
        }
    }

    // Halving finds the guilty job in a few rounds, and lets its neighbours through.
    private void Blame(OpenBatch batch)
    {
        Close(batch);
        var (first, count) = batch.Jobs;
        if (count == 1)
        {
            Store(new StoreFailure());
            return;
        }

        Open(new JobRange(first, count / 2), batch.IsSuspect);
        Open(JobRange.Between(first + (count / 2), batch.Jobs.End), batch.IsSuspect);
    }

    private void BenchIfDoubted(Leaseholder worker)
    {
        if (worker.IsDoubted && !worker.IsBenched(_now))
        {
            _commands.Add(new ReportBenched(worker.Number, worker.Bench(_now)));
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
            if (suspicious)
            {
                lease.Batch.NoteLoss();
            }

            Release(lease);
        }
    }

    private void Expire()
    {
        foreach (var worker in _workers.Values.ToList())
        {
            foreach (var lease in worker.Leases.Values.Where(lease => !lease.Expired && lease.Deadline <= _now))
            {
                Release(lease);
                lease.Batch.Expiries++;
                _commands.Add(new ReportOverdue(worker.Number, lease.Batch.Jobs));
            }

            if (worker.CanRejoin && worker.Leases.Values.Any(lease => lease.Dismissal <= _now))
            {
                Forget(worker.Number, suspicious: false);
                _commands.Add(new Dismiss(worker.Number));
            }
        }
    }

    private void DispatchAll()
    {
        if (_uncommitted >= MostUncommitted || (_backlog.Count == 0 && _unheld.Count == 0 && _heldOnce.Count == 0))
        {
            return;
        }

        foreach (var worker in _withRoom.Select(number => _workers[number]).Where(worker => !worker.IsBenched(_now)).ToList())
        {
            while (worker.HasRoom && NextFor(worker) is { } batch)
            {
                Grant(worker, batch);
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

        // Failing is quick, so such a worker would run through the backlog before others had shown whose fault it is.
        if (worker.KeepsFailing && _unheld.Count > 0)
        {
            return null;
        }

        if (_backlog.TryPop(out var range))
        {
            var jobs = firstBatchOf(range);
            if (jobs.End < range.End)
            {
                _backlog.Push(JobRange.Between(jobs.End, range.End));
            }

            return Open(jobs, _suspectFirst);
        }

        // At the end an idle thread races the oldest lease, so that one slow machine holds nobody up.
        return worker.HasIdleThread ? _heldOnce.FirstOrDefault(batch => Suits(batch, worker)) : null;
    }

    // A job that failed on one machine, perhaps for want of memory, tries the others before it tries that one again.
    private bool Suits(OpenBatch batch, Leaseholder worker)
    {
        var isWorthTrying = !batch.FailedOn.Contains(worker.Number) || HasFailedEverywhere(batch);
        return isWorthTrying && !worker.Leases.ContainsKey(batch.Jobs) && IsEquipped(worker, batch);
    }

    // Where no worker that is still to try it has a child process, a suspect batch runs without one.
    // At worst that loses a worker, which fails no job.
    private bool IsEquipped(Leaseholder worker, OpenBatch batch) =>
        !batch.NoChildOn.Contains(worker.Number)
        || Trusted().All(other => batch.NoChildOn.Contains(other.Number) || batch.FailedOn.Contains(other.Number));

    private bool HasFailedEverywhere(OpenBatch batch) => Trusted().All(worker => batch.FailedOn.Contains(worker.Number));

    private IEnumerable<Leaseholder> Trusted() => _workers.Values.Where(worker => !worker.IsDoubted && !worker.IsBenched(_now));

    private void Grant(Leaseholder worker, OpenBatch batch)
    {
        var lease = new Lease(batch, estimateOf(batch.Jobs), worker.Leases.Values, shortestLease, _now);
        worker.Leases.Add(batch.Jobs, lease);
        batch.LiveLeases++;
        Requeue(batch);
        _commands.Add(new Dispatch(worker.Number, batch.Jobs, batch.IsSuspect && !batch.NoChildOn.Contains(worker.Number), lease.Limit));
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

    private OpenBatch Open(JobRange jobs, bool isSuspect)
    {
        var batch = new OpenBatch(jobs, isSuspect);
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
