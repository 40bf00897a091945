namespace Empalign.Cli.Tests.Running;

[Trait("Speed", "Slow")]
public sealed class ClusterFaultTests : IDisposable
{
    private readonly TestCluster _cluster = new();

    public void Dispose() => _cluster.Dispose();

    [Fact]
    public async Task One_worker_is_killed_and_then_all_are_and_new_ones_finish()
    {
        var coordinator = await _cluster.Coordinator();
        await coordinator.Says("waiting for workers");
        var workers = await Task.WhenAll(_cluster.HeldWorkerProcess(), _cluster.HeldWorkerProcess());
        var (first, second) = (workers[0], workers[1]);
        await _cluster.CommitsOneBatch(first);

        first.Process.Kill();
        await coordinator.Says("was lost");
        await _cluster.CommitsOneBatch(second);
        second.Process.Kill();
        await Eventually.True(() => _cluster.Run.Status.Progress is { Workers: [], Retries: > 0 });
        _cluster.Run.AssertUnfinished();

        await _cluster.WorkerProcess().Exits(0);
        await _cluster.EndsCalmly(coordinator);
    }

    [Fact]
    public async Task The_coordinator_is_killed_twice_and_its_old_worker_rejoins_and_then_isolates_the_first_batches()
    {
        var coordinator = await _cluster.CoordinatorProcess();
        var worker = await _cluster.HeldWorkerProcess();

        for (var crashes = 1; crashes <= 2; crashes++)
        {
            await _cluster.CommitsOneBatch(worker);
            Assert.False(worker.HasIsolated, "One crash or none casts no suspicion.");
            coordinator.Kill();
            _cluster.Run.AssertUnfinished();
            coordinator = await _cluster.CoordinatorProcess();
            await worker.Command.Says("Joined", times: crashes + 1);
        }

        await _cluster.EndsCalmly(coordinator, worker);
        Assert.True(worker.HasIsolated, "No batch ran in a child process.");
        Assert.Contains("Resuming", _cluster.Log);
    }

    [SkippableFact]
    public async Task A_worker_is_stopped_for_longer_than_its_lease_and_then_continued()
    {
        Skip.If(OperatingSystem.IsWindows(), "Needs POSIX signals.");
        var coordinator = await _cluster.Coordinator(_cluster.Run.Arguments("--lease", "1"));
        var worker = await _cluster.HeldWorkerProcess();
        await _cluster.CommitsOneBatch(worker);

        worker.Process.Signal("STOP");
        await coordinator.Says("ran out");
        await Eventually.True(() => _cluster.Run.Status.Progress.Workers[0].LastContact < DateTimeOffset.UtcNow.AddSeconds(-2));
        var stalled = (await InProcess.Status(_cluster.Run.Out)).GetProperty("workers")[0];
        worker.Process.Signal("CONT");

        Assert.Equal(1, stalled.GetProperty("threads").GetInt32());
        Assert.True(stalled.GetProperty("last_contact").GetDateTimeOffset() < DateTimeOffset.UtcNow.AddSeconds(-1));
        await _cluster.EndsCalmly(coordinator, worker);
    }

    [SkippableFact]
    public async Task A_pre_empted_worker_hands_its_work_back()
    {
        Skip.If(OperatingSystem.IsWindows(), "Needs POSIX signals.");
        var coordinator = await _cluster.Coordinator(_cluster.Run.Arguments("--lease", "86400"));

        // The successor joins first, since a fast worker might leave a latecomer no run to join.
        var successor = await _cluster.HeldWorker();

        using (_cluster.Run.HoldStore())
        {
            var worker = _cluster.WorkerProcess();
            await worker.Says("Joined");
            worker.Signal("TERM");

            await worker.Exits(130);
            await coordinator.Says("handed its work back");
        }

        await _cluster.EndsCalmly(coordinator, successor);
    }

    [Fact]
    public async Task A_worker_with_no_coordinator_gives_up_and_says_why()
    {
        (await _cluster.Coordinator()).Dispose();
        var (_, errors) = await InProcess.Expect(1, "worker", "--join", _cluster.Address, "--key", _cluster.Key, "--give-up-after", "1");
        Assert.Contains($"no coordinator at 127.0.0.1:{_cluster.Port} for 1 s", errors);
    }
}
