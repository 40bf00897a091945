using Empalign.Analysis.Planning;
using Empalign.Core.Alignment;

namespace Empalign.Analysis.Results;

/// <summary>Computes a plan's jobs here and now, stage by stage, with no store.</summary>
internal static class InMemoryRun
{
    public static StoredResults Of(RunPlan plan, CancellationToken cancellation = default)
    {
        var results = new JobResult[plan.JobCount];
        var findings = new Dictionary<long, double[]?>();
        JobReader read = jobs => new ArraySegment<JobResult>(results, (int)jobs.First, (int)jobs.Count);
        foreach (var stage in plan.Stages)
        {
            var input = stage.Prepare?.Invoke(read, cancellation);
            findings[stage.Jobs.First] = input?.Findings;
            Parallel.For(
                stage.Jobs.First,
                stage.Jobs.End,
                new ParallelOptions { CancellationToken = cancellation, MaxDegreeOfParallelism = Environment.ProcessorCount },
                () => new JobRunner(),
                (job, _, runner) =>
                {
                    results[job] = Compute(runner, plan.BatchOf(new JobRange(job, 1), input));
                    return runner;
                },
                _ => { });
        }

        return new StoredResults(read, stage => findings[stage.Jobs.First]);
    }

    /// <summary>A study's results under no alignment. That costs no more than smoothing each curve.</summary>
    public static RunResults Unaligned(RunPlan planned, bool excludeNegative, CancellationToken cancellation)
    {
        var plan = WithoutAlignment(planned);
        return ResultReader.Read(plan, Of(plan, cancellation), excludeNegative);
    }

    private static RunPlan WithoutAlignment(RunPlan plan)
    {
        var stimuli = new List<PlannedStimulus>();
        foreach (var stimulus in plan.Stages[0].Stimuli)
        {
            var firstJob = stimuli.Count == 0 ? 0 : stimuli[^1].Jobs.End;
            var work = stimulus.Work with { FirstJob = firstJob, Kind = JobKind.Alignment, Settings = [AlignmentSetting.None], Surrogates = default };
            stimuli.Add(stimulus with { Work = work });
        }

        var analysis = plan.Definition.Analysis with { Methods = [AlignmentMethod.None], Surrogates = 0, AllSurrogates = false };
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
