namespace Empalign.Cli.Tests.Running;

[Trait("Speed", "Slow")]
public class PartitionTests
{
    [SkippableFact]
    public async Task The_coordinator_is_cut_from_its_worker_until_both_give_up_on_each_other_and_is_then_healed()
    {
        using var network = new TestNetwork(hosts: 2);
        using var cluster = new TestCluster(TestNetwork.Address(0));
        var coordinator = await cluster.CoordinatorProcess(launcher: network.On(0));
        var worker = await cluster.HeldWorkerProcess(network.On(1));
        await cluster.CommitsOneBatch(worker);

        network.Plug(1, plugged: false);
        worker.Release();
        await Task.WhenAll(coordinator.Says("was lost"), worker.Command.Says("Lost the coordinator"));
        cluster.Run.AssertUnfinished();
        network.Plug(1, plugged: true);

        await cluster.EndsCalmly(coordinator, worker);
    }

    [SkippableFact]
    public async Task Two_workers_cut_from_each_other_both_keep_working()
    {
        using var network = new TestNetwork(hosts: 3);
        using var cluster = new TestCluster(TestNetwork.Address(0));
        var coordinator = await cluster.CoordinatorProcess(launcher: network.On(0));
        network.Isolate(true, 1, 2);
        var workers = await Task.WhenAll(cluster.HeldWorkerProcess(network.On(1)), cluster.HeldWorkerProcess(network.On(2)));

        Array.ForEach(workers, worker => worker.Allow(1));
        await Eventually.True(() => cluster.Run.Status.Progress?.Workers is [{ JobsDone: > 0 }, { JobsDone: > 0 }]);
        network.Isolate(false, 1, 2);

        await cluster.EndsCalmly(coordinator, workers);
        Assert.DoesNotContain("was lost", cluster.Log);
    }
}
