using Empalign.Analysis.Planning;

namespace Empalign.Coordinator.Scheduling;

/// <summary>A worker, what it holds, and how far it can be trusted.</summary>
internal sealed class Leaseholder(int number, int threads, bool canRejoin)
{
    private const int FailuresBeforeCaution = 3;
    private const int StrikesBeforeDoubt = 3;
    private const int MostDoublings = 6;
    private static readonly TimeSpan FirstRest = TimeSpan.FromMinutes(1);

    private int _failuresInARow;
    private int _strikes;
    private int _benchings;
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

    public bool IsBenched(TimeSpan now) => now < _benchedUntil;

    public void NoteSuccess() => (_failuresInARow, _strikes) = (0, 0);

    public void NoteFailure() => _failuresInARow++;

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
