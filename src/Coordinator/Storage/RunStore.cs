using System.Buffers.Binary;
using System.Text.Json;
using System.Text.Json.Serialization.Metadata;
using Empalign.Analysis.Planning;
using Empalign.Analysis.Studies;
using Empalign.Analysis.Summaries;
using Empalign.Protocol;
using Microsoft.Data.Sqlite;

namespace Empalign.Coordinator.Storage;

/// <summary>How a stored run stands. <paramref name="Progress"/> is the last that its coordinator wrote.</summary>
internal sealed record StoredStatus(long Done, long Total, long Failed, RunProgress? Progress)
{
    /// <summary>Whether every job has a result, which may be that it failed.</summary>
    public bool IsComplete => Done == Total;
}

/// <summary>
/// run.db, the only truth about a run: its input, its options and each committed batch. It keeps SQLite's rollback
/// journal, because output folders are often on NFS, where a write-ahead log does not work across hosts.
/// Every format can be read as it is; only the latest is written.
/// </summary>
internal sealed class RunStore : IDisposable
{
    public const int LatestFormat = 2;

    private const int ApplicationId = 0x454D5041;
    private const int CrashesBeforeSuspicion = 2;

    private const string Schema = $"""
        CREATE TABLE run (version TEXT NOT NULL, options TEXT NOT NULL, notes TEXT NOT NULL);
        CREATE TABLE state (total INTEGER NOT NULL, done INTEGER NOT NULL, failed INTEGER NOT NULL, unfinished_starts INTEGER NOT NULL, progress TEXT);
        {StudyRows.Schema}
        {ResultRows.Schema}
        {StageInputRows.Schema}
        {SummaryRows.Schema}
        """;

    private readonly Database _database;

    // In any mode, SQLite opens a file that cannot be written for reading alone.
    private RunStore(string path, SqliteOpenMode mode, StoreWait? wait) => _database = new Database(path, mode, wait);

    public ResultRows Results => new(_database);

    public StageInputRows StageInputs => new(_database);

    public int Format => Pragma("user_version");

    /// <summary>The version of the program that began the run.</summary>
    public string BegunByVersion => _database.Query("SELECT version FROM run", row => row.GetString(0)).Single();

    public RunNotes Notes
    {
        get => ReadJson("SELECT notes FROM run", StoredJson.Default.RunNotes);
        set => _database.Execute("UPDATE run SET notes = $1", JsonSerializer.Serialize(value, StoredJson.Default.RunNotes));
    }

    public StoredStatus Status => _database.Query("SELECT done, total, failed, progress FROM state", StatusOf).Single();

    private SummaryRows Summaries => new(_database);

    private StoredOptions Options => ReadJson("SELECT options FROM run", StoredJson.Default.StoredOptions);

    /// <summary>Writes a new run with no results. The caller renames it into place, so it needs no journal.</summary>
    public static void Create(string path, RunPlan plan, RunNotes notes)
    {
        using var database = new Database(path, SqliteOpenMode.ReadWriteCreate);
        database.Execute("PRAGMA journal_mode = MEMORY");
        database.InTransaction(() =>
        {
            database.Execute($"PRAGMA application_id = {ApplicationId}; PRAGMA user_version = {LatestFormat}; {Schema}");
            database.Execute(
                "INSERT INTO run VALUES ($1, $2, $3)",
                ProgramVersion.Current,
                StoredOptions.JsonOf(plan.Definition),
                JsonSerializer.Serialize(notes, StoredJson.Default.RunNotes));
            database.Execute("INSERT INTO state VALUES ($1, 0, 0, 0, NULL)", plan.JobCount);
            StudyRows.Write(database, plan.Definition.Study);
        });
    }

    /// <exception cref="RefusalException">The file is not a run that this version can read.</exception>
    public static RunStore Open(string path, SqliteOpenMode mode, StoreWait? wait = null)
    {
        var store = new RunStore(path, mode, wait);
        try
        {
            store.RefuseIfUnreadable();
            return store;
        }
        catch
        {
            store.Dispose();
            throw;
        }
    }

    /// <summary>Whether a file's header is that of a run, however damaged the rest may be.</summary>
    public static bool HasOwnHeader(string path)
    {
        // The place of the application's id in SQLite's header.
        const int IdOffset = 68;
        using var file = File.OpenHandle(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete);
        Span<byte> id = stackalloc byte[sizeof(int)];
        return RandomAccess.Read(file, id, IdOffset) == id.Length && BinaryPrimitives.ReadInt32BigEndian(id) == ApplicationId;
    }

    public RunDefinition ReadDefinition()
    {
        var options = Options;
        return new RunDefinition(StudyRows.Read(_database, options.Consensus), options.Analysis, options.Simulation);
    }

    /// <summary>The plan that the stored results belong to.</summary>
    public RunPlan ReadPlan() => Format == 1 ? FormatOne.PlanOf(ReadDefinition()) : Planner.Plan(ReadDefinition());

    /// <summary>Format 1 keeps no summary, so there it is folded from the results.</summary>
    public RunningSummary ReadSummary() =>
        Format == 1 ? SummaryRows.Fold(Planner.Plan(ReadDefinition()), Results) : Summaries.Read(Options.Analysis.Settings());

    /// <summary>
    /// The counts and the summary as they stood at one moment, whatever a coordinator commits meanwhile.
    /// In format 1 the summary may be later: folding it takes long, and a coordinator would have to wait.
    /// </summary>
    public (StoredStatus Status, RunningSummary Summary) ReadStatusAndSummary() =>
        Format == 1 ? (Status, ReadSummary()) : _database.AtOneMoment(() => (Status, ReadSummary()));

    /// <summary>Brings the file to the latest format, in one transaction.</summary>
    /// <param name="plan">The run that carries on from it.</param>
    public void Migrate(RunPlan plan)
    {
        if (Format == LatestFormat)
        {
            return;
        }

        var outdated = FormatOne.OutdatedJobs(plan);
        _database.InTransaction(() =>
        {
            _database.Execute(FormatOne.ToFormatTwo);
            _database.Execute("UPDATE run SET options = $1", StoredOptions.JsonOf(plan.Definition));
            outdated.ForEach(Results.Remove);
            Recount(plan);
        });
    }

    /// <summary>Marks the start of a coordinator's work, and returns what it has to do. Jobs that failed are to do again.</summary>
    public Backlog Begin(RunPlan plan)
    {
        var crashes = _database.Query("SELECT unfinished_starts FROM state", row => row.GetInt32(0)).Single();
        var failed = Results.FailedJobs();
        Backlog? backlog = null;
        _database.InTransaction(() =>
        {
            RemoveStagesBuiltOnFailures(plan, failed);
            backlog = Results.Backlog(plan.JobCount) with { SuspectFirst = crashes >= CrashesBeforeSuspicion };
            if (failed.Count > 0)
            {
                failed.ForEach(job => Results.Remove(new JobRange(job, 1)));
                Recount(plan);
            }

            _database.Execute("UPDATE state SET unfinished_starts = unfinished_starts + 1, progress = NULL");
        });
        return backlog!;
    }

    /// <summary>Marks that the coordinator stopped of its own accord.</summary>
    public void End() => _database.Execute("UPDATE state SET unfinished_starts = 0");

    /// <summary>Stores the batches, and the summary that has them, in one transaction. A second copy of a batch is ignored.</summary>
    /// <param name="progress">For `status`.</param>
    /// <param name="fold">Given the batches that are new, returns the summary with them, and the stimuli that they changed.</param>
    public void Commit(
        IReadOnlyList<StoredBatch> batches, RunProgress? progress, Func<List<StoredBatch>, (RunningSummary Summary, IEnumerable<string> Stimuli)> fold) =>
        _database.InTransaction(() =>
        {
            var added = batches.Where(Results.TryAdd).ToList();
            var (summary, stimuli) = fold(added);
            Summaries.Write(summary, stimuli);
            _database.Execute(
                "UPDATE state SET done = done + $1, failed = failed + $2, progress = $3",
                added.Sum(batch => batch.Jobs.Count),
                added.Count(batch => batch.Failed),
                progress is null ? null : JsonSerializer.Serialize(progress, StoredJson.Default.RunProgress));
        });

    /// <summary>
    /// Folds the summary afresh. A failed job of surrogates takes its alignment out of the tables, perhaps after that was folded in,
    /// and a perceiver whose sessions came in different batches has been counted for each.
    /// </summary>
    public void Refold(RunPlan plan) => _database.InTransaction(() => Recount(plan));

    /// <summary>Writes a copy, at a path that is free.</summary>
    public void CopyTo(string path) => _database.Execute("VACUUM INTO $1", Path.GetFullPath(path));

    public void Dispose() => _database.Dispose();

    private static StoredStatus StatusOf(SqliteDataReader row) => new(
        row.GetInt64(0),
        row.GetInt64(1),
        row.GetInt64(2),
        row.IsDBNull(3) ? null : JsonSerializer.Deserialize(row.GetString(3), StoredJson.Default.RunProgress));

    private void RefuseIfUnreadable()
    {
        if (Pragma("application_id") != ApplicationId)
        {
            throw new RefusalException($"{_database.Path} is not an empalign run. Move it away, or replace it by running with --overwrite.");
        }

        if (Format > LatestFormat)
        {
            throw new RefusalException(
                $"{_database.Path} has format {Format}, from a newer empalign. This version reads formats up to {LatestFormat}: please upgrade.");
        }
    }

    // A stage's input was made without the jobs that failed before it. If they now succeed, it and all that came of it would differ.
    private void RemoveStagesBuiltOnFailures(RunPlan plan, List<long> failed)
    {
        var previousChanges = false;
        foreach (var stage in plan.Stages)
        {
            var isOutdated = previousChanges && StageInputs.Remove(stage);
            if (isOutdated)
            {
                Results.Remove(stage.Jobs);
            }

            previousChanges = isOutdated || failed.Exists(stage.Jobs.Contains);
        }
    }

    private void Recount(RunPlan plan)
    {
        _database.Execute("UPDATE state SET (done, failed) = (SELECT coalesce(sum(job_count), 0), coalesce(sum(failed), 0) FROM results)");
        Summaries.Replace(SummaryRows.Fold(plan, Results));
    }

    private int Pragma(string name) => _database.Query($"PRAGMA {name}", row => row.GetInt32(0)).Single();

    private T ReadJson<T>(string sql, JsonTypeInfo<T> type) =>
        JsonSerializer.Deserialize(_database.Query(sql, row => row.GetString(0)).Single(), type)
            ?? throw new InvalidDataException($"{_database.Path} is damaged.");
}
