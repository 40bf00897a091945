using System.Collections.Concurrent;
using Akka.TestKit.Xunit2;
using Empalign.Analysis.Planning;
using Empalign.Protocol;
using Empalign.Worker;

namespace Empalign.Pipeline.Tests.Coordinator;

/// <summary>A run of two stages. The second's input for each pair is its number, plus 100 for each job of the first that failed.</summary>
public sealed class StageTests : TestKit
{
    private readonly ConcurrentQueue<Batch> _computed = new();
    private readonly SmallRun _run;
    private readonly Stage _second;
    private int _preparations;

    public StageTests()
        : base($"{LocalSystem.OwnThread}.type = PinnedDispatcher")
    {
        var plan = SmallRun.PlanOf();
        var first = new Stage([.. plan.Stimuli.Take(2)]);
        _second = new Stage([plan.Stimuli[2]], (read, _) =>
        {
            _preparations++;
            var failures = read(first.Jobs).OfType<JobResult.Failed>().Count();
            float[] numbers = [.. Enumerable.Range(100 * failures, plan.Stimuli[2].PairCount)];
            return new StageInput(new Dictionary<long, float[]> { [first.Jobs.End] = numbers }, [failures]);
        });
        _run = new SmallRun(new RunPlan(plan.Definition, [first, _second], []));
    }

    protected override void AfterAll()
    {
        base.AfterAll();
        _run.Dispose();
    }

    [Fact]
    public async Task A_stages_input_is_stored_before_it_is_used_and_is_not_made_again_on_resuming()
    {
        using var interruption = new CancellationTokenSource();
        await Assert.ThrowsAsync<TaskCanceledException>(() => Run(
            batch =>
            {
                if (batch.Input.Length > 0)
                {
                    interruption.Cancel();
                }
            },
            interruption.Token));
        Assert.Equal(_second.Jobs.First, _run.Store.Status.Done);
        Assert.Equal([0], _run.Store.StageInputs.FindingsOf(_second));

        await Run(_ => { });

        Assert.Equal(1, _preparations);
        Assert.Equal([0, 1, 2, 3, 4, 5], _computed.SelectMany(batch => batch.Input));
        _run.AssertStoredAsComputedDirectly();
    }

    [Fact]
    public async Task Retrying_a_failed_job_redoes_the_stage_that_was_prepared_without_it()
    {
        await Run(batch => _ = batch.Jobs.Contains(5) ? throw new InvalidOperationException("Broken.") : 0);
        Assert.Equal([100, 101, 102, 103, 104, 105], _computed.SelectMany(batch => batch.Input));

        await Run(_ => { });

        Assert.Equal([0, 1, 2, 3, 4, 5], _computed.SelectMany(batch => batch.Input));
        Assert.Equal(1 + _second.Jobs.Count, _computed.Sum(batch => batch.Jobs.Count));
        Assert.Equal(_run.Plan.JobCount, _run.Store.Status.Done);
        Assert.All(_run.Store.ReadSummary().Rows(false), row => Assert.Equal(6, row.Count));
    }

    private async Task Run(Action<Batch> before, CancellationToken interruption = default)
    {
        _computed.Clear();
        var pipeline = Empalign.Coordinator.Pipeline.Start(Sys, _run.Coordination(), _run.Store, interruption);
        var threads = new ComputeThreads(1, () => (request, _) =>
        {
            before(request.Batch);
            _computed.Enqueue(request.Batch);
            return _run.Compute(request.Batch.Jobs);
        });
        var worker = Sys.ActorOf(WorkerActor.Props(pipeline.Coordinator, "only", threads));
        try
        {
            await pipeline.Ended.WaitAsync(Eventually.Limit, CancellationToken.None);
        }
        finally
        {
            await Task.WhenAll(pipeline.StopAsync(), worker.StopAsync());
            threads.Join();
        }
    }
}
