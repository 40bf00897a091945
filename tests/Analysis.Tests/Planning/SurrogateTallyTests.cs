using Empalign.Analysis.Methods;
using Empalign.Analysis.Planning;
using Empalign.Analysis.Results;
using Empalign.Analysis.Simulation;
using Empalign.Core.Alignment;

namespace Empalign.Analysis.Tests.Planning;

public class SurrogateTallyTests
{
    private const int Cells = 19;

    private static readonly AnalysisOptions Options =
        new() { Methods = [AlignmentMethod.None, AlignmentMethod.Penalized], NuSeconds = [20], GridCount = Cells + 1 };

    private static RunPlan PlanOf(AnalysisOptions options) => Planner.Plan(new RunDefinition(SyntheticStudy.Generate(2, 1, seed: 4).Study, options));

    private static AlignmentOutcome[] Align(PlannedStimulus stimulus, Surrogate? surrogate)
    {
        var (target, observed, _) = stimulus.Work.CurvesOf(stimulus.RatingsOf(0));
        var outcomes = new AlignmentOutcome[stimulus.Work.Settings.Length];
        new Aligner().AlignAll(target, surrogate?.Of(observed) ?? observed, stimulus.Work.Target.Grid.Value.StepSeconds, stimulus.Work.Settings, outcomes);
        return outcomes;
    }

    private static List<Chance> FirstPairsChances(RunPlan plan) =>
        [.. ResultReader.Read(plan, InMemoryRun.Of(plan), excludeNegative: false).Stimuli[0].Pairs().First().Settings.Select(result => result.Chance.Value)];

    [Fact]
    public void Each_distinct_surrogate_is_aligned_once_and_the_sums_have_the_bits_of_aligning_every_draw()
    {
        var run = PlanOf(Options with { Surrogates = 999 });
        var stimulus = run.Stimuli[0];
        var (plan, ratings) = (stimulus.Work.Surrogates, stimulus.Responses[0].Ratings);
        var batch = run.BatchOf(run.FirstBatchOf(stimulus.Work.JobsOfPairs(0, 1)));
        var curvesAligned = 0;
        var tally = new SurrogateTally(plan, ratings, Cells, surrogate =>
        {
            curvesAligned++;
            return Align(stimulus, surrogate);
        });

        var parts = new JobRunner().Run(batch).OfType<JobResult.Tallied>().Where((_, job) => job % 2 == 1);

        Assert.Equal(Enumerable.Range(1, plan.Parts).Select(part => tally.OfPart(part)[1]), parts);

        // The real curve is aligned too, to be compared with.
        Assert.Equal(1 + (2 * Cells), curvesAligned);
        double SumOfEveryDraw(int part) => plan.Draw(part, plan.SeedOf(ratings), Cells).Sum(drawn => Align(stimulus, drawn)[1].Measures.FisherZ);
        Assert.Equal(Enumerable.Range(1, plan.Parts).Select(SumOfEveryDraw), parts.Select(part => part.SumZ));
    }

    [Fact]
    public void A_pairs_parts_in_one_batch_share_their_alignments()
    {
        var plan = PlanOf(Options with { Surrogates = 999 });
        var work = plan.Stimuli[0].Work;
        var runner = new JobRunner();

        // Each alignment allocates its curve and its outcomes, so memory counts them where time could not.
        long BytesFor(JobRange jobs)
        {
            var batch = plan.BatchOf(jobs);
            var before = GC.GetAllocatedBytesForCurrentThread();
            runner.Run(batch);
            return GC.GetAllocatedBytesForCurrentThread() - before;
        }

        var jobs = work.JobsOfPairs(0, 1);
        BytesFor(jobs);
        var onePart = BytesFor(new JobRange(jobs.First + work.Settings.Length, work.Settings.Length));

        Assert.InRange(BytesFor(jobs), onePart, onePart * work.Surrogates.Parts / 2);
    }

    [Fact]
    public void A_batch_that_begins_and_ends_within_parts_gives_what_its_jobs_give_alone()
    {
        var plan = PlanOf(Options with { Surrogates = 450 });
        var jobs = JobRange.Between(3, plan.JobCount - 1);

        var alone = Enumerable.Range(3, (int)jobs.Count).SelectMany(job => new JobRunner().Run(plan.BatchOf(new JobRange(job, 1))));

        Assert.Equal(alone.OfType<JobResult.Tallied>(), new JobRunner().Run(plan.BatchOf(jobs)).OfType<JobResult.Tallied>());
    }

    [Fact]
    public void All_is_the_exact_test_over_every_offset_and_sign_whatever_the_seed()
    {
        var plan = PlanOf(Options with { AllSurrogates = true });
        var stimulus = plan.Stimuli[0];
        int[] signs = [1, -1];
        var everyR = Enumerable.Range(0, Cells)
            .SelectMany(offset => signs.Select(sign => Align(stimulus, new Surrogate(offset, sign))[1].Measures.R))
            .ToList();
        var observed = Align(stimulus, null)[1].Measures.R;

        var chances = FirstPairsChances(plan);

        Assert.Equal(everyR.Count(r => r > observed - 1e-9) / (2.0 * Cells), chances[1].P);
        Assert.Equal(everyR.Average(Math.Atanh), chances[1].MeanZ, 1e-12);
        Assert.Equal(0, chances[0].MeanZ, 1e-12);
        Assert.Equal(chances, FirstPairsChances(PlanOf(Options with { AllSurrogates = true, Seed = 9 })));
    }
}
