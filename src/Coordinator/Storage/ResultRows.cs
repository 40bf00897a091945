using Empalign.Analysis.Planning;
using Empalign.Protocol;
using Microsoft.Data.Sqlite;

namespace Empalign.Coordinator.Storage;

/// <summary>The committed batches as rows of run.db. No two rows share a job.</summary>
internal sealed class ResultRows(Database database)
{
    public const string Schema =
        "CREATE TABLE results (first_job INTEGER PRIMARY KEY, job_count INTEGER NOT NULL, failed INTEGER NOT NULL, results BLOB NOT NULL);";

    private const int BatchesPerRead = 32;
    private const string Touching = "first_job >= coalesce((SELECT max(first_job) FROM results WHERE first_job <= $1), 0) AND first_job < $2";

    /// <summary>Stores a batch, unless this is a second copy of it.</summary>
    public bool TryAdd(StoredBatch batch) =>
        database.Execute("INSERT OR IGNORE INTO results VALUES ($1, $2, $3, $4)", batch.Jobs.First, batch.Jobs.Count, batch.Failed, batch.Results) == 1;

    /// <summary>Streams the batches that have any of these jobs, in order.</summary>
    public IEnumerable<StoredBatch> Batches(JobRange jobs) => database
        .Query(
            $"SELECT first_job, job_count, results, failed FROM results WHERE {Touching} ORDER BY first_job",
            row => new StoredBatch(JobsOf(row), row.GetFieldValue<byte[]>(2), row.GetBoolean(3)),
            jobs.First,
            jobs.End)
        .Where(batch => batch.Jobs.End > jobs.First);

    /// <summary>Streams every batch, in order. It holds no lock while the caller works, so a coordinator can commit meanwhile.</summary>
    public IEnumerable<StoredBatch> AllBatches()
    {
        var next = 0L;
        while (Batches(JobRange.Between(next, long.MaxValue)).Take(BatchesPerRead).ToList() is [.., var last] read)
        {
            foreach (var batch in read)
            {
                yield return batch;
            }

            next = last.Jobs.End;
        }
    }

    /// <summary>Streams the result of every job in the range, in order.</summary>
    /// <exception cref="InvalidDataException">One is missing or damaged.</exception>
    public IEnumerable<JobResult> Read(JobRange jobs)
    {
        var next = jobs.First;
        foreach (var (stored, bytes, _) in Batches(jobs))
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
            throw new InvalidDataException($"{database.Path} is damaged: it lacks the result of job {next}.");
        }
    }

    public List<long> FailedJobs() => [.. database.Query("SELECT first_job FROM results WHERE failed ORDER BY first_job", row => row.GetInt64(0))];

    /// <summary>The jobs with no row, and those that failed.</summary>
    public Backlog Backlog(long jobCount)
    {
        var missing = new List<JobRange>();
        var next = 0L;
        var stored = database.Query("SELECT first_job, job_count FROM results ORDER BY first_job", JobsOf);
        foreach (var jobs in stored.Append(new JobRange(jobCount, 0)))
        {
            if (jobs.First > next)
            {
                missing.Add(JobRange.Between(next, jobs.First));
            }

            next = jobs.End;
        }

        return new Backlog(missing, FailedJobs());
    }

    /// <summary>Forgets the results of these jobs, and keeps those that shared a batch with them.</summary>
    public void Remove(JobRange jobs)
    {
        var straddling = Batches(jobs).Where(batch => batch.Jobs.Overlap(jobs) != batch.Jobs).ToList();
        database.Execute($"DELETE FROM results WHERE {Touching} AND first_job + job_count > $1", jobs.First, jobs.End);
        foreach (var (stored, bytes, _) in straddling)
        {
            var results = ResultCodec.Decode(bytes);
            JobRange[] sides = [JobRange.Between(stored.First, jobs.First), JobRange.Between(jobs.End, stored.End)];
            foreach (var side in sides.Where(side => side.Count > 0))
            {
                TryAdd(new StoredBatch(side, ResultCodec.Encode(results.GetRange((int)(side.First - stored.First), (int)side.Count))));
            }
        }
    }

    private static JobRange JobsOf(SqliteDataReader row) => new(row.GetInt64(0), row.GetInt64(1));
}

/// <summary>A row of run.db's results table. A failed job always has a row to itself.</summary>
internal sealed record StoredBatch(JobRange Jobs, byte[] Results, bool Failed = false);

/// <summary>The jobs that a run has still to do when it starts.</summary>
/// <param name="Missing">Ranges with no stored result, in order.</param>
/// <param name="FailedBefore">Jobs that failed last time. They get another chance, in isolation.</param>
/// <param name="SuspectFirst">Whether the coordinator itself keeps dying, so that the first batches run in isolation.</param>
internal sealed record Backlog(IReadOnlyList<JobRange> Missing, IReadOnlyList<long> FailedBefore, bool SuspectFirst = false)
{
    public long JobCount => Missing.Sum(range => range.Count) + FailedBefore.Count;

    /// <summary>The part of it that lies in <paramref name="jobs"/>.</summary>
    public Backlog Within(JobRange jobs) => this with
    {
        Missing = [.. Missing.Select(jobs.Overlap).Where(range => range.Count > 0)],
        FailedBefore = [.. FailedBefore.Where(jobs.Contains)],
    };
}
