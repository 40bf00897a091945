using System.ComponentModel;
using System.Diagnostics;
using System.Globalization;
using System.Text;
using Empalign.Analysis.Studies;

namespace Empalign.Coordinator.Storage;

/// <summary>
/// run.owner: names the process that writes a folder, and changes every second while that lives. It needs no file locks, and no clock
/// that two machines share. A claim that a crash left behind is taken over after watching it, or at once where the lock settles the matter.
/// </summary>
internal sealed class FolderClaim : IDisposable
{
    private const string FileName = "run.owner";
    private const int LooksBeforeTakeover = 32;
    private static readonly TimeSpan BetweenLooks = TimeSpan.FromMilliseconds(250);
    private static readonly TimeSpan BetweenBeats = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan SeemsLiveFor = TimeSpan.FromSeconds(15);

    private readonly ManualResetEventSlim _released = new();
    private readonly string _folder;
    private readonly string _lines;
    private readonly Thread _heartbeat;
    private volatile bool _isLost;

    private FolderClaim(string folder)
    {
        (_folder, _lines) = (folder, Claimant.ThisProcess(folder).ToLines());
        Write(beat: 0);
        _heartbeat = new Thread(Beat) { IsBackground = true, Name = FileName };
        _heartbeat.Start();
    }

    /// <summary>Whether another process had taken the folder at the last look, as it may while this one is suspended.</summary>
    public bool IsLost => _isLost;

    /// <param name="folder">An output folder that exists.</param>
    /// <param name="holdsLock">Whether this process has a lock that keeps the rest of this machine out.</param>
    /// <param name="pause">Waits between two looks at an earlier claim.</param>
    /// <exception cref="RefusalException">A live process has claimed it.</exception>
    public static FolderClaim Take(string folder, bool holdsLock, Action<TimeSpan>? pause = null)
    {
        if (Read(folder) is { } earlier)
        {
            if (IsLive(folder, earlier, holdsLock, pause ?? Thread.Sleep))
            {
                throw Refusal(folder);
            }

            // Another that was watching it may have put its own there.
            if (Read(folder) == earlier)
            {
                File.Delete(PathIn(folder));
            }
        }

        try
        {
            // Of two that start together, only one creates the file.
            File.OpenHandle(PathIn(folder), FileMode.CreateNew, FileAccess.Write, FileShare.ReadWrite | FileShare.Delete).Dispose();
        }
        catch (IOException) when (File.Exists(PathIn(folder)))
        {
            throw Refusal(folder);
        }

        return new FolderClaim(Path.GetFullPath(folder));
    }

    /// <summary>Whether another process seems to write the folder. It is a guess that takes no time, and trusts the clocks.</summary>
    public static bool SeemsLive(string folder) => Find(folder) switch
    {
        null or { MayBeThisProcess: true } => false,
        { IsOnThisMachine: true } here => here.RunsHere && here.Claims(folder),
        _ => DateTime.UtcNow - File.GetLastWriteTimeUtc(PathIn(folder)) < SeemsLiveFor,
    };

    /// <summary>Brings <see cref="IsLost"/> up to date, as each beat does, and returns it.</summary>
    public bool Refresh()
    {
        if (IsGoneOrAnothers())
        {
            _isLost = true;
        }

        return _isLost;
    }

    public void Dispose()
    {
        _released.Set();
        _heartbeat.Join();
        _released.Dispose();
        if (!IsGoneOrAnothers())
        {
            Disk.Try(() => File.Delete(PathIn(_folder)));
        }
    }

    private static bool IsLive(string folder, string text, bool holdsLock, Action<TimeSpan> pause)
    {
        var isOfThisMachine = Claimant.Parse(text) is { IsOnThisMachine: true };

        // A process that is suspended does not beat, and its run.lock may have been removed, but here it can be seen.
        if (isOfThisMachine && SeemsLive(folder))
        {
            return true;
        }

        // Without the lock, one that cannot be seen may be in another container.
        if (isOfThisMachine && holdsLock)
        {
            return false;
        }

        for (var look = 0; look < LooksBeforeTakeover && File.Exists(PathIn(folder)); look++)
        {
            pause(BetweenLooks);
            if (Read(folder) is { } now && now != text)
            {
                return true;
            }
        }

        return false;
    }

    private static RefusalException Refusal(string folder)
    {
        var who = Find(folder) is { } claimant ? $", as process {claimant.ProcessId} on {claimant.Machine}" : "";
        return new RefusalException(
            $"Another empalign is already running in {folder}{who}, although file locks there do not show it. Wait for it, or choose another --out.");
    }

    private static string PathIn(string folder) => Path.Join(folder, FileName);

    private static Claimant? Find(string folder) => Read(folder) is { } text ? Claimant.Parse(text) : null;

    private static string? Read(string folder) => Disk.ReadOr<string?>(() => ReadOrThrow(folder), null);

    // Opening a file anew is what makes NFS fetch another machine's changes, and closing it is what sends ours.
    private static string ReadOrThrow(string folder)
    {
        using var reader = new StreamReader(File.Open(PathIn(folder), FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete));
        return reader.ReadToEnd();
    }

    private void Beat()
    {
        for (var beat = 1L; !_released.Wait(BetweenBeats) && !Refresh(); beat++)
        {
            Write(beat);
        }
    }

    // One that took the folder and has ended since leaves no claim.
    private bool IsGoneOrAnothers()
    {
        try
        {
            return Claimant.Parse(ReadOrThrow(_folder)) is { } claimant && claimant.ToLines() != _lines;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return error is FileNotFoundException;
        }
    }

    private void Write(long beat) => Disk.Try(() =>
    {
        using var file = File.Open(PathIn(_folder), FileMode.Open, FileAccess.Write, FileShare.ReadWrite | FileShare.Delete);
        file.Write(Encoding.UTF8.GetBytes($"{_lines}{beat}\n"));
    });
}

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

    private static readonly string ThisBoot =
        OperatingSystem.IsLinux() ? Disk.ReadOr(() => File.ReadAllText("/proc/sys/kernel/random/boot_id").Trim(), "") : "";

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

    private static long StartOf(Process process) => new DateTimeOffset(process.StartTime).ToUnixTimeSeconds();
}
