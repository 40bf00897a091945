using Microsoft.Data.Sqlite;

namespace Empalign.Cli.Tests.Running;

[Trait("Speed", "Slow")]
public sealed class StageResumeTests : IDisposable
{
    private readonly TestCluster _cluster = new();

    public void Dispose() => _cluster.Dispose();

    private static string[] Arguments(string folder) =>
    [
        "run", "--targets", TestData.Fixture("layouts/long/targets.csv"), "--perceivers", TestData.Fixture("layouts/long/perceivers.csv"),
        "--methods", "none,bayes", "--nu", "4", "--surrogates", "2", "--curves", "--out", folder,
    ];

    // No batch spans the two stimuli. `none` has the first 12 jobs, the profiles the next 6, and the posteriors the last 12.
    [Theory]
    [InlineData(3, 13, 17)]
    [InlineData(4, 18, 18)]
    [InlineData(5, 19, 29)]
    public async Task Killed_in_or_between_the_stages_of_bayes_it_resumes_to_the_same_bytes_here_and_on_a_worker(int batches, int fewestJobs, int mostJobs)
    {
        var run = _cluster.Run;
        await InProcess.Expect(0, Arguments(run.Folder["calm"]));
        var calm = LongRun.TablesIn(run.Folder["calm"]);
        Assert.Contains("perceiver_timing.csv", calm.Keys);
        var coordinator = await _cluster.CoordinatorProcess(Arguments(run.Out));
        var worker = await _cluster.HeldWorker();
        for (var batch = 0; batch < batches; batch++)
        {
            await _cluster.CommitsOneBatch(worker);
        }

        coordinator.Kill();
        worker.Command.Dispose();
        Assert.InRange(run.Status.Done, fewestJobs, mostJobs);

        await AssertCopyResumesAsCalm("as-killed", calm, "SELECT 1");
        await AssertCopyResumesAsCalm("before-pooling", calm, "DELETE FROM stages; DELETE FROM stage_inputs");
        var resumed = await _cluster.Coordinator(Arguments(run.Out));
        await _cluster.Worker().Exits(0);
        await resumed.Exits(0);
        LongRun.AssertSameBytes(calm, LongRun.TablesIn(run.Out));
    }

    private async Task AssertCopyResumesAsCalm(string name, Dictionary<string, byte[]> calm, string change)
    {
        var copy = Directory.CreateDirectory(_cluster.Run.Folder[name]).FullName;
        foreach (var file in Directory.GetFiles(_cluster.Run.Out, "run.db*"))
        {
            File.Copy(file, Path.Combine(copy, Path.GetFileName(file)));
        }

        using (var connection = new SqliteConnection($"Data Source={Path.Combine(copy, "run.db")};Pooling=false"))
        {
            connection.Open();
            using var command = new SqliteCommand(change, connection);
            command.ExecuteNonQuery();
        }

        Assert.Contains("Resuming", (await InProcess.Expect(0, Arguments(copy))).Errors);
        LongRun.AssertSameBytes(calm, LongRun.TablesIn(copy));
    }
}
