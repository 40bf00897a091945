using System.Diagnostics;
using Akka.Actor;
using Empalign.Analysis.Planning;
using Empalign.Coordinator.Aggregation;
using Empalign.Coordinator.Storage;
using Empalign.Protocol;

namespace Empalign.Coordinator.Scheduling;

/// <summary>What a coordinator starts from, and where it reports.</summary>
/// <param name="Plan">The run's jobs.</param>
/// <param name="Backlog">Those still to do.</param>
/// <param name="ShortestLease">The least time that a worker gets for a batch.</param>
/// <param name="Log">Takes a line for the run's log.</param>
/// <param name="Show">Takes the progress, several times a second.</param>
internal sealed record Coordination(RunPlan Plan, Backlog Backlog, TimeSpan ShortestLease, Action<string> Log, Action<RunProgress> Show);

/// <summary>Does the <see cref="Scheduler"/>'s I/O. When every job is committed, it asks the aggregator for the tables.</summary>
internal sealed class CoordinatorActor(Coordination run, IActorRef aggregator, TaskCompletionSource ended) : UntypedActor, IWithTimers
{
    /// <summary>The name of the worker in the coordinator's own process.</summary>
    public const string LocalWorkerName = "this machine";

    private const int MostThreads = 4096;
    private static readonly TimeSpan TickInterval = TimeSpan.FromMilliseconds(200);
    private static readonly TimeSpan LogInterval = TimeSpan.FromMinutes(5);

    private readonly Scheduler _scheduler = new(run.Backlog, run.Plan.FirstBatchOf, run.Plan.Estimate, run.ShortestLease);
    private readonly WorkerRoster _roster = new();
    private readonly RateMeter _rate = new();
    private readonly Stopwatch _clock = Stopwatch.StartNew();
    private long _done = run.Plan.JobCount - run.Backlog.JobCount;
    private TimeSpan _lastLogged;
    private bool _concluding;

    public ITimerScheduler Timers { get; set; } = null!;

    protected override void PreStart()
    {
        Timers.StartPeriodicTimer(nameof(SchedulerEvent.TimePassed), new SchedulerEvent.TimePassed(), TickInterval);
        Self.Tell(new SchedulerEvent.TimePassed());
    }

    protected override void OnReceive(object message)
    {
        switch (message)
        {
            case Enlist enlist:
                Admit(enlist);
                break;
            case Message fromWorker when _roster.Find(Sender) is { } worker:
                Hear(worker, fromWorker);
                break;
            case Terminated gone when _roster.Find(gone.ActorRef) is { } worker:
                Remove(worker, "was lost");
                Apply(new SchedulerEvent.WorkerLeft(worker.Number, Resigned: false));
                break;
            case BatchesCommitted committed:
                _done += committed.Jobs;
                Apply(new SchedulerEvent.Committed(committed.Batches));
                break;
            case SchedulerEvent.TimePassed tick:
                Report();
                Apply(tick);
                break;
        }
    }

    // A fault here leaves the schedule unknown, so the run stops; what was committed is resumed from.
    protected override void PreRestart(Exception reason, object message) => ended.TrySetException(reason);

    protected override void PostRestart(Exception reason) => Context.Stop(Self);

    private void Admit(Enlist enlist)
    {
        if (enlist.Version != ProgramVersion.Current)
        {
            run.Log($"Worker {enlist.Name} was refused: it runs version {enlist.Version}.");
            Sender.Tell(new Rejected(
                $"Wrong version: this worker is empalign {enlist.Version} and the coordinator is {ProgramVersion.Current}. Install the same version on every machine."));
        }
        else if (_concluding)
        {
            Sender.Tell(new RunFinished());
        }
        else if (_roster.Find(Sender) is null)
        {
            var worker = _roster.Add(Context.Watch(Sender), enlist.Name, Math.Clamp(enlist.Threads, 1, MostThreads));
            worker.Rate.Read(0, _clock.Elapsed);
            run.Log($"Worker {worker.Name} joined with {worker.Threads} thread(s).");
            Sender.Tell(new Welcomed());
            Apply(new SchedulerEvent.WorkerJoined(worker.Number, worker.Threads, CanRejoin: enlist.Name != LocalWorkerName));
        }
    }

    private void Hear(EnlistedWorker worker, Message message)
    {
        worker.LastContact = DateTimeOffset.UtcNow;
        switch (message)
        {
            case Computed computed:
                worker.JobsDone += computed.Jobs.Count;
                Apply(new SchedulerEvent.BatchComputed(worker.Number, computed.Jobs), message);
                break;
            case ComputeFailed failed:
                run.Log($"Worker {worker.Name} could not compute {failed.Jobs}: {failed.Reason}");
                Apply(new SchedulerEvent.BatchFailed(worker.Number, failed.Jobs), message);
                break;
            case Resigned:
                Remove(worker, "was stopped, and handed its work back");
                Apply(new SchedulerEvent.WorkerLeft(worker.Number, Resigned: true));
                break;
        }
    }

    private void Apply(SchedulerEvent happened, Message? cause = null)
    {
        foreach (var command in _scheduler.Handle(happened, _clock.Elapsed))
        {
            switch (command, cause)
            {
                case (SchedulerCommand.Dispatch dispatch, _):
                    _roster[dispatch.Worker].Actor.Tell(new Compute(run.Plan.BatchOf(dispatch.Jobs), dispatch.Isolated));
                    break;
                case (SchedulerCommand.StoreResults, Computed computed):
                    aggregator.Tell(new StoredBatch(computed.Jobs, computed.Results));
                    break;
                case (SchedulerCommand.StoreFailure, ComputeFailed failed):
                    run.Log($"Job {failed.Jobs.First} failed ({run.Plan.Describe(failed.Jobs.First)}): {failed.Reason}");
                    aggregator.Tell(new StoredBatch(failed.Jobs, ResultCodec.Encode([new JobResult.Failed(failed.Reason)]), Failed: true));
                    break;
                case (SchedulerCommand.ReportOverdue overdue, _):
                    run.Log($"Worker {_roster[overdue.Worker].Name} is late: its lease on {overdue.Jobs} ran out.");
                    break;
                case (SchedulerCommand.Dismiss dismiss, _):
                    Remove(_roster[dismiss.Worker], "was dismissed for not answering");
                    break;
            }
        }

        if (_scheduler.Finished && !_concluding)
        {
            Conclude();
        }
    }

    private void Conclude()
    {
        _concluding = true;
        Timers.CancelAll();
        Report();
        run.Log($"All {_done} jobs are committed, after {_scheduler.Retries} retries.");
        aggregator.Tell(new WriteTables());
        foreach (var worker in _roster.All.ToList())
        {
            _roster.Remove(worker);
            worker.Actor.Tell(new RunFinished());
        }
    }

    private void Remove(EnlistedWorker worker, string how)
    {
        run.Log($"Worker {worker.Name} {how}, after {worker.JobsDone} jobs.");
        _roster.Remove(worker);
        Context.Unwatch(worker.Actor).Tell(new Dismissed());
    }

    private void Report()
    {
        var now = _clock.Elapsed;
        var progress = new RunProgress(
            _done,
            run.Plan.JobCount,
            _scheduler.Retries,
            _rate.Read(_done, now),
            [.. _roster.All.Select(worker => new WorkerProgress(worker.Name, worker.Threads, worker.JobsDone, worker.Rate.Read(worker.JobsDone, now), worker.LastContact))]);
        run.Show(progress);
        aggregator.Tell(progress);
        if (now - _lastLogged > LogInterval)
        {
            _lastLogged = now;
            run.Log($"{_done} of {progress.Total} jobs done; {progress.JobsPerSecond:F0} a second on {progress.Workers.Count} worker(s); {progress.Retries} retries.");
        }
    }
}
