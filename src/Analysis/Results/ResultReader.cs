using Empalign.Analysis.Planning;
using Empalign.Analysis.Studies;

namespace Empalign.Analysis.Results;

/// <summary>Gathers a finished study's job results into pairs.</summary>
internal static class ResultReader
{
    /// <param name="plan">The run's plan.</param>
    /// <param name="readJobs">Streams the result of every job in a range, in order.</param>
    /// <param name="excludeNegative">Whether a pair whose unaligned r is negative stays out of the statistics.</param>
    public static RunResults Read(RunPlan plan, Func<JobRange, IEnumerable<JobResult>> readJobs, bool excludeNegative) => new(
        plan.Definition.Analysis,
        plan.Definition.Study.Consensus,
        [.. plan.Stimuli.Select(stimulus => new StimulusResults(
            stimulus.Name,
            stimulus.Work.Target.Status == PairStatus.Ok ? stimulus.Work.Target.Grid : null,
            stimulus.Work.Settings,
            [.. stimulus.Responses.Select(response => response.Key)],
            (first, count) => Pairs(stimulus, first, readJobs(stimulus.Work.JobsOfPairs(first, count)), excludeNegative),
            index => stimulus.Work.CurvesOf(stimulus.Responses[index].Ratings))
        {
            ConsensusCount = stimulus.Work.Target.ConsensusCount,
            ConsensusCancels = stimulus.Work.Target.Cancels,
        })]);

    private static IEnumerable<PairResult> Pairs(PlannedStimulus stimulus, int index, IEnumerable<JobResult> results, bool excludeNegative)
    {
        var jobs = new JobResult[stimulus.Work.JobsPerPair];
        var filled = 0;
        foreach (var result in results)
        {
            jobs[filled++] = result;
            if (filled == jobs.Length)
            {
                yield return Pair(stimulus, index++, jobs, excludeNegative);
                filled = 0;
            }
        }
    }

    private static PairResult Pair(PlannedStimulus stimulus, int index, JobResult[] jobs, bool excludeNegative)
    {
        var (work, response) = (stimulus.Work, stimulus.Responses[index]);
        work.Rescreen(response.Ratings, jobs);
        double? coverage = null, unalignedR = null;
        var overshoots = false;
        var settings = new SettingResult[work.Settings.Length];
        for (var i = 0; i < settings.Length; i++)
        {
            switch (jobs[i])
            {
                case JobResult.Aligned aligned:
                    (coverage, unalignedR, overshoots) = (aligned.Coverage, aligned.UnalignedR, aligned.Overshoots);
                    var status = excludeNegative && aligned.UnalignedR < 0 ? PairStatus.NegativeR : PairStatus.Ok;
                    settings[i] = WithChance(new SettingResult(status, aligned.Outcome), work, jobs, i);
                    break;
                case JobResult.Skipped skipped:
                    coverage = skipped.Coverage;
                    settings[i] = new SettingResult(skipped.Status);
                    break;
                case JobResult.Failed failed:
                    coverage ??= work.Screen(response.Ratings).Coverage;
                    settings[i] = new SettingResult(PairStatus.Failed, Failure: failed.Reason);
                    break;
                default:
                    throw new InvalidDataException($"The stored result for {response.Key} is not an alignment.");
            }
        }

        return new PairResult(index, response.Key, coverage, unalignedR, settings, overshoots);
    }

    private static SettingResult WithChance(SettingResult result, StimulusWork work, JobResult[] jobs, int setting)
    {
        var (sumZ, atLeastObserved, count) = (0.0, 0, work.Surrogates.Count);
        for (var job = setting + work.Settings.Length; job < jobs.Length; job += work.Settings.Length)
        {
            if (jobs[job] is not JobResult.Tallied part)
            {
                return new SettingResult(PairStatus.Failed, Failure: $"Surrogates: {(jobs[job] as JobResult.Failed)?.Reason}");
            }

            sumZ += part.SumZ;
            atLeastObserved += part.AtLeastObserved;
        }

        return count == 0 ? result : result with { Chance = new Chance(sumZ / count, (1.0 + atLeastObserved) / (1.0 + count)) };
    }
}
