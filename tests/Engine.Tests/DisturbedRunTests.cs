using System.Collections.Concurrent;
using Empalign.Analysis.Studies;
using Empalign.Coordinator.Storage;
using static Empalign.Engine.Tests.Studies;

namespace Empalign.Engine.Tests;

public sealed class DisturbedRunTests : IDisposable
{
    private readonly TempFolder _folder = new();

    private string Out => _folder["out"];

    public void Dispose() => _folder.Dispose();

    // One perceiver's ratings are too small to be correlated.
    private StudyRequest WithFailingJobs()
    {
        var lines = File.ReadLines(TestData.Fixture("layouts/long/perceivers.csv"))
            .Select(line => line.StartsWith("p01,clip1,", StringComparison.Ordinal) ? $"{line}e-160" : line);
        return Small with { Perceivers = RatingSource.FromPath(_folder.Write("tiny.csv", string.Join('\n', lines))) };
    }

    [Fact]
    public async Task While_failed_jobs_are_retried_and_after_that_is_interrupted_the_finished_run_can_be_read()
    {
        var study = WithFailingJobs();
        Assert.Equal(1, (await study.RunIn(Out)).FailedJobs);
        var tables = Studies.FilesIn(Out);
        using var stored = StoredRun.Open(Out);
        var rowsMeanwhile = 0;

        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => study.RunIn(Out, news =>
        {
            if (news.StartsWith("Resuming", StringComparison.Ordinal))
            {
                using var meanwhile = StoredRun.Open(Out);
                rowsMeanwhile = meanwhile.ReadTables().Alignments.Count();
                throw new OperationCanceledException();
            }
        }));

        Assert.Equal(6, rowsMeanwhile);
        Assert.Equal(1, stored.WriteReport().FailedJobs);
        Assert.Equal(tables, Studies.FilesIn(Out));
        Assert.Equal(RunState.Stopped, stored.ReadStatus().State);

        await study.RunIn(Out);
        Assert.Equal(RunState.Finished, stored.ReadStatus().State);
        Assert.Equal(["run.db"], Directory.GetFiles(Out, "*.db").Select(Path.GetFileName));
    }

    [Fact]
    public async Task A_report_is_written_beside_a_live_retry_which_then_writes_its_own_tables()
    {
        var study = WithFailingJobs();
        await study.RunIn(Out);
        var tables = Studies.FilesIn(Out);
        var wroteCurvesMeanwhile = false;

        await study.RunIn(Out, news =>
        {
            if (news.StartsWith("Resuming", StringComparison.Ordinal))
            {
                using var meanwhile = StoredRun.Open(Out);
                meanwhile.WriteReport(new TableRequest { Curves = true });
                wroteCurvesMeanwhile = File.Exists(_folder["out/curves.csv"]);
            }
        });

        Assert.True(wroteCurvesMeanwhile);
        Assert.Equal(tables, Studies.FilesIn(Out));
    }

    [Fact]
    public async Task A_retry_waits_for_a_report_that_is_being_written_and_a_second_report_is_refused()
    {
        var study = WithFailingJobs();
        await study.RunIn(Out);
        var told = new ConcurrentQueue<string>();
        FolderLock? report = null;

        var retry = study.RunIn(Out, news =>
        {
            report ??= news.StartsWith("Resuming", StringComparison.Ordinal) ? RunFolder.LockForReport(Out) : null;
            told.Enqueue(news);
        });
        await Eventually.True(() => told.Any(news => news.Contains("`empalign report` is writing")));
        using var stored = StoredRun.Open(Out);
        Assert.Contains("already running", Assert.Throws<RefusalException>(() => stored.WriteReport()).Message);
        Assert.False(retry.IsCompleted);
        report!.Dispose();

        Assert.Equal(1, (await retry.WaitAsync(Eventually.Limit)).FailedJobs);
    }

    [Fact]
    public async Task A_report_that_outlives_the_retry_keeps_the_next_run_out()
    {
        var study = WithFailingJobs();
        await study.RunIn(Out);
        FolderLock? report = null;

        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => study.RunIn(Out, news =>
        {
            if (news.StartsWith("Resuming", StringComparison.Ordinal))
            {
                report = RunFolder.LockForReport(Out);
                throw new OperationCanceledException();
            }
        }));

        using (report)
        {
            Assert.Contains("already running", (await Assert.ThrowsAsync<RefusalException>(() => study.RunIn(Out))).Message);
        }
    }

    [Fact]
    public async Task A_run_whose_claim_is_gone_publishes_no_tables()
    {
        var error = await Assert.ThrowsAsync<IOException>(() => Small.RunIn(Out, news =>
        {
            if (news.StartsWith("Starting", StringComparison.Ordinal))
            {
                File.Delete(_folder["out/run.owner"]);
            }
        }));

        Assert.Contains("took over", error.Message);
        Assert.False(File.Exists(_folder["out/run.json"]));
    }

    // No progress is shown after this, so only the last check before publishing can notice.
    [Fact]
    public async Task Nor_does_one_that_loses_it_once_every_job_is_done()
    {
        var progress = new Listener<RunStatus>(status =>
        {
            if (status.DoneJobs == status.TotalJobs)
            {
                File.Delete(_folder["out/run.owner"]);
            }
        });

        var error = await Assert.ThrowsAsync<IOException>(() => StudyEngine.RunAsync(Small, new RunOptions { Folder = Out, Progress = progress }));

        Assert.Contains("took over", error.Message);
        Assert.Equal(["run.db", "run.log"], Directory.GetFiles(Out).Select(Path.GetFileName).Order());
    }

    [Theory]
    [InlineData("\"failed_jobs\": 0", "\"failed_jobs\": 1")]
    [InlineData("\"format\": 2", "\"format\": 1")]
    [InlineData("{", "")]
    public async Task Tables_from_before_a_retry_or_a_migration_are_not_called_finished(string now, string before)
    {
        await Small.RunIn(Out);
        using var stored = StoredRun.Open(Out);

        _folder.Write("out/run.json", File.ReadAllText(_folder["out/run.json"]).Replace(now, before));

        Assert.Equal(RunState.Stopped, stored.ReadStatus().State);
    }
}
