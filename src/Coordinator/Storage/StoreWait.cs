namespace Empalign.Coordinator.Storage;

/// <summary>Lets a run wait, however long, for a program that holds run.db or the tables, and says so now and then.</summary>
internal sealed class StoreWait(Action<string> warn, CancellationToken interruption)
{
    private static readonly TimeSpan BetweenReminders = TimeSpan.FromMinutes(10);

    private TimeSpan _nextReminder;

    public void WhileHeld(string news, TimeSpan waited)
    {
        interruption.ThrowIfCancellationRequested();
        var isNewWait = waited == TimeSpan.Zero;
        if (isNewWait || waited >= _nextReminder)
        {
            _nextReminder = waited + BetweenReminders;
            warn($"{news} The run waits until that lets go. What is committed is safe.");
        }
    }
}
