using System.Diagnostics;
using Akka.Actor;
using Empalign.Analysis.Planning;
using Empalign.Analysis.Summaries;
using Empalign.Coordinator.Aggregation;
using Empalign.Coordinator.Storage;
using Empalign.Protocol;

namespace Empalign.Coordinator.Scheduling;

/// <summary>What a coordinator starts from, and where it reports.</summary>
/// <param name="Backlog">Those still to do.</param>
/// <param name="Summary">That of the others.</param>
/// <param name="ShortestLease">The least time that a worker gets for a batch.</param>
/// <param name="ShowProgress">Takes the progress, several times a second.</param>
internal sealed record Coordination(
    RunPlan Plan, Backlog Backlog, RunningSummary Summary, TimeSpan ShortestLease, Action<string> Log, Action<RunProgress, RunningSummary> ShowProgress);

/// <summary>Does the <see cref="Scheduler"/>'s I/O, and hands it one stage at a time.</summary>
internal sealed class CoordinatorActor(Coordination run, IActorRef aggregator, TaskCompletionSource ended) : UntypedActor, IWithTimers
{
    /// <summary>The name of the worker in the coordinator's own process.</summary>
    public const string LocalWorkerName = "this machine";

    private const int MostThreads = 4096;
    private static readonly TimeSpan TickInterval = TimeSpan.FromMilliseconds(200);
    private static readonly TimeSpan LogInterval = TimeSpan.FromMinutes(5);

    private readonly Scheduler _scheduler = new(run.Plan.FirstBatchOf, run.Plan.Estimate, run.ShortestLease);
    private readonly Queue<Stage> _stagesToCome = new(run.Plan.Stages.Where(stage => run.Backlog.Within(stage.Jobs).JobCount > 0));
    private readonly WorkerRoster _roster = new();
    private readonly RateMeter _rate = new();
    private readonly Stopwatch _clock = Stopwatch.StartNew();
    private long _done = run.Plan.JobCount - run.Backlog.JobCount;
    private long _failed;
    private RunningSummary _summary = run.Summary;
    private StageInput? _stageInput;
    private bool _awaitingStage;
    private bool _suspectFirst = run.Backlog.SuspectFirst;
    private TimeSpan _lastLogged;
    private bool _concluding;
    private string? _whyLocalWorkerLeft;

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
                _summary = committed.Summary;
                Apply(new SchedulerEvent.Committed(committed.Batches));
                break;
            case StagePrepared prepared:
                Open(prepared.Stage, prepared.Input);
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
            Sender.Tell(Rejected.ForVersion($"empalign {enlist.Version}"));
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
            case ComputeFailed { Cause: FailureCause.BrokenWorker } failed:
                SendAway(worker, $"cannot load empalign's own code ({failed.Reason})", "Its files may have been moved or replaced.");
                Apply(new SchedulerEvent.WorkerLeft(worker.Number, Resigned: true));
                break;
            case ComputeFailed { Cause: FailureCause.NoChild } failed:
                run.Log($"Worker {worker.Name} cannot start a child process, and handed {failed.Jobs} back: {failed.Reason}");
                Apply(new SchedulerEvent.IsolationFailed(worker.Number, failed.Jobs));
                break;
            case ComputeFailed(var jobs, var reason, var cause):
                run.Log($"Worker {worker.Name} could not compute {jobs}: {reason}");
                var failure = new SchedulerEvent.BatchFailed(worker.Number, jobs, Hung: cause == FailureCause.Hang, OutOfMemory: cause == FailureCause.Memory);
                Apply(failure, message);
                break;
            case Resigned:
                Remove(worker, "was stopped, and handed its work back");
                Apply(new SchedulerEvent.WorkerLeft(worker.Number, Resigned: true));
                break;
        }
    }

    private void SendAway(EnlistedWorker worker, string fault, string advice)
    {
        var reason = $"This machine {fault}. {advice} That has failed no job.";
        _whyLocalWorkerLeft ??= worker.Name == LocalWorkerName ? reason : null;
        worker.Actor.Tell(new Rejected(reason));
        Remove(worker, $"{fault}, and was sent away");

        // A run that was meant to compute here too does not wait for workers that may never come.
        if (_whyLocalWorkerLeft is not null && !_roster.All.Any())
        {
            aggregator.Tell(new Interrupt(new IOException(_whyLocalWorkerLeft)));
        }
    }

    private void Apply(SchedulerEvent happened, Message? cause = null)
    {
        foreach (var command in _scheduler.Handle(happened, _clock.Elapsed))
        {
            switch (command, cause)
            {
                case (SchedulerCommand.Dispatch dispatch, _):
                    _roster[dispatch.Worker].Actor.Tell(new Compute(run.Plan.BatchOf(dispatch.Jobs, _stageInput), dispatch.Isolated, dispatch.Limit));
                    break;
                case (SchedulerCommand.StoreResults, Computed computed):
                    aggregator.Tell(new StoredBatch(computed.Jobs, computed.Results));
                    break;
                case (SchedulerCommand.StoreFailure, ComputeFailed failed):
                    _failed++;
                    run.Log($"Job {failed.Jobs.First} failed ({run.Plan.Describe(failed.Jobs.First)}): {failed.Reason}");
                    aggregator.Tell(new StoredBatch(failed.Jobs, ResultCodec.Encode([new JobResult.Failed(failed.Reason)]), Failed: true));
                    break;
                case (SchedulerCommand.ReportOverdue overdue, _):
                    run.Log($"Worker {_roster[overdue.Worker].Name} is late: its lease on {overdue.Jobs} ran out.");
                    break;
                case (SchedulerCommand.ReportBenched benched, _):
                    run.Log($"Worker {_roster[benched.Worker].Name} is benched for {benched.Rest.TotalMinutes} min: it fails what others can do.");
                    break;
                case (SchedulerCommand.SendAway away, _):
                    SendAway(_roster[away.Worker], "has too little memory for this run", "Give it more, or fewer --threads.");
                    break;
                case (SchedulerCommand.Dismiss dismiss, _):
                    Remove(_roster[dismiss.Worker], "was dismissed for not answering");
                    break;
            }
        }

        if (_scheduler.Finished && !_awaitingStage && !_concluding)
        {
            Advance();
        }
    }

    private void Advance()
    {
        _stageInput = null;
        if (!_stagesToCome.TryDequeue(out var stage))
        {
            Conclude();
        }
        else if (stage.Prepare is null)
        {
            Open(stage, null);
        }
        else
        {
            _awaitingStage = true;
            aggregator.Tell(new PrepareStage(stage));
        }
    }

    private void Open(Stage stage, StageInput? input)
    {
        var backlog = run.Backlog.Within(stage.Jobs) with { SuspectFirst = _suspectFirst };
        _stageInput = input;
        _awaitingStage = false;
        _suspectFirst = false;
        Apply(new SchedulerEvent.StageOpened(backlog));
    }

    private void Conclude()
    {
        _concluding = true;
        Timers.CancelAll();
        Report();
        run.Log($"All {_done} jobs are committed, after {_scheduler.Retries} retries.");
        aggregator.Tell(new Finish());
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
            [.. _roster.All.Select(worker => worker.ProgressAt(now))],
            _failed);
        run.ShowProgress(progress, _summary);
        aggregator.Tell(progress);
        if (now - _lastLogged > LogInterval)
        {
            _lastLogged = now;
            run.Log($"{_done} of {progress.Total} jobs done; {progress.JobsPerSecond:F0} a second on {progress.Workers.Count} worker(s); "
                + $"{progress.Retries} retries.");
        }
    }
}

/// <summary>One enlisted worker, as the coordinator reaches and reports it.</summary>
internal sealed record EnlistedWorker(int Number, IActorRef Actor, string Name, int Threads)
{
    public long JobsDone { get; set; }

    public DateTimeOffset LastContact { get; set; } = DateTimeOffset.UtcNow;

    public RateMeter Rate { get; } = new();

    public WorkerProgress ProgressAt(TimeSpan now) => new(Name, Threads, JobsDone, Rate.Read(JobsDone, now), LastContact);
}

/// <summary>The enlisted workers, by their actor and by the scheduler's number for them.</summary>
internal sealed class WorkerRoster
{
    private readonly SortedDictionary<int, EnlistedWorker> _byNumber = [];
    private readonly Dictionary<IActorRef, EnlistedWorker> _byActor = [];
    private int _lastNumber;

    public IEnumerable<EnlistedWorker> All => _byNumber.Values;

    public EnlistedWorker this[int number] => _byNumber[number];

    public EnlistedWorker? Find(IActorRef actor) => _byActor.GetValueOrDefault(actor);

    public EnlistedWorker Add(IActorRef actor, string name, int threads) =>
        _byActor[actor] = _byNumber[++_lastNumber] = new EnlistedWorker(_lastNumber, actor, name, threads);

    public void Remove(EnlistedWorker worker)
    {
        _byNumber.Remove(worker.Number);
        _byActor.Remove(worker.Actor);
    }
}

/// <summary>The recent rate of a growing count.</summary>
internal sealed class RateMeter
{
    private static readonly TimeSpan Window = TimeSpan.FromSeconds(30);

    private readonly Queue<(TimeSpan Time, long Count)> _readings = [];

    /// <summary>Takes a reading, and returns the growth per second over the last half minute.</summary>
    public double Read(long count, TimeSpan now)
    {
        _readings.Enqueue((now, count));
        while (now - _readings.Peek().Time > Window)
        {
            _readings.Dequeue();
        }

        var oldest = _readings.Peek();
        return now > oldest.Time ? (count - oldest.Count) / (now - oldest.Time).TotalSeconds : 0;
    }
}
