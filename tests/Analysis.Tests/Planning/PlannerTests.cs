using Empalign.Analysis.Methods;
using Empalign.Analysis.Planning;
using Empalign.Analysis.Simulation;
using Empalign.Analysis.Studies;
using Empalign.Core.Alignment;
using Empalign.Core.Curves;

namespace Empalign.Analysis.Tests.Planning;

public class PlannerTests
{
    private static readonly Study Small = SyntheticStudy.Generate(30, 3, seed: 1).Study;

    private static Study Lasting(double seconds, int samples)
    {
        var ratings = new Ratings([.. Enumerable.Range(0, samples).Select(i => i * seconds / (samples - 1))], [.. Enumerable.Range(0, samples).Select(i => Math.Sin(i))]);
        return new Study([new Stimulus("film", ratings, [new Response(new("p", "film"), ratings)])], Consensus: false);
    }

    private static RunPlan Plan(Study study, AnalysisOptions options) => Planner.Plan(new RunDefinition(study, options));

    private static List<JobRange> BatchesOf(RunPlan plan)
    {
        var batches = new List<JobRange>();
        for (long next = 0; next < plan.JobCount; next = batches[^1].End)
        {
            batches.Add(plan.FirstBatchOf(JobRange.Between(next, plan.JobCount)));
            Assert.Equal(next, batches[^1].First);
            Assert.True(batches[^1].Count > 0);
        }

        return batches;
    }

    [Theory]
    [InlineData(0)]
    [InlineData(10_000)]
    public void Batches_tile_the_jobs_and_keep_a_curves_settings_together(int surrogates)
    {
        const int Settings = 12;
        var plan = Plan(Small, new AnalysisOptions { Surrogates = surrogates });

        var batches = BatchesOf(plan);

        Assert.Equal(plan.JobCount, batches[^1].End);
        Assert.All(batches, batch => Assert.Equal(0, batch.Count % Settings));
        Assert.All(batches, batch => Assert.Same(plan.StimulusOf(batch.First), plan.StimulusOf(batch.End - 1)));
    }

    // An unbanded search visits every node of its grid, so the work is counted here without the planner's estimate.
    // At a few nanoseconds a node, these limits are some tens to a few hundreds of milliseconds.
    [Theory]
    [InlineData(300, 0)]
    [InlineData(1200, 0)]
    [InlineData(300, 597)]
    [InlineData(1200, 99)]
    public void A_batch_is_neither_long_nor_trifling_whatever_the_grid_and_the_surrogates(int gridCount, int surrogates)
    {
        var study = SyntheticStudy.Generate(surrogates == 0 ? 700 : 3, 1, seed: 1).Study;
        var plan = Plan(study, new AnalysisOptions { Methods = [AlignmentMethod.Unpenalized], GridCount = gridCount, Surrogates = surrogates });
        var work = plan.Stimuli[0].Work;
        long CurvesOf(long job) => work.Locate(job).Part is > 0 and var part ? work.Surrogates.Draw(part, perceiverSeed: 1, cells: 1).Count() : 1;
        long NodesOf(JobRange batch) => Enumerable.Range(0, (int)batch.Count).Sum(offset => CurvesOf(batch.First + offset)) * gridCount * gridCount;

        var nodes = BatchesOf(plan).ConvertAll(NodesOf);

        Assert.True(nodes.Count > 2);
        Assert.All(nodes, count => Assert.InRange(count, 1, 40_000_000));
        Assert.InRange(nodes.Average(), 5e6, 4e7);
    }

    [Fact]
    public void Where_surrogates_repeat_a_batch_is_a_whole_pair_or_minutes_of_it_and_takes_little_longer_than_the_distinct_ones()
    {
        var drawn = Plan(Small, new AnalysisOptions { GridCount = 300, Surrogates = 9999 });
        var distinct = Plan(Small, new AnalysisOptions { GridCount = 300, AllSurrogates = true });

        var batches = BatchesOf(drawn);

        Assert.Equal(drawn.Stimuli.SelectMany(stimulus => Enumerable.Range(0, stimulus.PairCount).Select(i => stimulus.Work.JobsOfPairs(i, 1))), batches);
        Assert.InRange(drawn.Estimate(batches[0]) / distinct.Estimate(distinct.Stimuli[0].Work.JobsOfPairs(0, 1)), 1, 1.1);
        var fine = Plan(Small, new AnalysisOptions { GridCount = 6000, Surrogates = 20_000 });
        Assert.InRange(fine.Estimate(fine.FirstBatchOf(fine.Stimuli[0].Jobs)).TotalMinutes, 4, 5);
    }

    [Theory]
    [InlineData(20_000, 3)]
    [InlineData(100_000, 1)]
    public void A_batch_carries_at_most_a_megabyte_of_samples_unless_one_pair_has_more(int samples, int mostPairs)
    {
        var film = Lasting(120, samples).Stimuli[0];
        var responses = Enumerable.Range(0, 10).Select(i => new Response(new($"p{i}", "film"), film.Responses[0].Ratings));
        var plan = Plan(new Study([film with { Responses = [.. responses] }], Consensus: false), new AnalysisOptions { Methods = [AlignmentMethod.None] });

        Assert.Equal(mostPairs, BatchesOf(plan).Max(batch => plan.BatchOf(batch).Pairs.Length));
    }

    [Fact]
    public void A_billion_jobs_is_the_limit()
    {
        var options = new AnalysisOptions { NuSeconds = [.. Enumerable.Range(1, 100).Select(nu => (double)nu)] };
        Assert.InRange(Plan(Small, options with { Surrogates = 100_000 }).JobCount, 100_000_000, Planner.MostJobs);
        Assert.IsType<PlanNotice.TooManyJobs>(Assert.Throws<PlanRefusedException>(() => Plan(Small, options with { Surrogates = 1_000_000 })).Notice);
    }

    [Fact]
    public void Times_in_milliseconds_are_refused() =>
        Assert.IsType<PlanNotice.GridTooLarge>(Assert.Throws<PlanRefusedException>(() => Plan(Lasting(3_600_000, 100), new AnalysisOptions())).Notice);

    [Fact]
    public void Unbanded_methods_on_a_huge_grid_are_refused()
    {
        var options = new AnalysisOptions { GridCount = 400_000, NuSeconds = [1] };
        Assert.IsType<PlanNotice.WorkspaceTooLarge>(Assert.Throws<PlanRefusedException>(() => Plan(Lasting(40_000, 100), options)).Notice);
        Assert.Equal(1, Plan(Lasting(40_000, 100), options with { Methods = [AlignmentMethod.Penalized] }).JobCount);
    }

    [Fact]
    public void Sparse_knots_and_a_nu_below_the_step_are_warned_of()
    {
        Assert.Empty(Plan(Small, new AnalysisOptions { NuSeconds = [0, 6] }).Notices);
        Assert.IsType<PlanNotice.NuBelowGridStep>(Assert.Single(Plan(Small, new AnalysisOptions { NuSeconds = [0.1] }).Notices));
        Assert.IsType<PlanNotice.SparseKnots>(Assert.Single(Plan(Lasting(1200, 600), new AnalysisOptions()).Notices));
        Assert.Empty(Plan(Lasting(1200, 600), new AnalysisOptions { Smoothing = new Smoothing(true, 3) }).Notices);
    }
}
