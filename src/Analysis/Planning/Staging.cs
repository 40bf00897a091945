using Empalign.Analysis.Methods;
using Empalign.Core.Alignment;

namespace Empalign.Analysis.Planning;

/// <summary>Streams the result of every job in a range, in order.</summary>
internal delegate IEnumerable<JobResult> JobReader(JobRange jobs);

/// <summary>Makes a stage's input from the results of the stage before it.</summary>
internal delegate StageInput StagePreparation(JobReader read, CancellationToken cancellation);

/// <summary>A run of jobs that can be computed in any order. A stage begins when every job before it is committed.</summary>
/// <param name="Stimuli">At least one, with consecutive jobs.</param>
/// <param name="Prepare">Null when the jobs need only the study.</param>
internal sealed record Stage(IReadOnlyList<PlannedStimulus> Stimuli, StagePreparation? Prepare = null)
{
    public JobRange Jobs => JobRange.Between(Stimuli[0].Jobs.First, Stimuli[^1].Jobs.End);
}

/// <summary>What the aggregator makes of one stage for the next. It is stored before it is used, so a resumed run works from the same numbers.</summary>
/// <param name="ByStimulus">Under the first job of each of the stage's stimuli, equally many numbers for each of its pairs.</param>
/// <param name="Findings">What the tables need of the preparation, and workers do not.</param>
internal sealed record StageInput(IReadOnlyDictionary<long, float[]> ByStimulus, double[] Findings);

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
