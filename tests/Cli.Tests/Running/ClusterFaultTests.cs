namespace Empalign.Cli.Tests.Running;

public sealed class ClusterFaultTests : IDisposable
{
    private readonly TestCluster _cluster = new();

    public void Dispose() => _cluster.Dispose();

    [Fact]
    public async Task One_worker_is_killed_and_then_all_are_and_new_ones_finish()
    {
        var coordinator = await _cluster.Coordinator();
        await coordinator.Says("waiting for workers");
        EmpalignProcess first = _cluster.Worker(), second = _cluster.Worker();
        await Task.WhenAll(first.Says("Joined"), second.Says("Joined"), _cluster.Run.Advances());

        first.Kill();
        await coordinator.Says("was lost");
        await _cluster.Run.Advances();
        second.Kill();
        await Eventually.True(() => _cluster.Run.Status.Progress is { Workers: [], Retries: > 0 });
        _cluster.Run.AssertUnfinished();

        await _cluster.EndsCalmly(coordinator, _cluster.Worker());
    }

    [Fact]
    public async Task The_coordinator_is_killed_and_its_old_worker_rejoins_the_same_command()
    {
        var coordinator = await _cluster.Coordinator();
        var worker = await _cluster.BusyWorker();

        // After the second crash in a row the first batches run in child processes, so this also covers isolation.
        for (var crash = 0; crash < 2; crash++)
        {
            await _cluster.Run.Advances();
            coordinator.Kill();
            _cluster.Run.AssertUnfinished();
            coordinator = await _cluster.Coordinator();
        }

        await _cluster.EndsCalmly(coordinator, worker);
        Assert.Contains("Resuming", _cluster.Log);
    }

    [SkippableFact]
    public async Task A_worker_is_stopped_for_longer_than_its_lease_and_then_continued()
    {
        Skip.If(OperatingSystem.IsWindows(), "Needs POSIX signals.");
        var coordinator = await _cluster.Coordinator(_cluster.Run.Arguments("--lease", "1"));
        var worker = await _cluster.BusyWorker();

        worker.Signal("STOP");
        await coordinator.Says("ran out");
        var stalled = (await EmpalignProcess.Status(_cluster.Run.Out)).GetProperty("workers")[0];
        worker.Signal("CONT");

        Assert.Equal(1, stalled.GetProperty("threads").GetInt32());
        Assert.True(stalled.GetProperty("last_contact").GetDateTimeOffset() < DateTimeOffset.UtcNow.AddSeconds(-1));
        await _cluster.EndsCalmly(coordinator, worker);
    }

    [SkippableFact]
    public async Task A_pre_empted_worker_hands_its_work_back()
    {
        Skip.If(OperatingSystem.IsWindows(), "Needs POSIX signals.");
        var coordinator = await _cluster.Coordinator(_cluster.Run.Arguments("--lease", "86400"));
        var worker = await _cluster.BusyWorker();

        worker.Signal("TERM");

        await worker.Exits(130);
        await coordinator.Says("handed its work back");
        await _cluster.EndsCalmly(coordinator, _cluster.Worker());
    }

    [Fact]
    public async Task A_worker_with_no_coordinator_gives_up_and_says_why()
    {
        (await _cluster.Coordinator()).Kill();
        var (_, errors) = await EmpalignProcess.Expect(1, "worker", "--join", $"127.0.0.1:{_cluster.Port}", "--key", _cluster.Key, "--give-up-after", "1");
        Assert.Contains($"no coordinator at 127.0.0.1:{_cluster.Port} for 1 s", errors);
    }
}
