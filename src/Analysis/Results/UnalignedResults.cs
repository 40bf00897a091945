using Empalign.Analysis.Planning;
using Empalign.Core.Alignment;

namespace Empalign.Analysis.Results;

/// <summary>A study's results under no alignment, computed here and now. That costs no more than smoothing each curve.</summary>
internal static class UnalignedResults
{
    public static RunResults Of(RunPlan planned, bool excludeNegative, CancellationToken cancellation)
    {
        var plan = WithoutAlignment(planned);
        var results = new JobResult[plan.JobCount];
        Parallel.For(
            0,
            results.Length,
            new ParallelOptions { CancellationToken = cancellation, MaxDegreeOfParallelism = Environment.ProcessorCount },
            () => new JobRunner(),
            (job, _, runner) =>
            {
                results[job] = Compute(runner, plan.BatchOf(new JobRange(job, 1)));
                return runner;
            },
            _ => { });
        return ResultReader.Read(plan, jobs => new ArraySegment<JobResult>(results, (int)jobs.First, (int)jobs.Count), excludeNegative);
    }

    private static RunPlan WithoutAlignment(RunPlan plan)
    {
        var stimuli = new List<PlannedStimulus>();
        foreach (var stimulus in plan.Stages[0].Stimuli)
        {
            var firstJob = stimuli.Count == 0 ? 0 : stimuli[^1].Jobs.End;
            stimuli.Add(stimulus with { Work = stimulus.Work with { FirstJob = firstJob, Settings = [AlignmentSetting.None], Surrogates = default } });
        }

        var analysis = plan.Definition.Analysis with { Methods = [AlignmentMethod.None], Surrogates = 0 };
        return new RunPlan(plan.Definition with { Analysis = analysis }, [new Stage(stimuli)], []);
    }

    private static JobResult Compute(JobRunner runner, Batch batch)
    {
        try
        {
            return runner.Run(batch)[0];
        }
        catch (Exception error) when (error is ArithmeticException or ArgumentException)
        {
            return new JobResult.Failed(error.Message);
        }
    }
}
