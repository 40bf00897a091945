using Empalign.Analysis.Methods;
using Empalign.Analysis.Studies;
using Empalign.Core.Alignment;
using Empalign.Core.Curves;
using Empalign.Core.Timing;

namespace Empalign.Analysis.Planning;

/// <summary>Turns a run's definition into its jobs, or refuses one that is beyond the stated limits.</summary>
internal static class Planner
{
    public const long MostJobs = 1_000_000_000;
    public const int MostGridPoints = 2_000_000;
    public const long MostWorkspaceBytes = 1L << 30;

    /// <exception cref="PlanRefusedException">The run is beyond a limit, or has nothing to compute.</exception>
    public static RunPlan Plan(RunDefinition definition)
    {
        if (definition.Analysis.HasTiming() && definition.Analysis.NuSeconds.Max() > LagLattice.LargestNuSeconds)
        {
            throw new PlanRefusedException(new PlanNotice.NuTooLargeForBayes(LagLattice.LargestNuSeconds));
        }

        var notices = new List<PlanNotice>();
        var stimuli = definition.Simulation is { } simulation
            ? SimulationPlanner.Plan(definition.Study, definition.Analysis, simulation, notices)
            : PlanStudy(definition.Study, definition.Analysis);
        notices.AddRange(PlanReview.Of(definition, stimuli));

        var plan = new RunPlan(definition, Staging.Of(stimuli), notices);
        return plan.JobCount switch
        {
            0 => throw new PlanRefusedException(new PlanNotice.NothingToAlign()),
            > MostJobs => throw new PlanRefusedException(new PlanNotice.TooManyJobs(plan.JobCount)),
            _ => plan,
        };
    }

    private static List<PlannedStimulus> PlanStudy(Study study, AnalysisOptions options)
    {
        var settings = options.Settings();
        var planned = new List<PlannedStimulus>();
        foreach (var stimulus in study.Stimuli.Where(stimulus => stimulus.Responses.Count > 0))
        {
            Ratings[] spanned = study.Consensus ? [.. stimulus.Responses.Select(response => response.Ratings)] : [stimulus.Target];
            var grid = GridOf(stimulus, spanned, options, settings);
            var target = study.Consensus
                ? Consensus.Of(stimulus.Responses, grid, options)
                : Target.OfSelfRating(stimulus.Target, grid, options);
            var work = new StimulusWork(0, target, settings, options.Smoothing, options.MinCoverage, SurrogatePlan.Of(options, grid));
            planned.Add(new PlannedStimulus(stimulus.Name, work, stimulus.Responses.Count, stimulus.Responses) { TargetRatings = stimulus.Target });
        }

        return planned;
    }

    // Among a consensus's curves the medians set the range, so that one rater who ran on or stopped early moves nothing.
    public static Grid? GridOf(Stimulus stimulus, Ratings[] curves, AnalysisOptions options, AlignmentSetting[] settings)
    {
        curves = [.. curves.Where(Screening.HasEnoughSamples)];
        if (curves.Length == 0)
        {
            return null;
        }

        var start = curves.Select(curve => curve.TimesSeconds[0]).Order().ElementAt((curves.Length - 1) / 2);
        var end = curves.Select(curve => curve.TimesSeconds[^1]).Order().ElementAt(curves.Length / 2);
        var count = options.GridCount ?? Grid.DefaultCount(end - start);
        if (count > MostGridPoints || !double.IsFinite(end - start))
        {
            throw new PlanRefusedException(new PlanNotice.GridTooLarge(stimulus.Name, end - start, count));
        }

        var grid = new Grid(start, end, count);
        var forBayes = options.HasTiming() ? PairModel.WorkspaceBytes(Trace.CellCount(grid), LagLattice.Within(options.NuSeconds.Max())) : 0;
        var bytes = Math.Max(forBayes, Aligner.WorkspaceBytes(count, grid.StepSeconds, settings));
        if (bytes > MostWorkspaceBytes)
        {
            var unbanded = bytes > forBayes && settings.Any(setting => setting.Method is AlignmentMethod.Unpenalized or AlignmentMethod.L2);
            throw new PlanRefusedException(new PlanNotice.WorkspaceTooLarge(stimulus.Name, end - start, count, bytes, unbanded));
        }

        return grid;
    }
}
