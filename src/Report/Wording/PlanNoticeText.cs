using Empalign.Analysis.Planning;
using Empalign.Analysis.Studies;
using Empalign.Core.Curves;

namespace Empalign.Report.Wording;

/// <summary>Words a plan's notices, with the flags that would mend them. Users' text is not escaped.</summary>
internal static class PlanNoticeText
{
    private const int MostNames = 10;

    public static IEnumerable<Warning> Warnings(this RunPlan plan) =>
        from notice in plan.Notices
        where !notice.IsNote
        let omits = notice is PlanNotice.TargetHasGaps or PlanNotice.SimulationTargetLeftOut
        select new Warning(omits ? Severity.Omission : Severity.Distortion, notice.Text());

    public static IEnumerable<string> Notes(this RunPlan plan) => plan.Notices.Where(notice => notice.IsNote).Select(Text);

    /// <summary>Every target, and every rating in a consensus, that was refitted.</summary>
    public static IEnumerable<string> RefittedCurves(this RunPlan plan) => plan.Notices.SelectMany(notice => notice switch
    {
        PlanNotice.TargetsSwing { Refitted: true } swing => swing.Stimuli.Select(TargetOf),
        PlanNotice.ConsensusSwings { Refitted: true } swing => Names(swing.Ratings),
        _ => [],
    });

    public static string Text(this PlanNotice notice) => notice switch
    {
        PlanNotice.TargetsSwing swing => Swings([.. swing.Stimuli.Select(TargetOf)], swing.Refitted),
        PlanNotice.ConsensusSwings swing =>
            $"{Swings(swing.Ratings, swing.Refitted)} These ratings are part of the other perceivers' consensus.",
        PlanNotice.TargetHasGaps gaps => TargetGaps(gaps),
        PlanNotice.ConsensusHasGaps gaps =>
            $"Fewer than two perceivers rated '{gaps.Stimulus}' {When(gaps.Longest)}, so there is no consensus there. That time counts against coverage.",
        PlanNotice.ConsensusDominated dominated =>
            $"The ratings of {Phrase.List(Names(dominated.Ratings), MostNames)} range far more widely than the others', and outweigh them in the consensus. "
            + "Check that everyone used the same scale.",
        PlanNotice.ConsensusCancels cancels =>
            $"The ratings of {Phrase.Names(cancels.Stimuli)} add up to nearly the same value at every time, so a consensus means nothing here: "
            + "the mean of the others mirrors each perceiver, and r is near -1. If the mean at each time was subtracted, use the ratings as they were before.",
        PlanNotice.ShorterThanNu brief =>
            $"Stimulus {FirstOf(brief.Stimuli, $"{brief.DurationSeconds:G3} s")} is shorter than the smallest --nu, {brief.NuSeconds} s, "
            + "which then limits nothing. If the times are not seconds, set --time-unit. Otherwise choose a smaller --nu.",
        PlanNotice.NuBelowGridStep coarse =>
            $"--nu {coarse.NuSeconds} is less than one grid step ({coarse.StepSeconds:G3} s) for stimulus '{coarse.Stimuli[0]}'"
            + (coarse.Stimuli.Count > 1 ? $" and {coarse.Stimuli.Count - 1} more" : "")
            + ", so it allows no warping. Choose a larger --nu or a finer --grid.",
        PlanNotice.SparseKnots knots =>
            $"The spline's knots are up to {knots.SpacingSeconds:G3} s apart (stimulus '{knots.Stimulus}'; {knots.CurveCount:N0} curves in all), "
            + $"which smooths away timing as fine as --nu {knots.NuSeconds}. Set --knot-spacing, for example to {knots.NuSeconds / 2:G3}.",
        PlanNotice.SparseSamples sparse =>
            $"The samples of {Phrase.List(sparse.Targets.Select(TargetOf).Concat(Names(sparse.Ratings)), MostNames)} are typically up to "
            + $"{Phrase.Number(sparse.StepSeconds)} s apart, so they cannot show a lag within --nu {sparse.NuSeconds}, and their curves are mostly "
            + "interpolation. If the files log only changes, add --hold. If the times are not seconds, set --time-unit.",
        PlanNotice.SimulationTargetLeftOut target => $"Target '{target.Stimulus}' is left out: {target.Status.Reason()}.",
        PlanNotice.SimulationTargetRescaled target =>
            $"Target '{target.Stimulus}' runs from {target.Lowest:G4} to {target.Highest:G4}. "
            + "It is rescaled to run from 1 to 9, the scale that the simulated perceivers use.",
        PlanNotice.SimulationTargetHasGaps target =>
            $"Target '{target.Stimulus}' has ratings for only {Percent(target.Coverage)} of its time, so perceivers are simulated from a curve "
            + "that is partly interpolation. If the file logs only changes, add --hold.",
        PlanNotice.NoSimulationTarget none => $"No target can be simulated from. {string.Join(' ', none.LeftOut.Select(Text))}",
        PlanNotice.TrueLagTooLong lag => $"In design 1 the true lag equals --nu, which can be at most {lag.LargestSeconds} of the simulation's 299 seconds.",
        PlanNotice.NuTooLargeForBayes nu => $"With method bayes, --nu can be at most {nu.LargestSeconds} s. Run larger values without it.",
        PlanNotice.NothingToAlign => "There is nothing to align: the input has no perceiver's rating.",
        PlanNotice.TooManyJobs jobs =>
            $"This run has {jobs.JobCount:N0} jobs, and the limit is {Planner.MostJobs:N0}. Use fewer --nu, --methods or --surrogates, or split the study.",
        PlanNotice.GridTooLarge grid =>
            $"Stimulus '{grid.Stimulus}' lasts {grid.DurationSeconds:G6} s, which makes a grid of {grid.PointCount:N0} points, "
            + $"and the limit is {Planner.MostGridPoints:N0}. If its times are milliseconds, add --time-unit ms. Otherwise choose a coarser --grid.",
        PlanNotice.WorkspaceTooLarge workspace => Workspace(workspace),
        _ => throw new ArgumentOutOfRangeException(nameof(notice)),
    };

    /// <summary>A note on curves that were refitted or, where they were left as R's, a warning.</summary>
    public static string Swings(IReadOnlyList<RatingKey> ratings, bool refitted) => Swings([.. Names(ratings)], refitted);

    private static string Swings(List<string> curves, bool refitted) => refitted
        ? $"Refitted with more smoothing, because R's spline would leave the rating scale: {Phrase.List(curves, MostNames)}."
            + (curves.Count > MostNames ? " A run's run.json lists them all." : "")
        : $"The smoothing spline swings far outside the ratings of {Phrase.List(curves, MostNames)}, which distorts their results. "
            + "R's would do the same. Use --smooth spline, which refits such curves, or --hold if the files log only changes.";

    private static string TargetGaps(PlanNotice.TargetHasGaps gaps) =>
        $"The target of '{gaps.Stimulus}' rated {Percent(gaps.Coverage)} of it; the longest gap is {When(gaps.Longest)}. "
        + (gaps.TooLow
            ? "That is below --min-coverage, so all its pairs are low_coverage. If the file logs only changes, add --hold."
            : "The curve is interpolated there, and that time counts against each pair's coverage.");

    private static string Workspace(PlanNotice.WorkspaceTooLarge workspace) =>
        $"Aligning stimulus '{workspace.Stimulus}' ({workspace.DurationSeconds:G6} s, {workspace.PointCount:N0} grid points) "
        + $"needs {workspace.Bytes >> 20:N0} MB of memory a thread, and the limit is {Planner.MostWorkspaceBytes >> 20:N0} MB. "
        + (workspace.Unbanded ? "Leave out the methods with no band, by --methods none,fixed,penalized,smooth" : "Choose a smaller --nu")
        + ", or choose a coarser --grid. If its times are milliseconds, add --time-unit ms.";

    private static string FirstOf(IReadOnlyList<string> stimuli, string detail) =>
        $"'{stimuli[0]}' ({detail})" + (stimuli.Count > 1 ? $", like {stimuli.Count - 1} more," : "");

    private static string TargetOf(string stimulus) => $"the target of {stimulus}";

    private static IEnumerable<string> Names(IEnumerable<RatingKey> ratings) => ratings.Select(key => key.ToString());

    private static string When(Stretch stretch) => $"from {Phrase.Number(stretch.StartSeconds)} to {Phrase.Number(stretch.EndSeconds)} s";

    private static string Percent(double share) => $"{100 * share:0.#}%";
}
