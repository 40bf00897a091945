using Empalign.Analysis.Results;
using Empalign.Analysis.Studies;
using Empalign.Analysis.Tables;

namespace Empalign.Analysis.Summaries;

/// <summary>
/// One reading of the results, a stimulus at a time, which fills the small tables of the statistics.
/// Only that stimulus's scores are kept, so memory does not grow with the whole run.
/// </summary>
internal sealed class StimulusPass(
    RunResults run, StudyStatistics statistics, CovariateScreen covariates, IReadOnlyList<IResultCheck> checks, RowSinks sinks, double binSeconds)
{
    public ExclusionCounts Exclusions { get; } = new();

    /// <summary>The ratings whose spline, as R fits it, swings far outside them.</summary>
    public List<RatingKey> Swinging { get; } = [];

    public void Run(CancellationToken cancellation)
    {
        foreach (var stimulus in run.Stimuli)
        {
            Analyse(Read(stimulus, cancellation), cancellation);
        }

        foreach (var row in ExclusionReasons.Of(covariates))
        {
            sinks.Exclusions?.Invoke(row);
        }
    }

    private StimulusScores Read(StimulusResults stimulus, CancellationToken cancellation)
    {
        var scores = new StimulusScores(stimulus);
        var agreement = new RaterAgreement(stimulus, binSeconds);
        foreach (var sessions in PerceiverSessions.Of(stimulus.Pairs(cancellation)))
        {
            scores.Add(sessions);
            agreement.Add(sessions);
            foreach (var pair in sessions.Pairs)
            {
                Take(stimulus, pair);
            }
        }

        statistics.Agreement.Add(agreement.Row());
        return scores;
    }

    private void Take(StimulusResults stimulus, PairResult pair)
    {
        for (var s = 0; s < pair.Settings.Count; s++)
        {
            sinks.Alignments?.Invoke(AlignmentScores.Of(stimulus, pair, s));
        }

        foreach (var row in ExclusionReasons.Of(stimulus, pair))
        {
            sinks.Exclusions?.Invoke(row);
        }

        Exclusions.Add(pair);
        for (var i = 0; i < checks.Count; i++)
        {
            checks[i].Add(stimulus, pair);
        }

        if (pair.Overshoots)
        {
            Swinging.Add(pair.Key);
        }
    }

    private void Analyse(StimulusScores scores, CancellationToken cancellation)
    {
        foreach (var measure in new[] { scores.R, scores.FisherZ, scores.PhaseDistance })
        {
            cancellation.ThrowIfCancellationRequested();
            statistics.Summaries.AddRange(Descriptives.Of(measure));
            statistics.Comparisons.AddRange(MethodComparisons.Of(measure));
        }

        statistics.MethodCorrelations.AddRange(MethodCorrelations.Of(scores.R));
        statistics.MethodCorrelations.AddRange(MethodCorrelations.Of(scores.FisherZ));
        statistics.Sensitivity.AddRange(NuSensitivity.Of(scores));
        statistics.Chance.AddRange(run.Analysis.HasSurrogates() ? ChanceLevels.Of(scores) : []);
        statistics.AccuracyByStimulus.AddRange(scores.Accuracy());
        foreach (var covariate in covariates.Usable)
        {
            cancellation.ThrowIfCancellationRequested();
            statistics.Associations.AddRange(CovariateSlopes.Of(scores, covariate));
        }
    }
}
