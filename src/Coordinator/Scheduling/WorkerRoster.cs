using Akka.Actor;
using Empalign.Coordinator.Storage;

namespace Empalign.Coordinator.Scheduling;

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
