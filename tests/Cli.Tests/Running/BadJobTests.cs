namespace Empalign.Cli.Tests.Running;

/// <summary>Three perceivers' alignments, of which the second is bad on every machine.</summary>
[Trait("Speed", "Slow")]
public sealed class BadJobTests : IDisposable
{
    private readonly TestCluster _cluster = new();

    public void Dispose() => _cluster.Dispose();

    private Task<InProcess> Coordinator(params string[] more) => _cluster.Coordinator(
    [
        "run", "--methods", "penalized", "--nu", "8", "--out", _cluster.Run.Out, .. more,
        "--targets", TestData.Fixture("format-1/swinging/input/targets.csv"),
        "--perceivers", TestData.Fixture("format-1/swinging/input/perceivers.csv"),
    ]);

    private async Task AssertOnlyItFails(InProcess coordinator, HeldWorker worker, string reason)
    {
        worker.Release();
        await coordinator.Exits(3);
        await worker.Command.Exits(0);
        Assert.Equal(["ok", "failed", "ok"], CsvRow.ReadAll(Path.Combine(_cluster.Run.Out, "alignments.csv")).Select(row => row["status"]));
        Assert.Matches($"Job {HeldWorker.FaultyJob} failed .*{reason}", _cluster.Log);
    }

    [Fact]
    public async Task A_job_that_hangs_everywhere_ends_as_failed()
    {
        var coordinator = await Coordinator("--lease", "2");
        await AssertOnlyItFails(coordinator, await _cluster.HeldWorkerProcess(fault: HeldWorker.Hangs), "did not finish within");
    }

    [Fact]
    public async Task A_job_that_kills_two_workers_is_isolated_by_the_third_and_ends_as_failed()
    {
        var coordinator = await Coordinator();
        for (var lost = 1; lost <= 2; lost++)
        {
            (await _cluster.HeldWorkerProcess(fault: HeldWorker.Kills)).Release();
            await coordinator.Says("was lost", times: lost);
        }

        await AssertOnlyItFails(coordinator, await _cluster.HeldWorkerProcess(fault: HeldWorker.Kills), "killed the process");
    }
}
