using Akka.Actor;
using Akka.TestKit.Xunit2;
using Empalign.Analysis.Methods;
using Empalign.Analysis.Planning;
using Empalign.Analysis.Results;
using Empalign.Analysis.Studies;
using Empalign.Analysis.Summaries;
using Empalign.Analysis.Tables;
using Empalign.Coordinator.Aggregation;
using Empalign.Coordinator.Storage;
using Empalign.Core.Alignment;
using Empalign.Protocol;
using Empalign.Worker;

namespace Empalign.Pipeline.Tests.Coordinator.Aggregation;

public sealed class RunningSummaryTests() : TestKit($"akka.test.single-expect-default = 60s\n{LocalSystem.OwnThread}.type = PinnedDispatcher")
{
    private SmallRun _run = new(WithOneRaterReversed());

    protected override void AfterAll()
    {
        base.AfterAll();
        _run.Dispose();
    }

    [Theory]
    [InlineData(1, false)]
    [InlineData(2, false)]
    [InlineData(3, true)]
    public async Task Batches_in_any_order_with_copies_and_a_resume_end_at_the_tables_means(int seed, bool inSessions)
    {
        if (inSessions)
        {
            _run.Dispose();
            _run = new SmallRun(InSessions(WithOneRaterReversed().Definition));
        }

        var random = new Random(seed);
        var batches = _run.Plan.Stimuli
            .SelectMany(stimulus => Enumerable.Range(0, (int)stimulus.Jobs.Count).Chunk(7).Select(jobs => new JobRange(stimulus.Jobs.First + jobs[0], jobs.Length)))
            .Select(jobs => new StoredBatch(jobs, _run.Compute(jobs).Results))
            .ToArray();
        random.Shuffle(batches);

        await Aggregate([.. batches[..8], .. batches[..3]]);
        Assert.InRange(_run.Store.ReadSummary().Rows(false).Sum(row => row.Count), 1, (18 * 3) - 1);
        await Aggregate(batches[5..]);

        AssertEqualToTables();
    }

    [Fact]
    public async Task An_alignment_whose_surrogates_failed_is_left_out_until_they_are_retried()
    {
        const long OfSurrogates = 4;
        await RunWith(jobs => jobs.Contains(OfSurrogates) ? throw new InvalidOperationException("Broken.") : _run.Compute(jobs));
        Assert.Equal([6, 5, 6], _run.Store.ReadSummary().Rows(false).Take(3).Select(row => row.Count));
        AssertEqualToTables();

        await RunWith(_run.Compute);

        Assert.Equal([6, 6, 6], _run.Store.ReadSummary().Rows(false).Take(3).Select(row => row.Count));
        AssertEqualToTables();
    }

    private static RunPlan WithOneRaterReversed()
    {
        AlignmentMethod[] methods = [AlignmentMethod.None, AlignmentMethod.Penalized];
        var definition = SmallRun.PlanOf(new AnalysisOptions { Methods = methods, NuSeconds = [4, 8], Surrogates = 2 }).Definition;
        var values = definition.Study.Stimuli[1].Responses[2].Ratings.Values;
        Array.ConvertAll(values, value => -value).CopyTo(values, 0);
        return Planner.Plan(definition);
    }

    // Six raters become one who came once, one who came twice, and one who came three times.
    private static RunPlan InSessions(RunDefinition definition)
    {
        string[] people = ["a", "b", "b", "c", "c", "c"];
        var stimuli = definition.Study.Stimuli.Select(stimulus => stimulus with
        {
            Responses = [.. stimulus.Responses.Select((response, i) => response with { Key = new RatingKey(people[i], stimulus.Name, $"s{i}") })],
        });
        return Planner.Plan(definition with { Study = definition.Study with { Stimuli = [.. stimuli] } });
    }

    private async Task Aggregate(StoredBatch[] batches)
    {
        var ended = new TaskCompletionSource();
        var aggregator = Sys.ActorOf(AggregatorActor.Props(_run.Plan, _run.Store, _run.Coordination().Summary, ended, default));
        Array.ForEach(batches, batch => aggregator.Tell(batch));
        aggregator.Tell(new Finish());
        await ended.Task.WaitAsync(Eventually.Limit);
    }

    private async Task RunWith(Func<JobRange, Message> compute)
    {
        var pipeline = Empalign.Coordinator.Pipeline.Start(Sys, _run.Coordination(), _run.Store, default);
        using var threads = new ComputeThreads(1, () => (request, _) => compute(request.Batch.Jobs));
        Sys.ActorOf(WorkerActor.Props(pipeline.Coordinator, "only", threads));
        await pipeline.Ended.WaitAsync(Eventually.Limit);
    }

    private void AssertEqualToTables()
    {
        Assert.NotEqual(_run.Store.ReadSummary().Rows(false), _run.Store.ReadSummary().Rows(true));
        Assert.All([false, true], excludeNegative =>
        {
            var results = ResultReader.Read(_run.Plan, new(_run.Store.Results.Read, _run.Store.StageInputs.FindingsOf), excludeNegative);
            var table = new StudyAnalysis(results, new TableOptions()).Summarise().Summaries.ToLookup(row => row.Measure);
            var running = _run.Store.ReadSummary().Rows(excludeNegative).ToList();
            Assert.Equal(
                table[Measure.R].Select(row => (row.Scope, row.Method, row.NuSeconds, (long)row.Count)),
                running.Select(row => (row.Stimulus, row.Method, row.NuSeconds, row.Count)));
            Assert.All(table[Measure.R].Zip(running), rows => Assert.Equal(rows.First.Mean.Value, rows.Second.MeanR.Value, 1e-12));
            Assert.All(table[Measure.PhaseDistance].Zip(running), rows => Assert.Equal(rows.First.Mean.Value, rows.Second.MeanPhaseDistance.Value, 1e-12));
        });
    }
}
