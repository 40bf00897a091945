using Empalign.Analysis.Planning;
using Empalign.Core.Timing;

namespace Empalign.Analysis.Results;

/// <summary>Each rater's lag at one ν of `bayes`.</summary>
internal sealed record RaterLags(double NuSeconds, RaterLag[] Lags)
{
    /// <summary>As <see cref="PooledLags.UnsettledSeconds"/>. Each call may cost as much as the pooling did.</summary>
    public Func<CancellationToken, double?> FindUnsettledSeconds { get; init; } = _ => null;

    /// <summary>By rising ν.</summary>
    /// <param name="plan">A finished run's.</param>
    /// <param name="stored">Its results.</param>
    public static List<RaterLags> AllOf(RunPlan plan, StoredResults stored) =>
    [
        .. from stage in plan.Stages
           let work = stage.Stimuli[0].Work
           where work.Kind == JobKind.Posterior
           let findings = stored.FindingsOf(stage) ?? throw new InvalidDataException("The stored run is damaged: it lacks the perceivers' lags.")
           select new RaterLags(work.Settings[0].NuSeconds.GetValueOrDefault(), PoolingStep.LagsIn(findings))
           {
               FindUnsettledSeconds = cancellation => PoolingStep.UnsettledSeconds(stage, findings, stored.Jobs, cancellation),
           },
    ];
}

/// <summary>What `bayes` found of a study's perceivers.</summary>
/// <param name="Raters">Each perceiver in each of their sessions, in the order of the output.</param>
/// <param name="ByNu">Their lags, in that order.</param>
internal sealed record StudyTiming(IReadOnlyList<(string Perceiver, string? Session)> Raters, IReadOnlyList<RaterLags> ByNu);
