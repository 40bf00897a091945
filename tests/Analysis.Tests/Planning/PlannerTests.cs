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

    [Theory]
    [InlineData(0)]
    [InlineData(10_000)]
    public void Batches_tile_the_jobs_stay_short_and_keep_settings_together(int surrogates)
    {
        var plan = Plan(Small, new AnalysisOptions { Surrogates = surrogates });
        for (long next = 0; next < plan.JobCount;)
        {
            var batch = plan.FirstBatchOf(JobRange.Between(next, plan.JobCount));
            Assert.Equal(next, batch.First);
            Assert.True(batch.Count > 0 && batch.Count % 12 == 0);
            Assert.Same(plan.StimulusOf(batch.First), plan.StimulusOf(batch.End - 1));
            Assert.InRange(plan.Estimate(batch).TotalSeconds, 0, 0.11);
            next = batch.End;
        }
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
