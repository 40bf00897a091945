using Empalign.Analysis.Planning;
using Empalign.Analysis.Studies;
using Microsoft.Data.Sqlite;

namespace Empalign.Coordinator.Storage;

/// <summary>An output folder, locked for one coordinator.</summary>
internal sealed class RunFolder : IDisposable
{
    private const string StoreName = "run.db";
    private const string JournalName = "run.db-journal";
    private const string BeforeRetryName = "run.before-retry.db";
    private const string LogName = "run.log";
    private const string PartialName = "empalign.partial";

    private static readonly string[] OwnNames = [PartialName, BeforeRetryName, LogName, StoreName, JournalName];

    private readonly FolderLock _lock;

    private RunFolder(string path, FolderLock held) => (Path, _lock) = (path, held);

    public string Path { get; }

    public string LogPath => PathOf(LogName);

    public bool LocksWork => _lock.Works;

    public bool HasRun => File.Exists(PathOf(StoreName));

    /// <summary>How to wait while another program keeps this folder's store or tables from being used.</summary>
    public StoreWait Wait { get; set; } = StoreWait.OfReader;

    /// <exception cref="RefusalException">The folder cannot be made, or another run has it.</exception>
    public static RunFolder Lock(string path) => new(path, FolderLock.Take(path));

    /// <summary>Takes the right to write a folder's tables: with the whole folder, or alone while failed jobs are being retried there.</summary>
    /// <exception cref="RefusalException">Another run has the folder, and is no retry or is writing the tables.</exception>
    public static RunFolder LockForReport(string path)
    {
        var isRetry = File.Exists(System.IO.Path.Join(path, BeforeRetryName));
        var borrowed = isRetry ? FolderLock.TryBorrowTables(path) : null;
        return new RunFolder(path, borrowed ?? FolderLock.Take(path));
    }

    /// <summary>Opens the run in a folder without locking it.</summary>
    public static RunStore OpenStore(string path)
    {
        // Where locks do not work, SQLite would take a live coordinator's journal for a crash's, and undo its transaction.
        return Open(path, FolderClaim.SeemsLive(path) ? SqliteOpenMode.ReadOnly : SqliteOpenMode.ReadWrite, StoreWait.OfReader);
    }

    /// <summary>As <see cref="OpenStore"/>, but while failed jobs are being retried it gives the run as it stood before.</summary>
    public static RunStore OpenLastFinished(string path)
    {
        var store = OpenStore(path);
        var copy = System.IO.Path.Join(path, BeforeRetryName);
        if (!File.Exists(copy) || store.Status.IsComplete)
        {
            return store;
        }

        // A version that knows of no copy may have put another run beside it.
        var before = RunStore.Open(copy, SqliteOpenMode.ReadOnly);
        var isSameRun = Differences(before, store.ReadDefinition()).Count == 0;
        (isSameRun ? store : before).Dispose();
        return isSameRun ? before : store;
    }

    /// <summary>A run that analysed no pair ends with advice, and following that must not need an overwrite.</summary>
    public bool HoldsOtherEmptyRun(RunPlan plan)
    {
        if (!HasRun)
        {
            return false;
        }

        using var store = OpenForWriting();
        var isComplete = store.Status is { IsComplete: true, Failed: 0 } && store.Format == RunStore.LatestFormat;
        var isEmpty = isComplete && store.ReadSummary().Rows(excludeNegative: false).All(row => row.Count == 0);
        return isEmpty && Differences(store, plan.Definition).Count > 0;
    }

    /// <exception cref="RefusalException">The stored run is not this one.</exception>
    public void RefuseOtherRun(RunPlan plan)
    {
        using var store = OpenForWriting();
        if (Differences(store, plan.Definition) is [_, ..] differences)
        {
            throw new RefusalException(
                $"{Path} holds a run with other input or options:\n  {string.Join("\n  ", differences)}\n"
                + "Repeat the earlier command to carry on, choose another --out, or add --overwrite to discard that run.");
        }
    }

    /// <summary>The paths of whatever has the name of the store or the log, but was not written by empalign.</summary>
    public List<string> UsersFiles()
    {
        var hasUsersStore = IsUsers(StoreName, RunStore.HasOwnHeader);
        (string Name, bool IsUsers)[] files =
        [
            (StoreName, hasUsersStore),
            (JournalName, hasUsersStore && File.Exists(PathOf(JournalName))),
            (BeforeRetryName, IsUsers(BeforeRetryName, RunStore.HasOwnHeader)),
            (LogName, IsUsers(LogName, RunLog.HasOwnLines)),
        ];
        return [.. files.Where(file => file.IsUsers).Select(file => PathOf(file.Name))];
    }

    /// <summary>Removes the store and the log. The caller has moved the <see cref="UsersFiles"/> away.</summary>
    public void DiscardRun() => Array.ForEach(OwnNames, name => File.Delete(PathOf(name)));

    public RunStore Create(RunPlan plan, RunNotes notes)
    {
        File.Delete(PathOf(JournalName));
        WriteWhole(StoreName, partial => RunStore.Create(partial, plan, notes));
        return OpenForWriting();
    }

    /// <summary>Opens the stored run, which must be this one, to carry it on.</summary>
    public RunStore Resume(RunPlan plan, RunNotes notes)
    {
        using (var store = OpenForWriting())
        {
            if (store.Status is { IsComplete: true, Failed: > 0 })
            {
                WriteWhole(BeforeRetryName, store.CopyTo);
            }

            store.Migrate(plan);
            store.Notes = notes;
        }

        return OpenForWriting();
    }

    /// <exception cref="RefusalException">An input file has the path of one of these outputs, or of the run's own files.</exception>
    public void RefuseToReplaceInput(RunNotes notes, IEnumerable<string> outputNames)
    {
        var outputs = outputNames.Concat(OwnNames).Select(name => System.IO.Path.GetFullPath(PathOf(name))).ToHashSet(StringComparer.OrdinalIgnoreCase);
        var inputs = notes.Sources.SelectMany(source => source.Files);
        if (inputs.FirstOrDefault(file => outputs.Contains(System.IO.Path.GetFullPath(file.Path))) is { } input)
        {
            throw new RefusalException($"The input {input.Path} has the name of a file that empalign writes in {Path}. Rename it, or choose another --out.");
        }
    }

    /// <exception cref="IOException">Another process has taken the folder.</exception>
    public void ThrowIfLost()
    {
        if (_lock.Claim is { IsLost: true })
        {
            throw new IOException($"Another empalign took over {Path} while this one was suspended, or run.owner was removed there, so this one stops.");
        }
    }

    /// <summary>As <see cref="ThrowIfLost"/>, but reads the disk, where that knows only what was so a second ago.</summary>
    public void ConfirmHeld()
    {
        _lock.Claim?.Refresh();
        ThrowIfLost();
    }

    /// <summary>Lets `report` write the tables from the copy that a retry keeps, until <see cref="EndComputing"/>.</summary>
    public void BeginComputing() => _lock.LendTables();

    /// <summary>Waits for such a `report`, and removes the copy, now that the run is complete.</summary>
    public void EndComputing()
    {
        Wait.Until(_lock.TryTakeTablesBack, () => $"`empalign report` is writing the tables in {Path}.");

        // Someone may be reading it. Beside a complete run it is never used.
        Disk.Try(() => File.Delete(PathOf(BeforeRetryName)));
    }

    public void Dispose() => _lock.Dispose();

    private static RunStore Open(string path, SqliteOpenMode mode, StoreWait wait)
    {
        var file = System.IO.Path.Join(path, StoreName);
        return File.Exists(file) ? RunStore.Open(file, mode, wait) : throw new RefusalException($"There is no run in {path}: it has no {StoreName}.");
    }

    private static List<string> Differences(RunStore store, RunDefinition requested)
    {
        var stored = store.ReadDefinition();
        var asksForRefits = store.Format == 1 && requested.Analysis.Smoothing.Refits;
        return RunDifferences.Between(asksForRefits ? FormatOne.AsTyped(stored) : stored, requested);
    }

    private RunStore OpenForWriting() => Open(Path, SqliteOpenMode.ReadWrite, Wait);

    // A link counts as what it leads to, since people keep a large store on another disk. An empty file holds nothing to lose.
    private bool IsUsers(string name, Func<string, bool> hasOwnContent)
    {
        var path = PathOf(name);
        var file = File.Exists(path) ? new FileInfo(File.ResolveLinkTarget(path, returnFinalTarget: true)?.FullName ?? path) : null;
        return file is { Exists: true } ? file.Length > 0 && !Disk.ReadOr(() => hasOwnContent(path), false) : System.IO.Path.Exists(path);
    }

    private void WriteWhole(string name, Action<string> write)
    {
        var partial = PathOf(PartialName);
        try
        {
            File.Delete(partial);
            write(partial);
            File.Move(partial, PathOf(name), overwrite: true);
        }
        finally
        {
            File.Delete(partial);
        }
    }

    private string PathOf(string name) => System.IO.Path.Join(Path, name);
}
