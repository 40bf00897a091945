namespace Empalign.Engine.Running;

/// <summary>Lets a run wait, however long, for a program that holds run.db, and says so now and then.</summary>
internal sealed class StoreWait(Action<string> warn, CancellationToken interruption)
{
    private static readonly TimeSpan BetweenReminders = TimeSpan.FromMinutes(10);

    private TimeSpan _lastWaited = TimeSpan.MaxValue;

    public void WhileHeld(string news, TimeSpan waited)
    {
        interruption.ThrowIfCancellationRequested();
        var isNewWait = waited <= _lastWaited;
        var isReminderDue = waited.Ticks / BetweenReminders.Ticks > _lastWaited.Ticks / BetweenReminders.Ticks;
        _lastWaited = waited;
        if (isNewWait || isReminderDue)
        {
            warn($"{news} The run waits until that lets go. What is committed is safe.");
        }
    }
}
