using System.Diagnostics;
using Akka.Actor;
using Empalign.Coordinator.Storage;
using Empalign.Protocol;

namespace Empalign.Coordinator.Aggregation;

/// <summary>The answer to <see cref="StoredBatch"/>es, once their transaction is on disk.</summary>
internal sealed record BatchesCommitted(int Batches, long Jobs);

internal sealed record WriteTables;

/// <summary>Commit what has arrived, and end the run unfinished.</summary>
internal sealed record Interrupt;

/// <summary>The one writer of run.db. It commits results in groups, on a thread of its own, and at the end computes the tables.</summary>
internal sealed class AggregatorActor(RunStore store, Action writeTables, TaskCompletionSource ended) : UntypedActor, IWithTimers
{
    // Pauses between transactions spare the disk and let `status` read.
    private static readonly TimeSpan BetweenCommits = TimeSpan.FromMilliseconds(50);
    private static readonly TimeSpan BetweenProgressWrites = TimeSpan.FromSeconds(1);

    private readonly List<StoredBatch> _arrived = [];
    private readonly Stopwatch _sinceCommit = Stopwatch.StartNew();
    private IActorRef _coordinator = ActorRefs.Nobody;
    private RunProgress? _progress;

    public ITimerScheduler Timers { get; set; } = null!;

    public static Props Props(RunStore store, Action writeTables, TaskCompletionSource ended) =>
        Akka.Actor.Props.Create<AggregatorActor>(store, writeTables, ended).WithDispatcher(LocalSystem.OwnThread);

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
            case Interrupt:
                Commit();
                ended.TrySetCanceled();
                break;
            case WriteTables:
                Commit();
                writeTables();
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
        store.Commit(_arrived, _progress);
        _sinceCommit.Restart();
        if (_arrived.Count > 0)
        {
            _coordinator.Tell(new BatchesCommitted(_arrived.Count, _arrived.Sum(batch => batch.Jobs.Count)));
            _arrived.Clear();
        }
    }

    private sealed record CommitNow;
}
