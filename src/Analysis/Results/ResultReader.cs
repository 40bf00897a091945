using Empalign.Analysis.Planning;
using Empalign.Analysis.Studies;
using static Empalign.Analysis.Results.ScoredStimulus;

namespace Empalign.Analysis.Results;

/// <summary>The ways to read a finished run's store.</summary>
/// <param name="Jobs">Reads results.</param>
/// <param name="FindingsOf">Reads what the aggregator found in preparing a stage.</param>
internal sealed record StoredResults(JobReader Jobs, Func<Stage, double[]?> FindingsOf);

/// <summary>Gathers a finished study's job results into pairs.</summary>
internal static class ResultReader
{
    /// <param name="plan">The run's plan.</param>
    /// <param name="stored">Its results.</param>
    /// <param name="excludeNegative">Whether a pair whose unaligned r is negative stays out of the statistics.</param>
    public static RunResults Read(RunPlan plan, StoredResults stored, bool excludeNegative)
    {
        var stimuli = AllOf(plan);
        var lags = RaterLags.AllOf(plan, stored);
        return new RunResults(
            plan.Definition.Analysis,
            plan.Definition.Study.Consensus,
            stimuli.ConvertAll(stimulus => ResultsOf(stimulus, stored.Jobs, excludeNegative)))
        {
            Timing = lags.Count == 0 ? null : StudyTiming.Of(stimuli.ConvertAll(stimulus => stimulus.Planned), lags),
        };
    }

    private static StimulusResults ResultsOf(ScoredStimulus stimulus, JobReader read, bool excludeNegative)
    {
        var planned = stimulus.Planned;
        var target = planned.Work.Target;
        return new StimulusResults(
            planned.Name,
            target.Status == PairStatus.Ok ? target.Grid : null,
            stimulus.Settings,
            [.. planned.Responses.Select(response => response.Key)],
            (first, count) => stimulus.Read(read, first, count).Select((jobs, i) => Pair(jobs, first + i, excludeNegative)),
            index => planned.Work.CurvesOf(planned.RatingsOf(index)))
        {
            Responses = planned.Responses,
            TargetRatings = planned.TargetRatings,
            ConsensusCount = target.ConsensusCount,
            ConsensusCancels = target.Cancels,
        };
    }

    private static PairResult Pair(PairJobs jobs, int index, bool excludeNegative)
    {
        var planned = jobs.Stimulus.Planned;
        var response = planned.Responses[index];
        double? coverage = null, unalignedR = null;
        var overshoots = false;
        var settings = new SettingResult[jobs.Stimulus.Settings.Length];
        for (var i = 0; i < settings.Length; i++)
        {
            switch (jobs.Of(i))
            {
                case JobResult.Aligned aligned:
                    (coverage, unalignedR, overshoots) = (aligned.Coverage, aligned.UnalignedR, aligned.Overshoots);
                    var status = excludeNegative && aligned.UnalignedR < 0 ? PairStatus.NegativeR : PairStatus.Ok;
                    settings[i] = WithChance(new SettingResult(status, aligned.Outcome), jobs, i);
                    break;
                case JobResult.Skipped skipped:
                    coverage = skipped.Coverage;
                    settings[i] = new SettingResult(skipped.Status);
                    break;
                case JobResult.Failed failed:
                    coverage ??= planned.Work.Screen(response.Ratings).Coverage;
                    settings[i] = new SettingResult(PairStatus.Failed, Failure: failed.Reason);
                    break;
                default:
                    throw new InvalidDataException($"The stored result for {response.Key} is not an alignment.");
            }
        }

        return new PairResult(index, response.Key, coverage, unalignedR, settings, overshoots);
    }

    private static SettingResult WithChance(SettingResult result, PairJobs jobs, int setting)
    {
        var surrogates = jobs.SurrogatesOf(setting);
        var (sumZ, atLeastObserved, count) = (0.0, 0, surrogates.Count);
        for (var part = 1; part <= surrogates.Parts; part++)
        {
            var job = jobs.Of(setting, part);
            if (job is not JobResult.Tallied tallied)
            {
                return new SettingResult(PairStatus.Failed, Failure: $"Surrogates: {(job as JobResult.Failed)?.Reason}");
            }

            sumZ += tallied.SumZ;
            atLeastObserved += tallied.AtLeastObserved;
        }

        return count == 0 ? result : result with { Chance = new Chance(sumZ / count, surrogates.PValue(atLeastObserved)) };
    }
}
