using Empalign.Analysis.Studies;
using Empalign.Coordinator.Storage;
using Empalign.Engine.Outputs;
using Empalign.Engine.Preparing;
using Empalign.Input;
using Empalign.Protocol;

namespace Empalign.Engine;

/// <summary>
/// The run in an output folder, from this or any earlier version. Each call sees the run that is there at that moment.
/// Its run.db is only ever read. Use it from one thread at a time.
/// </summary>
public sealed class StoredRun : IDisposable
{
    private readonly string _folder;

    // Each call opens run.db anew. A connection that outlived an overwrite would still read the file that was removed.
    private readonly List<RunStore> _storesOfTables = [];

    private StoredRun(string folder) => _folder = folder;

    /// <summary>Opens a run, which may be under way, or in a folder that cannot be written.</summary>
    /// <exception cref="RefusalException">The folder has no run, or one that is damaged or from a newer version.</exception>
    public static StoredRun Open(string folder)
    {
        RunFolder.OpenStore(folder).Dispose();
        return new StoredRun(folder);
    }

    /// <summary>How the run stands now.</summary>
    public RunStatus ReadStatus()
    {
        using var culture = new InvariantCulture();
        using var store = RunFolder.OpenStore(_folder);
        var isRunning = FolderLock.IsTaken(_folder);
        var ((done, total, failed, last), summary) = store.ReadStatusAndSummary();
        var stateAtRest = done == total && RunJson.Describes(_folder, store.Format, failed) ? RunState.Finished : RunState.Stopped;
        var live = isRunning ? last : null;
        var progress = new RunProgress(done, total, last?.Retries ?? 0, live?.JobsPerSecond ?? 0, live?.Workers ?? [], failed);
        return new RunStatus(isRunning ? RunState.Running : stateAtRest, progress, summary, store.Notes.Tables.ExcludeNegative);
    }

    /// <summary>A finished study's tables as rows, without writing a file there. They can be read until this run is disposed of.</summary>
    /// <param name="tables">Other table options than the run's own.</param>
    /// <param name="reading">How to read the files that those name, where it differs from how the run read its own.</param>
    /// <exception cref="RefusalException">The run is not finished or is a simulation, or a file is bad.</exception>
    public StudyTables ReadTables(TableRequest? tables = null, InputOptions? reading = null)
    {
        using var culture = new InvariantCulture();
        var store = RunFolder.OpenLastFinished(_folder);
        _storesOfTables.Add(store);
        var run = Prepare(store, tables, reading);
        return run.Plan.Definition.Simulation is null
            ? new StudyTables(RunOutputs.AnalysisOf(run, store))
            : throw new RefusalException($"{_folder} holds a simulation, whose only table is simulation.csv.");
    }

    /// <summary>Writes a finished run's tables and report again, without aligning. While failed jobs are being retried, they are as before the retry.</summary>
    /// <param name="tables">Other table options than the run's own.</param>
    /// <param name="reading">How to read the files that those name, where it differs from how the run read its own.</param>
    /// <param name="cancellation">Leaves the earlier files as they are.</param>
    /// <exception cref="RefusalException">The run is not finished, or a file is bad.</exception>
    /// <exception cref="IOException">The folder cannot be written.</exception>
    public RunResult WriteReport(TableRequest? tables = null, InputOptions? reading = null, CancellationToken cancellation = default)
    {
        using var culture = new InvariantCulture();
        using var held = RunFolder.LockForReport(_folder);
        using var store = RunFolder.OpenLastFinished(_folder);
        var run = Prepare(store, tables, reading);
        RunOutputs.RefuseToReplaceInput(run, _folder);
        UnrecordedOutputs.Record(_folder, cancellation);
        return RunOutputs.Write(run, store, held, cancellation);
    }

    /// <summary>Closes run.db.</summary>
    public void Dispose() => _storesOfTables.ForEach(store => store.Dispose());

    private PreparedRun Prepare(RunStore store, TableRequest? tables, InputOptions? reading) =>
        ReportPreparation.Prepare(store, _folder, tables ?? new TableRequest(), reading ?? new InputOptions());
}
