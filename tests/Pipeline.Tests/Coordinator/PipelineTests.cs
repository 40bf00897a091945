using Akka.Actor;
using Akka.TestKit.Xunit2;
using Empalign.Analysis.Planning;
using Empalign.Coordinator.Aggregation;
using Empalign.Coordinator.Scheduling;
using Empalign.Coordinator.Storage;
using Empalign.Protocol;
using Empalign.Worker;

namespace Empalign.Pipeline.Tests.Coordinator;

public sealed class PipelineTests() : TestKit($"akka.test.single-expect-default = 60s\n{LocalSystem.OwnThread}.type = PinnedDispatcher")
{
    private static readonly Enlist OneThread = new(ProgramVersion.Current, "probe", 1);

    private readonly SmallRun _run = new();

    private Empalign.Coordinator.Pipeline Start() => Empalign.Coordinator.Pipeline.Start(Sys, _run.Coordination(), _run.Store, default);

    private static List<JobRange> EnlistAndTake(IActorRef coordinator, Akka.TestKit.TestProbe worker, string name = "probe")
    {
        worker.Send(coordinator, OneThread with { Name = name });
        worker.ExpectMsg<Welcomed>();
        return [.. worker.ReceiveN(3).Cast<Compute>().Select(request => request.Batch.Jobs)];
    }

    protected override void AfterAll()
    {
        base.AfterAll();
        _run.Dispose();
    }

    [Fact]
    public async Task Workers_fill_the_store_and_the_run_ends_after_the_last_commit()
    {
        var pipeline = Start();
        using var threads = ComputeThreads.Start(2, new Isolation("unused", []));
        Sys.ActorOf(WorkerActor.Props(pipeline.Coordinator, "first", threads));
        Sys.ActorOf(WorkerActor.Props(pipeline.Coordinator, "second", threads));

        await pipeline.Ended.WaitAsync(Eventually.Limit);

        Assert.Equal(_run.Plan.JobCount, _run.Store.Status.Done);
        _run.AssertStoredAsComputedDirectly();
        pipeline.Coordinator.Tell(OneThread);
        ExpectMsg<RunFinished>();
    }

    [Fact]
    public async Task A_job_that_throws_fails_alone_with_its_reason_and_is_tried_again_next_time()
    {
        const long Bad = 100;
        var pipeline = Start();
        using var threads = new ComputeThreads(1, () => (request, _) =>
            request.Batch.Jobs is { First: <= Bad, End: > Bad } ? throw new InvalidOperationException("Broken.") : _run.Compute(request.Batch.Jobs));
        Sys.ActorOf(WorkerActor.Props(pipeline.Coordinator, "only", threads));

        await pipeline.Ended.WaitAsync(Eventually.Limit);

        var results = _run.Store.Results.Read(new JobRange(0, _run.Plan.JobCount)).ToList();
        Assert.Equal(new JobResult.Failed("InvalidOperationException: Broken."), results[(int)Bad]);
        Assert.Equal(results.Count - 1, results.OfType<JobResult.Aligned>().Count());
        Assert.Equal(1, _run.Store.Status.Failed);
        Assert.Equal([Bad], _run.Store.Begin(_run.Plan).FailedBefore);
    }

    [Fact]
    public async Task A_worker_whose_program_is_gone_fails_no_job_and_computes_suspect_batches_itself()
    {
        var coordination = _run.Coordination();
        var suspecting = coordination with { Backlog = coordination.Backlog with { SuspectFirst = true } };
        var pipeline = Empalign.Coordinator.Pipeline.Start(Sys, suspecting, _run.Store, default);
        using var threads = ComputeThreads.Start(1, new Isolation(_run.Folder["removed"], []));
        Sys.ActorOf(WorkerActor.Props(pipeline.Coordinator, "only", threads));

        await pipeline.Ended.WaitAsync(Eventually.Limit);

        _run.AssertStoredAsComputedDirectly();
    }

    [Theory]
    [InlineData(typeof(FileNotFoundException), "cannot load empalign's own code")]
    [InlineData(typeof(OutOfMemoryException), "too little memory")]
    public async Task A_coordinator_that_can_compute_nothing_stops_and_fails_no_job(Type fault, string reason)
    {
        var pipeline = Start();
        using var threads = new ComputeThreads(1, () => (_, _) => throw (Exception)Activator.CreateInstance(fault));
        Sys.ActorOf(WorkerActor.Props(pipeline.Coordinator, CoordinatorActor.LocalWorkerName, threads));

        var error = await Assert.ThrowsAsync<IOException>(() => pipeline.Ended.WaitAsync(Eventually.Limit));

        Assert.Contains(reason, error.Message);
        Assert.Equal(0, _run.Store.Status.Done);
    }

    [Theory]
    [InlineData(CoordinatorActor.LocalWorkerName)]
    [InlineData("lab-pc")]
    public async Task A_worker_with_too_little_memory_is_sent_away_and_another_does_its_jobs(string name)
    {
        var pipeline = Start();
        var starved = CreateTestProbe();
        var held = EnlistAndTake(pipeline.Coordinator, starved, name);
        pipeline.Coordinator.Tell(OneThread);
        ExpectMsg<Welcomed>();

        held.ForEach(jobs => starved.Send(pipeline.Coordinator, new ComputeFailed(jobs, "Out of memory.", FailureCause.Memory)));

        Assert.Contains("too little memory", starved.FishForMessage<Rejected>(_ => true).Reason);
        using var threads = ComputeThreads.Start(1, isolation: null);
        Sys.ActorOf(WorkerActor.Props(pipeline.Coordinator, "third", threads));
        await pipeline.Ended.WaitAsync(Eventually.Limit);
        _run.AssertStoredAsComputedDirectly();
    }

    [Fact]
    public async Task A_run_stops_when_its_own_worker_and_then_the_last_other_one_are_sent_away()
    {
        var pipeline = Start();
        var own = CreateTestProbe();
        var held = EnlistAndTake(pipeline.Coordinator, own, CoordinatorActor.LocalWorkerName);
        pipeline.Coordinator.Tell(OneThread);
        var broken = new ComputeFailed(held[0], "A file is missing.", FailureCause.BrokenWorker);

        own.Send(pipeline.Coordinator, broken);
        pipeline.Coordinator.Tell(broken);

        var error = await Assert.ThrowsAsync<IOException>(() => pipeline.Ended.WaitAsync(Eventually.Limit));
        Assert.Contains("cannot load empalign's own code", error.Message);
    }

    [Fact]
    public async Task A_job_that_is_too_large_for_memory_fails_again_when_it_is_all_that_is_left()
    {
        const long Outsize = 100;
        using var threads = new ComputeThreads(1, () => (request, _) =>
            request.Batch.Jobs.Contains(Outsize) ? throw new InsufficientMemoryException() : _run.Compute(request.Batch.Jobs));

        for (var start = 0; start < 2; start++)
        {
            var pipeline = Start();
            Sys.ActorOf(WorkerActor.Props(pipeline.Coordinator, CoordinatorActor.LocalWorkerName, threads));
            await pipeline.Ended.WaitAsync(Eventually.Limit);

            Assert.Equal((_run.Plan.JobCount, 1), (_run.Store.Status.Done, _run.Store.Status.Failed));
        }
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void The_batches_of_a_worker_that_resigns_or_dies_go_to_the_next(bool resigns)
    {
        var coordinator = Start().Coordinator;
        var first = CreateTestProbe();
        var held = EnlistAndTake(coordinator, first);
        var second = CreateTestProbe();
        second.Send(coordinator, OneThread);
        second.ExpectMsg<Welcomed>();
        var backup = second.ExpectMsg<Compute>().Batch.Jobs;

        if (resigns)
        {
            first.Send(coordinator, new Resigned());
        }
        else
        {
            Sys.Stop(first.Ref);
        }

        Assert.Equal(held.Except([backup]), second.ReceiveN(2).Cast<Compute>().Select(request => request.Batch.Jobs));
    }

    [Fact]
    public void Another_version_is_rejected_with_both_versions_named()
    {
        Start().Coordinator.Tell(OneThread with { Version = "0.0.1" });
        var reason = ExpectMsg<Rejected>().Reason;
        Assert.Contains("0.0.1", reason);
        Assert.Contains(ProgramVersion.Current, reason);
    }

    [Fact]
    public void The_coordinator_stores_one_copy_of_a_batch_and_nothing_from_strangers()
    {
        var aggregator = CreateTestProbe();
        aggregator.IgnoreMessages(message => message is RunProgress);
        var coordinator = Sys.ActorOf(Props.Create<CoordinatorActor>(_run.Coordination(), aggregator.Ref, new TaskCompletionSource()));
        var worker = CreateTestProbe();
        var held = EnlistAndTake(coordinator, worker);

        coordinator.Tell(_run.Compute(held[2]));
        Array.ForEach([0, 0, 1], index => worker.Send(coordinator, _run.Compute(held[index])));

        Assert.Equal(held[..2], aggregator.ReceiveN(2).Cast<StoredBatch>().Select(batch => batch.Jobs));
    }

    [Fact]
    public async Task An_interruption_commits_what_has_arrived()
    {
        var ended = new TaskCompletionSource();
        var aggregator = Sys.ActorOf(AggregatorActor.Props(_run.Plan, _run.Store, _run.Store.ReadSummary(), ended, default));
        var jobs = _run.Plan.Stimuli[1].Jobs;

        aggregator.Tell(new StoredBatch(jobs, _run.Compute(jobs).Results));
        aggregator.Tell(new Interrupt());

        await Assert.ThrowsAsync<TaskCanceledException>(() => ended.Task.WaitAsync(Eventually.Limit));
        Assert.Equal([_run.Plan.Stimuli[0].Jobs, _run.Plan.Stimuli[2].Jobs], _run.Store.Begin(_run.Plan).Missing);
    }
}
