using System.Diagnostics;
using Empalign.Analysis.Planning;
using Empalign.Analysis.Studies;
using Microsoft.Data.Sqlite;

namespace Empalign.Coordinator.Storage;

/// <summary>An output folder, locked for one coordinator.</summary>
internal sealed class RunFolder : IDisposable
{
    private const string StoreName = "run.db";
    private const string BeforeRetryName = "run.before-retry.db";
    private const string LogName = "run.log";

    private readonly FolderLock _lock;

    private RunFolder(string path, FolderLock held) => (Path, _lock) = (path, held);

    public string Path { get; }

    public string LogPath => PathOf(LogName);

    public bool LocksWork => _lock.Works;

    /// <summary>Is told while another program keeps this folder's store or tables from being used, and may throw to stop waiting.</summary>
    public StoreIsHeld? WhileHeld { get; set; }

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
        return Open(path, FolderClaim.SeemsLive(path) ? SqliteOpenMode.ReadOnly : SqliteOpenMode.ReadWrite, whileHeld: null);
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

    /// <summary>The stored run if it is this one, or else a new one.</summary>
    /// <param name="plan">The requested run.</param>
    /// <param name="notes">Its notes.</param>
    /// <param name="tableNames">The other files that the program writes here.</param>
    /// <param name="partialSuffix">What a file's name ends with while it is being written.</param>
    /// <param name="overwrite">Whether to remove the program's own files first. Nothing else is ever removed.</param>
    public RunStore OpenOrCreate(RunPlan plan, RunNotes notes, IReadOnlyList<string> tableNames, string partialSuffix, bool overwrite)
    {
        // The store goes last: a removal that is cut short leaves a run without tables, and never tables without their run.
        var writtenWhole = tableNames.Append(BeforeRetryName).SelectMany(name => new[] { name, name + partialSuffix });
        string[] ours = [.. writtenWhole, LogName, StoreName, StoreName + "-journal"];
        RefuseToReplaceInput(notes, ours);
        if (overwrite || HoldsOtherEmptyRun(plan))
        {
            Array.ForEach(ours, name => File.Delete(PathOf(name)));
        }

        if (File.Exists(PathOf(StoreName)))
        {
            return Resume(plan, notes, partialSuffix);
        }

        if (tableNames.Where(name => File.Exists(PathOf(name))).ToList() is [_, ..] inTheWay)
        {
            throw new RefusalException(
                $"{Path} already has {string.Join(", ", inTheWay)}, but no {StoreName}. Choose another --out, or add --overwrite to replace them.");
        }

        File.Delete(PathOf(StoreName + "-journal"));
        WriteWhole(StoreName, partialSuffix, partial => RunStore.Create(partial, plan, notes));
        return Open(Path, SqliteOpenMode.ReadWrite, WhileHeld);
    }

    /// <exception cref="RefusalException">An input file has the path of one of these outputs.</exception>
    public void RefuseToReplaceInput(RunNotes notes, IEnumerable<string> outputNames)
    {
        var outputs = outputNames.Select(name => System.IO.Path.GetFullPath(PathOf(name))).ToHashSet(StringComparer.OrdinalIgnoreCase);
        var inputs = notes.Sources.SelectMany(source => source.Files);
        if (inputs.FirstOrDefault(file => outputs.Contains(System.IO.Path.GetFullPath(file.Path))) is { } input)
        {
            throw new RefusalException($"The input {input.Path} has the name of a file that empalign writes in {Path}. Rename it, or choose another --out.");
        }
    }

    /// <exception cref="IOException">Another process has taken the folder.</exception>
    public void ThrowIfLost()
    {
        if (_lock.IsLost)
        {
            throw new IOException($"Another empalign took over {Path} while this one was suspended, or run.owner was removed there, so this one stops.");
        }
    }

    /// <summary>As <see cref="ThrowIfLost"/>, but reads the disk, where that knows only what was so a second ago.</summary>
    public void ConfirmHeld()
    {
        _lock.LookAtClaim();
        ThrowIfLost();
    }

    /// <summary>Lets `report` write the tables from the copy that a retry keeps, until <see cref="EndComputing"/>.</summary>
    public void BeginComputing() => _lock.LendTables();

    /// <summary>Waits for such a `report`, and removes the copy, now that the run is complete.</summary>
    public void EndComputing()
    {
        for (var waiting = new Stopwatch(); !_lock.TryTakeTablesBack(); waiting.Start())
        {
            WhileHeld?.Invoke($"`empalign report` is writing the tables in {Path}.", waiting.Elapsed);
        }

        try
        {
            File.Delete(PathOf(BeforeRetryName));
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // Someone is reading it. Beside a complete run it is never used.
        }
    }

    public void Dispose() => _lock.Dispose();

    private static RunStore Open(string path, SqliteOpenMode mode, StoreIsHeld? whileHeld)
    {
        var file = System.IO.Path.Join(path, StoreName);
        return File.Exists(file) ? RunStore.Open(file, mode, whileHeld) : throw new RefusalException($"There is no run in {path}: it has no {StoreName}.");
    }

    private static List<string> Differences(RunStore store, RunDefinition requested)
    {
        var stored = store.ReadDefinition();
        var asksForRefits = store.Format == 1 && requested.Analysis.Smoothing.Refits;
        return RunDifferences.Between(asksForRefits ? FormatOne.AsTyped(stored) : stored, requested);
    }

    // A run that analysed no pair ends with advice, and following that must not need an overwrite.
    private bool HoldsOtherEmptyRun(RunPlan plan)
    {
        if (!File.Exists(PathOf(StoreName)))
        {
            return false;
        }

        using var store = Open(Path, SqliteOpenMode.ReadWrite, WhileHeld);
        var isComplete = store.Status is { IsComplete: true, Failed: 0 } && store.Format == RunStore.LatestFormat;
        var isEmpty = isComplete && store.ReadSummary().Rows(excludeNegative: false).All(row => row.Count == 0);
        return isEmpty && Differences(store, plan.Definition).Count > 0;
    }

    private RunStore Resume(RunPlan plan, RunNotes notes, string partialSuffix)
    {
        var store = Open(Path, SqliteOpenMode.ReadWrite, WhileHeld);
        try
        {
            if (Differences(store, plan.Definition) is [_, ..] differences)
            {
                throw new RefusalException(
                    $"{Path} holds a run with other input or options:\n  {string.Join("\n  ", differences)}\n"
                    + "Repeat the earlier command to carry on, choose another --out, or add --overwrite to discard that run.");
            }

            if (store.Status is { IsComplete: true, Failed: > 0 })
            {
                WriteWhole(BeforeRetryName, partialSuffix, store.CopyTo);
            }

            store.Migrate(plan);
            store.Notes = notes;
            return store;
        }
        catch
        {
            store.Dispose();
            throw;
        }
    }

    private void WriteWhole(string name, string partialSuffix, Action<string> write)
    {
        var partial = PathOf(name + partialSuffix);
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
