using Empalign.Analysis.Planning;
using Empalign.Analysis.Studies;

namespace Empalign.Coordinator.Storage;

/// <summary>An output folder, locked for one coordinator. The system releases the lock however the process ends.</summary>
internal sealed class RunFolder : IDisposable
{
    private const string StoreName = "run.db";
    private const string LockName = "run.lock";
    private const string LogName = "run.log";

    // `status` holds the lock for an instant to see whether anyone else does.
    private const int LockAttempts = 5;
    private static readonly TimeSpan BetweenLockAttempts = TimeSpan.FromMilliseconds(40);

    private readonly FileStream _lock;

    private RunFolder(string path, FileStream held) => (Path, _lock) = (path, held);

    public string Path { get; }

    public string LogPath => PathOf(LogName);

    /// <exception cref="RefusalException">The folder cannot be made, or another run has it.</exception>
    public static RunFolder Lock(string path)
    {
        for (var attempt = 1; ; attempt++)
        {
            try
            {
                Directory.CreateDirectory(path);
                var lockPath = System.IO.Path.Join(path, LockName);
                return new RunFolder(path, new FileStream(lockPath, FileMode.OpenOrCreate, FileAccess.Write, FileShare.None, 0, FileOptions.DeleteOnClose));
            }
            catch (IOException) when (attempt < LockAttempts)
            {
                Thread.Sleep(BetweenLockAttempts);
            }
            catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
            {
                throw new RefusalException(
                    IsLocked(path)
                        ? $"Another empalign is already running in {path}. Watch it with `empalign status`, or choose another --out."
                        : $"The output folder '{path}' cannot be used: {error.Message}",
                    error);
            }
        }
    }

    public static bool IsLocked(string path)
    {
        try
        {
            File.Open(System.IO.Path.Join(path, LockName), FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete).Dispose();
            return false;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return error.GetType() == typeof(IOException);
        }
    }

    /// <summary>Opens the run in a folder without locking it.</summary>
    public static RunStore OpenStore(string path)
    {
        var file = System.IO.Path.Join(path, StoreName);
        return File.Exists(file) ? RunStore.Open(file) : throw new RefusalException($"There is no run in {path}: it has no {StoreName}.");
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
        string[] ours = [.. tableNames.SelectMany(name => new[] { name, name + partialSuffix }), LogName, StoreName, StoreName + "-journal"];
        RefuseToReplaceInput(notes, ours);
        if (overwrite || HoldsOtherEmptyRun(plan))
        {
            Array.ForEach(ours, name => File.Delete(PathOf(name)));
        }

        if (File.Exists(PathOf(StoreName)))
        {
            return Resume(plan, notes);
        }

        if (tableNames.Where(name => File.Exists(PathOf(name))).ToList() is [_, ..] inTheWay)
        {
            throw new RefusalException(
                $"{Path} already has {string.Join(", ", inTheWay)}, but no {StoreName}. Choose another --out, or add --overwrite to replace them.");
        }

        var partial = PathOf(StoreName + partialSuffix);
        try
        {
            File.Delete(partial);
            File.Delete(PathOf(StoreName + "-journal"));
            RunStore.Create(partial, plan, notes);
            File.Move(partial, PathOf(StoreName));
        }
        finally
        {
            File.Delete(partial);
        }

        return OpenStore(Path);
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

    public void Dispose() => _lock.Dispose();

    private static List<string> Differences(RunStore store, RunPlan plan)
    {
        var stored = store.ReadDefinition();
        var asksForRefits = store.Format == 1 && plan.Definition.Analysis.Smoothing.Refits;
        return RunDifferences.Between(asksForRefits ? FormatOne.AsTyped(stored) : stored, plan.Definition);
    }

    // A run that analysed no pair ends with advice, and following that must not need an overwrite.
    private bool HoldsOtherEmptyRun(RunPlan plan)
    {
        if (!File.Exists(PathOf(StoreName)))
        {
            return false;
        }

        using var store = OpenStore(Path);
        var (done, total, failed, _) = store.Status;
        var isComplete = done == total && failed == 0 && store.Format == RunStore.LatestFormat;
        return isComplete && store.ReadSummary().Rows(excludeNegative: false).All(row => row.Count == 0) && Differences(store, plan).Count > 0;
    }

    private RunStore Resume(RunPlan plan, RunNotes notes)
    {
        var store = OpenStore(Path);
        try
        {
            if (Differences(store, plan) is [_, ..] differences)
            {
                throw new RefusalException(
                    $"{Path} holds a run with other input or options:\n  {string.Join("\n  ", differences)}\n"
                    + "Repeat the earlier command to carry on, choose another --out, or add --overwrite to discard that run.");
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

    private string PathOf(string name) => System.IO.Path.Join(Path, name);
}
