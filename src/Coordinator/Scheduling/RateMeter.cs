namespace Empalign.Coordinator.Scheduling;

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
