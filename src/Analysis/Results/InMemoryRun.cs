using Empalign.Analysis.Planning;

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
