using System.ComponentModel;
using System.Diagnostics;
using System.Globalization;

namespace Empalign.Coordinator.Storage;

/// <summary>The process that a <see cref="FolderClaim"/> names.</summary>
/// <param name="Machine">Its host's name.</param>
/// <param name="Boot">On Linux, tells apart hosts that have one name, such as localhost.</param>
/// <param name="ProcessId">Its id there.</param>
/// <param name="StartedSeconds">When it started, in Unix time, since ids are used again.</param>
/// <param name="Folder">The folder as it knows it. A copy of a live folder has its claim, but another path.</param>
internal sealed record Claimant(string Machine, string Boot, int ProcessId, long StartedSeconds, string Folder)
{
    // A start time is worked out from the clock, and is rounded.
    private const int SameStartSeconds = 2;

    private static readonly string ThisBoot = ReadBoot();

    public bool IsOnThisMachine => Machine == Environment.MachineName && Boot == ThisBoot;

    /// <summary>Whether it has this process's id, as the first process of every container does.</summary>
    public bool MayBeThisProcess => IsOnThisMachine && ProcessId == Environment.ProcessId;

    /// <summary>Whether it is seen to run on this machine. One that has died but is not yet reaped has no memory.</summary>
    public bool RunsHere
    {
        get
        {
            try
            {
                using var process = Process.GetProcessById(ProcessId);
                return IsOnThisMachine && Math.Abs(StartOf(process) - StartedSeconds) < SameStartSeconds && process.WorkingSet64 > 0;
            }
            catch (Exception error) when (error is ArgumentException or InvalidOperationException or Win32Exception)
            {
                return false;
            }
        }
    }

    public static Claimant ThisProcess(string folder)
    {
        using var process = Process.GetCurrentProcess();
        return new Claimant(Environment.MachineName, ThisBoot, process.Id, StartOf(process), FullPath(folder));
    }

    /// <summary>Null for a claim that is damaged, or not yet written.</summary>
    public static Claimant? Parse(string text)
    {
        if (text.Split('\n') is not [var machine, var boot, var id, var started, var folder, ..])
        {
            return null;
        }

        return int.TryParse(id, CultureInfo.InvariantCulture, out var processId) && long.TryParse(started, CultureInfo.InvariantCulture, out var seconds)
            ? new Claimant(machine, boot, processId, seconds, folder)
            : null;
    }

    public bool Claims(string folder) => Folder == FullPath(folder);

    public string ToLines() => string.Create(CultureInfo.InvariantCulture, $"{Machine}\n{Boot}\n{ProcessId}\n{StartedSeconds}\n{Folder}\n");

    private static string FullPath(string folder) => Path.TrimEndingDirectorySeparator(Path.GetFullPath(folder)).Replace('\n', ' ');

    private static string ReadBoot()
    {
        try
        {
            return OperatingSystem.IsLinux() ? File.ReadAllText("/proc/sys/kernel/random/boot_id").Trim() : "";
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return "";
        }
    }

    private static long StartOf(Process process) => new DateTimeOffset(process.StartTime).ToUnixTimeSeconds();
}
