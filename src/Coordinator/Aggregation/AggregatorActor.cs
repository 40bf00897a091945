using System.Diagnostics;
using Akka.Actor;
using Empalign.Analysis.Planning;
using Empalign.Analysis.Summaries;
using Empalign.Coordinator.Storage;
using Empalign.Protocol;

namespace Empalign.Coordinator.Aggregation;

/// <summary>The answer to stored batches, once their transaction is on disk. The summary has every result committed so far.</summary>
internal sealed record BatchesCommitted(int Batches, long Jobs, RunningSummary Summary);

/// <summary>Make a stage's input from the results before it, unless it is stored already.</summary>
internal sealed record PrepareStage(Stage Stage);

/// <summary>The answer to <see cref="PrepareStage"/>, once the input is on disk.</summary>
internal sealed record StagePrepared(Stage Stage, StageInput Input);

/// <summary>Every job is committed: end the run.</summary>
internal sealed record Finish;

/// <summary>Commit what has arrived, and end the run unfinished: with this fault, or else as cancelled.</summary>
internal sealed record Interrupt(Exception? Fault = null);

/// <summary>
/// The one writer of run.db, on a thread of its own. It commits results in groups, folds them into the running summary,
/// and between two stages makes the second's input from the first's results.
/// </summary>
internal sealed class AggregatorActor(RunPlan plan, RunStore store, RunningSummary summary, TaskCompletionSource ended, CancellationToken interruption)
    : UntypedActor, IWithTimers
{
    // Pauses between transactions spare the disk and let `status` read.
    private static readonly TimeSpan BetweenCommits = TimeSpan.FromMilliseconds(50);
    private static readonly TimeSpan BetweenProgressWrites = TimeSpan.FromSeconds(1);

    private readonly List<StoredBatch> _arrived = [];
    private readonly Stopwatch _sinceCommit = Stopwatch.StartNew();
    private IActorRef _coordinator = ActorRefs.Nobody;
    private RunningSummary _summary = summary;
    private RunProgress? _progress;

    public ITimerScheduler Timers { get; set; } = null!;

    public static Props Props(RunPlan plan, RunStore store, RunningSummary summary, TaskCompletionSource ended, CancellationToken interruption) =>
        Akka.Actor.Props.Create<AggregatorActor>(plan, store, summary, ended, interruption).WithDispatcher(LocalSystem.OwnThread);

    protected override void OnReceive(object message)
    {
        // Once the run has ended, the store is no longer ours.
        if (ended.Task.IsCompleted)
        {
            return;
        }

        try
        {
            Handle(message);
        }
        catch (Exception error)
        {
            ended.TrySetException(error);
        }
    }

    private void Handle(object message)
    {
        switch (message)
        {
            case StoredBatch batch:
                _coordinator = Sender;
                _arrived.Add(batch);
                if (_arrived.Count == 1)
                {
                    ScheduleCommit();
                }

                break;
            case RunProgress progress:
                _progress = progress;
                if (_sinceCommit.Elapsed > BetweenProgressWrites)
                {
                    Commit();
                }

                break;
            case CommitNow:
                Commit();
                break;
            case Interrupt interrupt:
                Commit();
                _ = interrupt.Fault is null ? ended.TrySetCanceled() : ended.TrySetException(interrupt.Fault);
                break;
            case PrepareStage({ Prepare: { } prepare } stage):
                var input = store.StageInputs.Find(stage) ?? store.StageInputs.Add(stage, prepare(store.Results.Read, interruption));
                Sender.Tell(new StagePrepared(stage, input));
                break;
            case Finish:
                Commit();
                if (store.Status.Failed > 0 || plan.Definition.Study.HasSessions)
                {
                    store.Refold(plan);
                }

                ended.TrySetResult();
                break;
        }
    }

    private void ScheduleCommit()
    {
        var wait = BetweenCommits - _sinceCommit.Elapsed;
        if (wait > TimeSpan.Zero)
        {
            Timers.StartSingleTimer(nameof(CommitNow), new CommitNow(), wait);
        }
        else
        {
            Self.Tell(new CommitNow());
        }
    }

    private void Commit()
    {
        store.Commit(_arrived, _progress, Fold);
        _sinceCommit.Restart();
        if (_arrived.Count > 0)
        {
            _coordinator.Tell(new BatchesCommitted(_arrived.Count, _arrived.Sum(batch => batch.Jobs.Count), _summary));
            _arrived.Clear();
        }
    }

    private (RunningSummary Summary, IEnumerable<string> Stimuli) Fold(List<StoredBatch> batches)
    {
        var changed = new HashSet<string>();
        foreach (var (jobs, results, _) in batches)
        {
            var stimulus = plan.StimulusOf(jobs.First);
            _summary = _summary.With(stimulus, jobs.First, ResultCodec.Decode(results));
            changed.Add(stimulus.Name);
        }

        return (_summary, changed);
    }

    private sealed record CommitNow;
}
