using System.Text.Json;
using System.Text.Json.Serialization.Metadata;
using Empalign.Analysis.Planning;
using Empalign.Analysis.Studies;
using Empalign.Coordinator.Scheduling;
using Empalign.Protocol;
using Microsoft.Data.Sqlite;

namespace Empalign.Coordinator.Storage;

/// <summary>How a stored run stands. <paramref name="Progress"/> is the last that its coordinator wrote.</summary>
internal sealed record RunStatus(long Done, long Total, long Failed, RunProgress? Progress);

/// <summary>
/// run.db, the only truth about a run: its input, its options and each committed batch. It keeps SQLite's rollback
/// journal, because output folders are often on NFS, where a write-ahead log does not work across hosts.
/// </summary>
internal sealed class RunStore : IDisposable
{
    public const int FormatVersion = 1;

    private const int ApplicationId = 0x454D5041;
    private const int CrashesBeforeSuspicion = 2;
    private const string Schema = """
        CREATE TABLE run (version TEXT NOT NULL, options TEXT NOT NULL, notes TEXT NOT NULL);
        CREATE TABLE state (total INTEGER NOT NULL, done INTEGER NOT NULL, failed INTEGER NOT NULL, unfinished_starts INTEGER NOT NULL, progress TEXT);
        CREATE TABLE results (first_job INTEGER PRIMARY KEY, job_count INTEGER NOT NULL, failed INTEGER NOT NULL, results BLOB NOT NULL);
        """;

    private readonly Database _database;
    private readonly string _path;

    private RunStore(string path) => (_database, _path) = (new Database(path, SqliteOpenMode.ReadWrite), path);

    /// <summary>The version of the program that began the run.</summary>
    public string BegunByVersion => _database.Query("SELECT version FROM run", row => row.GetString(0)).Single();

    public RunNotes Notes
    {
        get => ReadJson("SELECT notes FROM run", StoredJson.Default.RunNotes);
        set => _database.Execute("UPDATE run SET notes = $1", JsonSerializer.Serialize(value, StoredJson.Default.RunNotes));
    }

    public RunStatus Status => _database.Query("SELECT done, total, failed, progress FROM state", row => new RunStatus(
        row.GetInt64(0), row.GetInt64(1), row.GetInt64(2), row.IsDBNull(3) ? null : JsonSerializer.Deserialize(row.GetString(3), StoredJson.Default.RunProgress))).Single();

    /// <summary>Writes a new run with no results. The caller renames it into place, so it needs no journal.</summary>
    public static void Create(string path, RunPlan plan, RunNotes notes)
    {
        var (study, analysis, simulation) = plan.Definition;
        using var database = new Database(path, SqliteOpenMode.ReadWriteCreate);
        database.Execute("PRAGMA journal_mode = MEMORY");
        database.InTransaction(() =>
        {
            database.Execute($"PRAGMA application_id = {ApplicationId}; PRAGMA user_version = {FormatVersion}; {Schema} {StudyRows.Schema}");
            database.Execute(
                "INSERT INTO run VALUES ($1, $2, $3)",
                ProgramVersion.Current,
                JsonSerializer.Serialize(new StoredOptions(study.Consensus, analysis, simulation), StoredJson.Default.StoredOptions),
                JsonSerializer.Serialize(notes, StoredJson.Default.RunNotes));
            database.Execute("INSERT INTO state VALUES ($1, 0, 0, 0, NULL)", plan.JobCount);
            StudyRows.Write(database, study);
        });
    }

    /// <exception cref="RefusalException">The file is not a run that this version can read.</exception>
    public static RunStore Open(string path)
    {
        var store = new RunStore(path);
        try
        {
            int Pragma(string name) => store._database.Query($"PRAGMA {name}", row => row.GetInt32(0)).Single();

            return Pragma("application_id") != ApplicationId
                ? throw new RefusalException($"{path} is not an empalign run. Move it away, or replace it by running with --overwrite.")
                : Pragma("user_version") is > FormatVersion and var newer
                ? throw new RefusalException($"{path} has format {newer}, from a newer empalign. This version reads formats up to {FormatVersion}: please upgrade.")
                : store;
        }
        catch
        {
            store.Dispose();
            throw;
        }
    }

    public RunDefinition ReadDefinition()
    {
        var options = ReadJson("SELECT options FROM run", StoredJson.Default.StoredOptions);
        return new RunDefinition(StudyRows.Read(_database, options.Consensus), options.Analysis, options.Simulation);
    }

    /// <summary>Marks the start of a coordinator's work, and returns what it has to do. Jobs that failed are to do again.</summary>
    public Backlog Begin()
    {
        var (missing, failed, next) = (new List<JobRange>(), new List<long>(), 0L);
        var rows = _database.Query("SELECT first_job, job_count, failed FROM results ORDER BY first_job", row => (new JobRange(row.GetInt64(0), row.GetInt64(1)), row.GetBoolean(2)));
        foreach (var (jobs, hasFailed) in rows.Append((new JobRange(Status.Total, 0), false)))
        {
            missing.AddRange(jobs.First > next ? [JobRange.Between(next, jobs.First)] : []);
            failed.AddRange(hasFailed ? [jobs.First] : []);
            next = jobs.End;
        }

        var crashes = _database.Query("SELECT unfinished_starts FROM state", row => row.GetInt32(0)).Single();
        var backlog = new Backlog(missing, failed, crashes >= CrashesBeforeSuspicion);
        _database.InTransaction(() =>
        {
            failed.ForEach(job => _database.Execute("DELETE FROM results WHERE first_job = $1", job));
            _database.Execute("UPDATE state SET done = total - $1, failed = 0, unfinished_starts = unfinished_starts + 1, progress = NULL", backlog.JobCount);
        });
        return backlog;
    }

    /// <summary>Marks that the coordinator stopped of its own accord.</summary>
    public void End() => _database.Execute("UPDATE state SET unfinished_starts = 0");

    /// <summary>Stores the batches in one transaction. A second copy of a batch is ignored.</summary>
    public void Commit(IReadOnlyList<StoredBatch> batches, RunProgress? progress) => _database.InTransaction(() =>
    {
        var added = batches
            .Where(batch => _database.Execute("INSERT OR IGNORE INTO results VALUES ($1, $2, $3, $4)", batch.Jobs.First, batch.Jobs.Count, batch.Failed, batch.Results) == 1)
            .ToList();
        _database.Execute(
            "UPDATE state SET done = done + $1, failed = failed + $2, progress = $3",
            added.Sum(batch => batch.Jobs.Count),
            added.Count(batch => batch.Failed),
            progress is null ? null : JsonSerializer.Serialize(progress, StoredJson.Default.RunProgress));
    });

    /// <summary>Streams the result of every job in the range, in order.</summary>
    /// <exception cref="InvalidDataException">One is missing or damaged.</exception>
    public IEnumerable<JobResult> Read(JobRange jobs)
    {
        var next = jobs.First;
        var rows = _database.Query(
            "SELECT first_job, job_count, results FROM results WHERE first_job >= (SELECT max(first_job) FROM results WHERE first_job <= $1) AND first_job < $2 ORDER BY first_job",
            row => new StoredBatch(new JobRange(row.GetInt64(0), row.GetInt64(1)), row.GetFieldValue<byte[]>(2)),
            jobs.First,
            jobs.End);
        foreach (var (stored, bytes, _) in rows)
        {
            var results = ResultCodec.Decode(bytes);
            if (stored.First > next || results.Count != stored.Count)
            {
                break;
            }

            for (; next < Math.Min(stored.End, jobs.End); next++)
            {
                yield return results[(int)(next - stored.First)];
            }
        }

        if (next < jobs.End)
        {
            throw new InvalidDataException($"{_path} is damaged: it lacks the result of job {next}.");
        }
    }

    public void Dispose() => _database.Dispose();

    private T ReadJson<T>(string sql, JsonTypeInfo<T> type) =>
        JsonSerializer.Deserialize(_database.Query(sql, row => row.GetString(0)).Single(), type) ?? throw new InvalidDataException($"{_path} is damaged.");
}
