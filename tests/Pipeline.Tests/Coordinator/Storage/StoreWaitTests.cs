using Empalign.Coordinator.Storage;

namespace Empalign.Pipeline.Tests.Coordinator.Storage;

public class StoreWaitTests
{
    [Fact]
    public void Each_wait_is_announced_once_and_again_every_ten_minutes()
    {
        List<string> told = [];
        var wait = new StoreWait(told.Add, CancellationToken.None);
        (string Who, int Seconds)[] calls = [("a", 0), ("b", 0), ("b", 2), ("b", 599), ("c", 601), ("c", 603), ("d", 0)];

        Array.ForEach(calls, call => wait.WhileHeld(call.Who, TimeSpan.FromSeconds(call.Seconds)));

        Assert.Equal("abcd", string.Concat(told.Select(warning => warning[0])));
    }
}
