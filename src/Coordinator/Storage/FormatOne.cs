using Empalign.Analysis.Planning;
using Empalign.Analysis.Studies;

namespace Empalign.Coordinator.Storage;

/// <summary>
/// How format 1 differs from format 2. It has no sessions, stages or summaries, its splines were never refitted,
/// and its targets were not screened for gaps. Its jobs are numbered alike.
/// </summary>
internal static class FormatOne
{
    public const string ToFormatTwo = $"""
        ALTER TABLE responses ADD COLUMN session TEXT;
        {StageInputRows.Schema}
        {SummaryRows.Schema}
        PRAGMA user_version = 2;
        """;

    /// <summary>The stored definition under the name that its options had then: `spline` was R's, and is now refitted.</summary>
    public static RunDefinition AsTyped(RunDefinition stored)
    {
        var smoothing = stored.Analysis.Smoothing;
        return stored with { Analysis = stored.Analysis with { Smoothing = smoothing with { Refits = smoothing.Spline } } };
    }

    /// <summary>The run as it was typed, unless a refit would change it. Then its results are those of R's spline, and it says so.</summary>
    public static RunPlan PlanOf(RunDefinition stored)
    {
        var plan = Planner.Plan(AsTyped(stored));
        return OutdatedJobs(plan).Count == 0 ? plan : Planner.Plan(stored);
    }

    /// <summary>The jobs whose stored results are not what <paramref name="plan"/> computes.</summary>
    public static List<JobRange> OutdatedJobs(RunPlan plan) => !plan.Definition.Analysis.Smoothing.Refits ? [] :
    [
        .. from stimulus in plan.Stimuli
           from pair in Enumerable.Range(0, stimulus.PairCount).AsParallel().AsOrdered().Where(stimulus.IsRefitted)
           select stimulus.Work.JobsOfPairs(pair, 1),
    ];

    /// <summary>Whether a job's stored alignment stays out of the tables, because of gaps in its target.</summary>
    public static bool IsNowScreenedOut(PlannedStimulus stimulus, long job)
    {
        var work = stimulus.Work;
        return work.Target.Gaps.Length > 0 && work.Screen(stimulus.Responses[work.Locate(job).Pair].Ratings).Status != PairStatus.Ok;
    }
}
