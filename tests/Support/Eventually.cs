using System.Diagnostics;

namespace Empalign.Tests.Support;

/// <summary>Waits on a condition. The limit only keeps a broken test from hanging.</summary>
internal static class Eventually
{
    public static readonly TimeSpan Limit = TimeSpan.FromMinutes(3);

    public static async Task True(Func<bool> condition, Func<string> otherwise = null)
    {
        var clock = Stopwatch.StartNew();
        while (!condition())
        {
            if (clock.Elapsed > Limit)
            {
                Assert.Fail(otherwise?.Invoke() ?? "The condition never held.");
            }

            // A long wait is looked at less often, since a look may open a store.
            await Task.Delay((int)Math.Clamp(clock.ElapsedMilliseconds / 10, 20, 100));
        }
    }
}
