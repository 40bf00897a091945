using System.Globalization;
using Empalign.Analysis.Studies;

namespace Empalign.Coordinator.Storage;

/// <summary>Waits for another program that holds run.db or the tables.</summary>
/// <param name="warn">A run waits however long, and says so here now and then. With null, the wait ends in an error after two minutes.</param>
internal sealed class StoreWait(Action<string>? warn, TimeProvider clock, CancellationToken interruption)
{
    private static readonly TimeSpan BetweenReminders = TimeSpan.FromMinutes(10);
    private static readonly TimeSpan ReadersPatience = TimeSpan.FromMinutes(2);

    public static StoreWait OfReader { get; } = new(warn: null, TimeProvider.System, CancellationToken.None);

    /// <param name="succeeds">Tries once, and takes a moment to fail.</param>
    /// <param name="obstacle">Says who is in the way.</param>
    public void Until(Func<bool> succeeds, Func<string> obstacle)
    {
        var started = clock.GetTimestamp();
        var nextReminder = TimeSpan.Zero;
        while (!succeeds())
        {
            interruption.ThrowIfCancellationRequested();
            var waited = clock.GetElapsedTime(started);
            if (warn is null && waited > ReadersPatience)
            {
                throw new IOException($"{obstacle()} Close that, or let it finish, and try again.");
            }

            if (waited >= nextReminder)
            {
                nextReminder = waited + BetweenReminders;
                warn?.Invoke($"{obstacle()} The run waits until that lets go. What is committed is safe.");
            }
        }
    }
}

/// <summary>Names the other programs that have a file open. Only Linux tells, and only of the user's own processes on this machine.</summary>
internal static class FileUsers
{
    public static string Describe(string path)
    {
        var users = OperatingSystem.IsLinux() ? Find(path) : [];
        return users.Count > 0 ? Phrase.List(users) : "another program, such as a database viewer, an R session or a backup";
    }

    private static List<string> Find(string path)
    {
        // This process has the file open too, which gives its name with every link resolved.
        var name = Path.GetFileName(path);
        var own = OpenFilesOf(Environment.ProcessId).FindAll(file => Path.GetFileName(file) == name);
        return
        [
            .. from folder in Directory.EnumerateDirectories("/proc")
               let id = int.TryParse(Path.GetFileName(folder), CultureInfo.InvariantCulture, out var number) ? number : 0
               where id > 0 && id != Environment.ProcessId && OpenFilesOf(id).Exists(own.Contains)
               select $"{Disk.ReadOr(() => File.ReadAllText($"{folder}/comm").Trim(), "a program")} (process {id})",
        ];
    }

    // A process may be someone else's, or end while it is looked at.
    private static List<string> OpenFilesOf(int processId) =>
        Disk.ReadOr<List<string>>(() => [.. Directory.EnumerateFileSystemEntries($"/proc/{processId}/fd").Select(TargetOf).OfType<string>()], []);

    private static string? TargetOf(string link) => Disk.ReadOr(() => new FileInfo(link).LinkTarget, null);
}
