using Empalign.Coordinator.Storage;

namespace Empalign.Pipeline.Tests.Coordinator.Storage;

public class StoreWaitTests
{
    private readonly SetClock _clock = new();

    [Fact]
    public void Each_wait_is_announced_once_and_again_every_ten_minutes()
    {
        List<string> told = [];
        var wait = new StoreWait(told.Add, _clock, CancellationToken.None);

        FailAt(wait, ("a", 0));
        FailAt(wait, ("b", 0), ("b", 2), ("b", 599), ("c", 601), ("c", 603));
        FailAt(wait, ("d", 0));

        Assert.Equal("abcd", string.Concat(told.Select(warning => warning[0])));
    }

    [Fact]
    public void A_reader_gives_up_after_two_minutes_and_names_who_is_in_the_way()
    {
        var wait = new StoreWait(warn: null, _clock, CancellationToken.None);

        FailAt(wait, ("R", 2), ("R", 120));

        Assert.StartsWith("Excel Close that", Assert.Throws<IOException>(() => FailAt(wait, ("R", 2), ("Excel", 121))).Message);
    }

    /// <summary>Waits through these failed tries, after which one succeeds.</summary>
    private void FailAt(StoreWait wait, params (string Who, int Seconds)[] failures)
    {
        var next = -1;
        _clock.Seconds = 0;
        wait.Until(
            () =>
            {
                _clock.Seconds = failures.ElementAtOrDefault(++next).Seconds;
                return next == failures.Length;
            },
            () => failures[next].Who);
    }

    private sealed class SetClock : TimeProvider
    {
        public int Seconds { get; set; }

        public override long TimestampFrequency => 1;

        public override long GetTimestamp() => Seconds;
    }
}
