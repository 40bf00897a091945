using Empalign.Analysis.Studies;
using Empalign.Core.Alignment;
using Empalign.Core.Curves;

namespace Empalign.Analysis.Planning;

/// <summary>Finds where the grid or the spline is too coarse for the ν that was asked for, or a target's spline runs wild.</summary>
internal static class PlanWarnings
{
    public static IEnumerable<string> Of(RunDefinition definition, IReadOnlyList<PlannedStimulus> stimuli)
    {
        var targets = definition.Study.Stimuli.ToDictionary(stimulus => stimulus.Name, stimulus => stimulus.Target);
        foreach (var stimulus in definition is { Simulation: null, Study.Consensus: false } ? stimuli : [])
        {
            if (stimulus.Work.Target.Status == PairStatus.Ok && Screening.Overshoots(targets[stimulus.Name], stimulus.Work.Target.Values))
            {
                yield return Screening.OvershootWarning($"the target of {stimulus.Name}");
            }
        }

        var nus = stimuli.SelectMany(stimulus => stimulus.Work.Settings).Select(setting => setting.NuSeconds).Where(nu => nu > 0);
        if (nus.Min() is not { } smallestNu)
        {
            yield break;
        }

        var narrowest = AlignmentSetting.Penalized(smallestNu);
        var coarse = stimuli.Where(stimulus => stimulus.Work.Target.Grid is { } grid && narrowest.BandCells(grid.Count, grid.StepSeconds) == 0).ToList();
        if (coarse.Count > 0)
        {
            yield return $"--nu {smallestNu} is less than one grid step ({coarse[0].Work.Target.Grid?.StepSeconds:G3} s) for stimulus '{coarse[0].Name}'"
                + (coarse.Count > 1 ? $" and {coarse.Count - 1} more" : "") + ", so it allows no warping. Choose a larger --nu or a finer --grid.";
        }

        var smoothing = definition.Analysis.Smoothing;
        if (!smoothing.Spline || definition.Simulation is not null)
        {
            yield break;
        }

        var sparse = (
            from stimulus in definition.Study.Stimuli
            from ratings in stimulus.Responses.Select(response => response.Ratings).Prepend(stimulus.Target)
            where Screening.HasEnoughSamples(ratings)
            let spacing = KnotSpacingSeconds(ratings, smoothing)
            where spacing > smallestNu && spacing > 2 * Screening.UsualStepSeconds(ratings)
            select (stimulus.Name, Spacing: spacing)).ToList();
        if (sparse.Count > 0)
        {
            var widest = sparse.MaxBy(curve => curve.Spacing);
            yield return $"The spline's knots are up to {widest.Spacing:G3} s apart (stimulus '{widest.Name}'; {sparse.Count:N0} curves in all), "
                + $"which smooths away timing as fine as --nu {smallestNu}. Set --knot-spacing, for example to {smallestNu / 2:G3}.";
        }
    }

    private static double KnotSpacingSeconds(Ratings ratings, Smoothing smoothing)
    {
        var duration = ratings.TimesSeconds[^1] - ratings.TimesSeconds[0];
        return duration / (SmoothingSpline.KnotCount(Screening.DistinctTimes(ratings), duration, smoothing.KnotSpacingSeconds) - 1);
    }
}
