using Empalign.Analysis.Planning;
using Empalign.Coordinator.Scheduling;
using Empalign.Coordinator.Storage;
using static Empalign.Coordinator.Scheduling.SchedulerCommand;
using static Empalign.Coordinator.Scheduling.SchedulerEvent;

namespace Empalign.Pipeline.Tests.Coordinator.Scheduling;

/// <summary>
/// A scheduler among simulated workers and a simulated disk, in simulated time. Workers die, resign, stall, hang and repeat
/// themselves, some cannot start a child process, and some fail sound jobs.
/// Some jobs throw, some kill and some hang; and the coordinator itself restarts from what the disk has committed.
/// </summary>
internal sealed class SimulatedCluster(int seed, int workerCount, int jobCount)
{
    private const double TickSeconds = 2;
    private const double GiveUpSeconds = 1e6;

    private readonly Random _random = new(seed);
    private readonly PriorityQueue<Action, (double Time, long Order)> _agenda = new();
    private readonly Dictionary<int, (int Threads, HashSet<JobRange> Held)> _alive = [];
    private readonly HashSet<int> _soundEnlisted = [];
    private readonly List<(JobRange Jobs, bool Failed)> _uncommitted = [];
    private Scheduler _scheduler;
    private double _now;
    private long _order;
    private int _lastWorker, _faultsLeft, _batchSize;

    public HashSet<long> Throwing { get; } = [];

    public HashSet<long> Deadly { get; } = [];

    public HashSet<long> Hanging { get; } = [];

    public int[] Commits { get; } = new int[jobCount];

    public HashSet<long> Failed { get; } = [];

    public void Run()
    {
        _batchSize = _random.Next(1, 12);
        _faultsLeft = _random.Next(40 + workerCount);
        Throwing.UnionWith(Enumerable.Range(0, _random.Next(3)).Select(_ => _random.NextInt64(jobCount)));
        Deadly.UnionWith(Enumerable.Range(0, _random.Next(3)).Select(_ => _random.NextInt64(jobCount)));
        Hanging.UnionWith(Enumerable.Range(0, _random.Next(2)).Select(_ => _random.NextInt64(jobCount)));
        Restart();
        var neverEnds = $"The run with seed {seed} does not end.";
        while (!_scheduler.Finished)
        {
            _agenda.TryDequeue(out var action, out var when);
            _now = when.Time;
            Assert.True(_now < GiveUpSeconds, neverEnds);
            action();
        }
    }

    private void Restart()
    {
        _agenda.Clear();
        _alive.Clear();
        _soundEnlisted.Clear();
        _uncommitted.Clear();
        var missing = new List<JobRange>();
        foreach (var job in Enumerable.Range(0, jobCount).Where(job => Commits[job] == 0))
        {
            if (missing.Count > 0 && missing[^1].End == job)
            {
                missing[^1] = missing[^1] with { Count = missing[^1].Count + 1 };
            }
            else
            {
                missing.Add(new JobRange(job, 1));
            }
        }

        _scheduler = new Scheduler(range => range with { Count = Math.Min(_batchSize, range.Count) }, _ => TimeSpan.FromSeconds(0.1), TimeSpan.FromSeconds(5));
        _scheduler.Handle(new SchedulerEvent.StageOpened(new Backlog(missing, [])), TimeSpan.Zero);
        for (var i = 0; i < workerCount; i++)
        {
            After(_random.NextDouble(), Join);
        }

        Tick();
    }

    private void Tick()
    {
        if (Fault(0.05))
        {
            After(_random.NextDouble(), Restart);
        }

        After(TickSeconds, Tick);
        Tell(new TimePassed());
    }

    private void Join()
    {
        var threads = _random.Next(1, 4);
        _alive.Add(++_lastWorker, (threads, []));
        _soundEnlisted.UnionWith(IsFaulty(_lastWorker) ? [] : [_lastWorker]);
        Tell(new WorkerJoined(_lastWorker, threads));
    }

    private void Leave(int worker, bool resigned)
    {
        _soundEnlisted.Remove(worker);
        if (_alive.Remove(worker))
        {
            After(_random.NextDouble() * 3, () => Tell(new WorkerLeft(worker, resigned)));
            After(_random.NextDouble() * 10, Join);
        }
    }

    private void Tell(SchedulerEvent happened)
    {
        foreach (var command in _scheduler.Handle(happened, TimeSpan.FromSeconds(_now)))
        {
            switch (command, happened)
            {
                case (Dispatch dispatch, _):
                    Assert.True(_uncommitted.Count < Scheduler.MostUncommitted);
                    Work(dispatch);
                    break;
                case (StoreResults, BatchComputed computed):
                    Store(computed.Jobs, failed: false);
                    break;
                case (StoreFailure, BatchFailed failed):
                    Store(failed.Jobs, failed: true);
                    break;
                case (Dismiss dismiss, _):
                    Leave(dismiss.Worker, resigned: false);
                    break;
                default:
                    Assert.True(command is ReportOverdue or ReportBenched);
                    break;
            }
        }
    }

    private void Work(Dispatch dispatch)
    {
        var (worker, jobs, isolated, limit) = dispatch;
        if (!_alive.TryGetValue(worker, out var state))
        {
            return;
        }

        Assert.True(state.Held.Add(jobs) && state.Held.Count <= (2 * state.Threads) + 1);
        bool Has(HashSet<long> bad) => bad.Any(job => job >= jobs.First && job < jobs.End);
        var seconds = Fault(0.05) ? _random.NextDouble() * 40 : _random.NextDouble() * 0.3;
        var hasNoChild = worker % 5 == 0;
        if (isolated && hasNoChild)
        {
            After(seconds, () => Answer(new IsolationFailed(worker, jobs)));
        }
        else if ((Has(Deadly) && !isolated) || Fault(0.1))
        {
            After(seconds, () => Leave(worker, resigned: Fault(0.3)));
        }
        else if (!Fault(0.02))
        {
            // The answer is delivered even if its worker has been given up for lost by then, and sometimes twice.
            After(Has(Hanging) ? limit.TotalSeconds : seconds, () =>
            {
                // With no sound worker to compare it with, nothing could tell a machine's fault from a job's.
                var fails = Has(Throwing) || Has(Deadly) || Has(Hanging) || (IsFaulty(worker) && _soundEnlisted.Count > 0);
                SchedulerEvent answer = fails ? new BatchFailed(worker, jobs, Has(Hanging)) : new BatchComputed(worker, jobs);
                Answer(answer);
                if (answer is BatchComputed && Fault(0.05))
                {
                    After(_random.NextDouble() * 20, () => Tell(answer));
                }
            });
        }

        void Answer(SchedulerEvent answer)
        {
            state.Held.Remove(jobs);
            Tell(answer);
        }
    }

    private void Store(JobRange jobs, bool failed)
    {
        _uncommitted.Add((jobs, failed));
        if (_uncommitted.Count == 1)
        {
            After(Fault(0.1) ? _random.NextDouble() * 30 : 0.05, Commit);
        }
    }

    private void Commit()
    {
        foreach (var (jobs, failed) in _uncommitted)
        {
            for (var job = jobs.First; job < jobs.End; job++)
            {
                Commits[job]++;
                Failed.UnionWith(failed ? [job] : []);
            }
        }

        var count = _uncommitted.Count;
        _uncommitted.Clear();
        Tell(new Committed(count));
    }

    private static bool IsFaulty(int worker) => worker % 7 == 3;

    private bool Fault(double chance) => _random.NextDouble() < chance && _faultsLeft-- > 0;

    private void After(double seconds, Action action) => _agenda.Enqueue(action, (_now + seconds, _order++));
}
