using Empalign.Analysis.Methods;
using Empalign.Core.Alignment;

namespace Empalign.Analysis.Planning;

/// <summary>
/// Shares a run's settings among its stages, and numbers their jobs. The first stage has every method but `bayes`. Then each ν of `bayes` has
/// a stage of profiles and one of posteriors, so that only one ν's profiles are ever in memory. All this is part of the run.db format.
/// </summary>
internal static class Staging
{
    private const double SurrogateCellsPerPart = 15e6;
    private const int FewestSurrogatesPerJob = 4;
    private const int MostSurrogatesPerJob = 200;

    /// <param name="stimuli">Each with all of its settings.</param>
    public static List<Stage> Of(IReadOnlyList<PlannedStimulus> stimuli)
    {
        var stages = new List<Stage>();
        List<PlannedStimulus> Next(JobKind kind, Func<AlignmentSetting, bool> belongs) =>
            Share(stimuli, stages.Count == 0 ? 0 : stages[^1].Jobs.End, kind, belongs);

        if (Next(JobKind.Alignment, setting => !setting.GivesTiming()) is [_, ..] alignments)
        {
            stages.Add(new Stage(alignments));
        }

        foreach (var bayes in stimuli.SelectMany(stimulus => stimulus.Work.Settings).Where(MethodCatalog.GivesTiming).Distinct())
        {
            var profiles = Next(JobKind.Profile, bayes.Equals);
            stages.Add(new Stage(profiles));
            var posteriors = Next(JobKind.Posterior, bayes.Equals);
            stages.Add(new Stage(posteriors, (read, cancellation) => PoolingStep.Run(profiles, posteriors, read, cancellation)));
        }

        return stages;
    }

    private static List<PlannedStimulus> Share(IReadOnlyList<PlannedStimulus> stimuli, long firstJob, JobKind kind, Func<AlignmentSetting, bool> belongs)
    {
        var shares = new List<PlannedStimulus>();
        foreach (var stimulus in stimuli.Where(stimulus => stimulus.Work.Settings.Any(belongs)))
        {
            var whole = stimulus.Work;
            var settings = whole.Settings.All(belongs) ? whole.Settings : [.. whole.Settings.Where(belongs)];
            var perJob = SurrogateCellsPerPart / Math.Max(1, Effort.Cells(whole.Target.Grid, settings));
            var work = whole with
            {
                FirstJob = shares.Count == 0 ? firstJob : shares[^1].Jobs.End,
                Kind = kind,
                Settings = settings,
                Surrogates = kind == JobKind.Profile
                    ? default
                    : whole.Surrogates with { PerJob = (int)Math.Clamp(perJob, FewestSurrogatesPerJob, MostSurrogatesPerJob) },
            };
            shares.Add(stimulus with { Work = work });
        }

        return shares;
    }
}
