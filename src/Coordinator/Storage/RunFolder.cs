using System.Text.RegularExpressions;
using Empalign.Analysis.Planning;
using Empalign.Analysis.Studies;
using Microsoft.Data.Sqlite;

namespace Empalign.Coordinator.Storage;

/// <summary>The store and the log in an output folder. Whoever changes them holds its <see cref="FolderLock"/>.</summary>
/// <param name="wait">How to wait while another program keeps the store or the tables from being used.</param>
internal sealed class RunFolder(string folder, StoreWait wait)
{
    private const string StoreName = "run.db";
    private const string JournalName = "run.db-journal";
    private const string BeforeRetryName = "run.before-retry.db";
    private const string PartialName = "empalign.partial";

    private static readonly string[] OwnNames = [PartialName, BeforeRetryName, RunLog.FileName, StoreName, JournalName];

    public bool HasRun => File.Exists(PathOf(StoreName));

    /// <summary>Takes the right to write a folder's tables: with the whole folder, or alone while failed jobs are being retried there.</summary>
    /// <exception cref="RefusalException">Another run has the folder, and is no retry or is writing the tables.</exception>
    public static FolderLock LockForReport(string path)
    {
        var isRetry = File.Exists(Path.Join(path, BeforeRetryName));
        return (isRetry ? FolderLock.TryBorrowTables(path) : null) ?? FolderLock.Take(path);
    }

    /// <summary>Opens the run in a folder without locking it.</summary>
    /// <remarks>Where locks do not work, SQLite would take a live coordinator's journal for a crash's, and undo its transaction.</remarks>
    public static RunStore OpenStore(string path) =>
        Open(path, FolderClaim.SeemsLive(path) ? SqliteOpenMode.ReadOnly : SqliteOpenMode.ReadWrite, StoreWait.OfReader);

    /// <summary>As <see cref="OpenStore"/>, but while failed jobs are being retried it gives the run as it stood before.</summary>
    public static RunStore OpenLastFinished(string path)
    {
        var store = OpenStore(path);
        var copy = Path.Join(path, BeforeRetryName);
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

    /// <summary>
    /// Whether the stored run is this one. Another that analysed no pair may be discarded: it ended with advice, and following that must not need an overwrite.
    /// </summary>
    /// <exception cref="RefusalException">It is another, with results.</exception>
    public bool HoldsRunOf(RunPlan plan)
    {
        using var store = OpenForWriting();
        var differences = Differences(store, plan.Definition);
        if (differences.Count > 0 && !AnalysedNoPair(store))
        {
            throw new RefusalException(
                $"{folder} holds a run with other input or options:\n  {string.Join("\n  ", differences)}\n"
                + "Repeat the earlier command to carry on, choose another --out, or add --overwrite to discard that run.");
        }

        return differences.Count == 0;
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
            (RunLog.FileName, IsUsers(RunLog.FileName, RunLog.HasOwnLines)),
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
    public static void RefuseToReplaceInput(string folder, RunNotes notes, IEnumerable<string> outputNames)
    {
        var outputs = outputNames.Concat(OwnNames).Select(name => Path.GetFullPath(Path.Join(folder, name))).ToHashSet(StringComparer.OrdinalIgnoreCase);
        var inputs = notes.Sources.SelectMany(source => source.Files);
        if (inputs.FirstOrDefault(file => outputs.Contains(Path.GetFullPath(file.Path))) is { } input)
        {
            throw new RefusalException($"The input {input.Path} has the name of a file that empalign writes in {folder}. Rename it, or choose another --out.");
        }
    }

    /// <summary>Waits for a `report` that has borrowed the tables, and removes the copy that a retry keeps, now that the run is complete.</summary>
    public void EndComputing(FolderLock held)
    {
        wait.Until(held.TryTakeTablesBack, () => $"`empalign report` is writing the tables in {folder}.");

        // Someone may be reading it. Beside a complete run it is never used.
        Disk.Try(() => File.Delete(PathOf(BeforeRetryName)));
    }

    private static RunStore Open(string path, SqliteOpenMode mode, StoreWait wait)
    {
        var file = Path.Join(path, StoreName);
        return File.Exists(file) ? RunStore.Open(file, mode, wait) : throw new RefusalException($"There is no run in {path}: it has no {StoreName}.");
    }

    private static List<string> Differences(RunStore store, RunDefinition requested)
    {
        var stored = store.ReadDefinition();
        var asksForRefits = store.Format == 1 && requested.Analysis.Smoothing.Refits;
        return RunDifferences.Between(asksForRefits ? FormatOne.AsTyped(stored) : stored, requested);
    }

    private static bool AnalysedNoPair(RunStore store) =>
        store is { Format: RunStore.LatestFormat, Status: { IsComplete: true, Failed: 0 } }
        && store.ReadSummary().Rows(excludeNegative: false).All(row => row.Count == 0);

    private RunStore OpenForWriting() => Open(folder, SqliteOpenMode.ReadWrite, wait);

    // A link counts as what it leads to, since people keep a large store on another disk. An empty file holds nothing to lose.
    private bool IsUsers(string name, Func<string, bool> hasOwnContent)
    {
        var path = PathOf(name);
        var file = File.Exists(path) ? new FileInfo(File.ResolveLinkTarget(path, returnFinalTarget: true)?.FullName ?? path) : null;
        return file is { Exists: true } ? file.Length > 0 && !Disk.ReadOr(() => hasOwnContent(path), false) : Path.Exists(path);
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

    private string PathOf(string name) => Path.Join(folder, name);
}

/// <summary>run.log: a dated line for each thing that happened, across all of a run's starts.</summary>
internal sealed partial class RunLog(string folder)
{
    public const string FileName = "run.log";

    private readonly Lock _oneAtATime = new();

    /// <summary>Whether a file has nothing but such lines.</summary>
    public static bool HasOwnLines(string path) => File.ReadLines(path).All(DatedLine().IsMatch);

    public void Write(string text)
    {
        var line = $"{DateTimeOffset.Now:yyyy-MM-dd HH:mm:ss zzz}  {string.Concat(text.Select(letter => char.IsControl(letter) ? ' ' : letter))}\n";
        lock (_oneAtATime)
        {
            Disk.Try(() => File.AppendAllText(Path.Join(folder, FileName), line));
        }
    }

    [GeneratedRegex(@"^\d{4}-\d\d-\d\d \d\d:\d\d:\d\d [+-]\d\d:\d\d  ")]
    private static partial Regex DatedLine();
}
