using Empalign.Analysis.Planning;
using Empalign.Analysis.Studies;
using Empalign.Core.Timing;

namespace Empalign.Analysis.Results;

/// <summary>What a rating says of its lag.</summary>
/// <param name="Profile">Null if it has none.</param>
/// <param name="IsCoarse">Whether its samples, or its target's, are too far apart for the profile to be trusted.</param>
internal readonly record struct LagEvidence(PairProfile? Profile, bool IsCoarse);

/// <summary>Each rater's lag at one ν of `bayes`.</summary>
internal sealed record RaterLags(double NuSeconds, RaterLag[] Lags)
{
    /// <summary>As <see cref="PooledLags.UnsettledSeconds"/>. Each call may cost as much as the pooling did.</summary>
    public Func<CancellationToken, double?> FindUnsettledSeconds { get; init; } = _ => null;

    /// <summary>From a study's <see cref="PlannedStimulus.Replicate"/>, what each of its ratings says of its lag. Each enumeration reads the store.</summary>
    public Func<int, IEnumerable<LagEvidence>> EvidenceOf { get; init; } = _ => [];

    /// <summary>By rising ν.</summary>
    /// <param name="plan">A finished run's.</param>
    /// <param name="stored">Its results.</param>
    public static List<RaterLags> AllOf(RunPlan plan, StoredResults stored) =>
    [
        .. from stages in plan.Stages.Zip(plan.Stages.Skip(1), (profiles, posteriors) => (Profiles: profiles, Posteriors: posteriors))
           let work = stages.Posteriors.Stimuli[0].Work
           where work.Kind == JobKind.Posterior
           let findings = stored.FindingsOf(stages.Posteriors) ?? throw new InvalidDataException("The stored run is damaged: it lacks the perceivers' lags.")
           select new RaterLags(work.Settings[0].NuSeconds.GetValueOrDefault(), PoolingStep.LagsIn(findings))
           {
               FindUnsettledSeconds = cancellation => PoolingStep.UnsettledSeconds(stages.Posteriors, findings, stored.Jobs, cancellation),
               EvidenceOf = replicate => ReadEvidence(stages.Profiles, replicate, stored.Jobs),
           },
    ];

    private static IEnumerable<LagEvidence> ReadEvidence(Stage profiles, int replicate, JobReader read) =>
        from stimulus in profiles.Stimuli
        where stimulus.Replicate == replicate
        from pair in read(stimulus.Jobs).Index()
        select new LagEvidence((pair.Item as JobResult.Profiled)?.Profile, stimulus.IsCoarse(pair.Index));
}

/// <summary>What `bayes` found of a study's perceivers.</summary>
/// <param name="Raters">Each perceiver in each of their sessions, in the order of the output.</param>
/// <param name="ByNu">Their lags, in that order.</param>
internal sealed record StudyTiming(IReadOnlyList<(string Perceiver, string? Session)> Raters, IReadOnlyList<RaterLags> ByNu)
{
    /// <param name="stimuli">The study's.</param>
    /// <param name="byNu">The lags as pooling found them, to which the doubt about coarse samples is added.</param>
    public static StudyTiming Of(IReadOnlyList<PlannedStimulus> stimuli, List<RaterLags> byNu)
    {
        static bool IsAligned(PlannedStimulus stimulus, int pair) => stimulus.Work.Screen(stimulus.Responses[pair].Ratings).Status == PairStatus.Ok;

        var raters = PoolingStep.RatersOf(stimuli);
        var coarseCounts = stimuli
            .SelectMany(stimulus => stimulus.Responses.Where((_, pair) => stimulus.IsCoarse(pair) && IsAligned(stimulus, pair)))
            .CountBy(response => (response.Key.Perceiver, response.Key.Session))
            .ToDictionary();
        RaterLag[] Doubted(RaterLag[] lags) => [.. lags.Select((lag, rater) => lag.WithCoarsePairs(coarseCounts.GetValueOrDefault(raters[rater])))];
        return new StudyTiming(raters, byNu.ConvertAll(atNu => atNu with { Lags = Doubted(atNu.Lags) }));
    }
}
