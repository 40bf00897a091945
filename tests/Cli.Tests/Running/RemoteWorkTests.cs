using System.Globalization;

namespace Empalign.Cli.Tests.Running;

[Trait("Speed", "Slow")]
public sealed class RemoteWorkTests : IDisposable
{
    private readonly TestCluster _cluster = new();

    public void Dispose() => _cluster.Dispose();

    private string Recording(string file, string header, string names, double lagSeconds) => _cluster.Run.Folder.Write(file, header + string.Concat(
        Enumerable.Range(0, (2 * 3600 * 30) + 1).Select(frame => frame / 30.0).Select(t =>
            string.Create(CultureInfo.InvariantCulture, $"{names},{t:F4},{Math.Sin((t - lagSeconds) / 9) + Math.Sin((t - lagSeconds) / 23):F4}\n"))));

    private async Task AssertRemoteEqualsLocal(params string[] command)
    {
        var local = _cluster.Run.Folder["local"];
        await InProcess.Expect(0, [.. command, "--out", local]);
        var coordinator = await _cluster.Coordinator([.. command, "--out", _cluster.Run.Out]);
        await _cluster.Worker().Exits(0);
        await coordinator.Exits(0);
        LongRun.AssertSameBytes(LongRun.TablesIn(local), LongRun.TablesIn(_cluster.Run.Out));
    }

    [Fact]
    public async Task A_two_hour_recording_at_30_hertz_is_aligned_on_a_remote_worker()
    {
        await AssertRemoteEqualsLocal(
            "run", "--nu", "8", "--knot-spacing", "4", "--grid", "7201",
            "--targets", Recording("targets.csv", "stimulus,time,rating\n", "film", 0),
            "--perceivers", Recording("perceivers.csv", "perceiver,stimulus,time,rating\n", "p,film", 3));

        Assert.All(CsvRow.ReadAll(Path.Combine(_cluster.Run.Out, "alignments.csv")).Skip(1), row => Assert.Equal(3, row.Number("mean_lag"), 0.05));
    }

    [Fact]
    public Task A_simulation_has_the_same_bytes_on_a_worker() =>
        AssertRemoteEqualsLocal("simulate", "--design", "1", "--perceiver-count", "4", "--seed", "5", "--warp", "rough", "--rounding");

    [Fact]
    public async Task Verbose_writes_Akkas_own_log_on_both_sides()
    {
        var coordinator = await _cluster.Coordinator(["demo", "--perceiver-count", "3", "--methods", "none", "--verbose", "--out", _cluster.Run.Out]);
        var worker = _cluster.WorkerProcess("--verbose");

        await worker.Exits(0);
        await coordinator.Exits(0);

        Assert.Matches(@"Akka info from .*Leader is moving node \[.*worker-.*\] to \[Up\]", _cluster.Log);
        Assert.Matches("Akka info from .*Welcome from", worker.Errors);
    }

    [Fact]
    public async Task A_job_that_throws_on_a_worker_is_marked_failed_and_the_run_ends_with_code_3()
    {
        var study = Analysis.Simulation.SyntheticStudy.Generate(3, 1, seed: 1).Study;
        var (stimulus, last) = (study.Stimuli[0], study.Stimuli[0].Responses[^1]);
        string Csv(string names, Core.Curves.Ratings ratings, string exponent = "") =>
            string.Concat(ratings.TimesSeconds.Zip(ratings.Values, (time, value) => $"{names},{time},{value}{exponent}\n"));
        var coordinator = await _cluster.Coordinator(
        [
            "run", "--out", _cluster.Run.Out, "--methods", "none,penalized", "--nu", "8",
            "--targets", _cluster.Run.Folder.Write("t.csv", "stimulus,time,rating\n" + Csv("s", stimulus.Target)),
            "--perceivers", _cluster.Run.Folder.Write("p.csv", "perceiver,stimulus,time,rating\n" + Csv("sound,s", last.Ratings) + Csv("tiny,s", last.Ratings, "e-160")),
        ]);

        await _cluster.Worker().Exits(0);
        await coordinator.Exits(3);

        Assert.Equal(["ok", "ok", "failed", "failed"], CsvRow.ReadAll(Path.Combine(_cluster.Run.Out, "alignments.csv")).Select(row => row["status"]));
        Assert.Contains("perceiver tiny, stimulus s, method penalized, nu 8): ArithmeticException", _cluster.Log);
    }
}
