using Empalign.Analysis.Planning;
using Empalign.Core.Alignment;

namespace Empalign.Analysis.Results;

/// <summary>A study's results under no alignment, computed here and now. That costs no more than smoothing each curve.</summary>
internal static class UnalignedResults
{
    public static RunResults Of(RunPlan planned, bool excludeNegative, CancellationToken cancellation)
    {
        var plan = WithoutAlignment(planned);
        return ResultReader.Read(plan, InMemoryRun.Of(plan, cancellation), excludeNegative);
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
}
