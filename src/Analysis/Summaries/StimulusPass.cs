using Empalign.Analysis.Results;
using Empalign.Analysis.Studies;
using Empalign.Analysis.Tables;

namespace Empalign.Analysis.Summaries;

/// <summary>
/// One reading of the results, a stimulus at a time, and the small tables that come of it.
/// Only that stimulus's scores are kept, so memory does not grow with the whole run.
/// </summary>
internal sealed class StimulusPass
{
    private const double LeastROfCopy = 1 - 1e-9;

    private readonly List<RatingKey> _copies = [];
    private readonly List<RatingKey> _overshooting = [];

    public ExclusionCounts Exclusions { get; } = new();

    public List<SummaryRow> Summaries { get; } = [];

    public List<ComparisonRow> Comparisons { get; } = [];

    public List<MethodCorrelationRow> Correlations { get; } = [];

    public List<SensitivityRow> Sensitivity { get; } = [];

    public List<ChanceRow> Chance { get; } = [];

    public List<AssociationRow> Associations { get; } = [];

    public Dictionary<string, UnalignedAccuracy> Unaligned { get; } = [];

    public List<RatingKey> Refitted { get; } = [];

    public static StimulusPass Over(RunResults run, CovariateScreen covariates, RowSinks sinks, CancellationToken cancellation)
    {
        var pass = new StimulusPass();
        foreach (var stimulus in run.Stimuli)
        {
            pass.Analyse(run, pass.Read(run, stimulus, sinks, cancellation), covariates, cancellation);
        }

        foreach (var row in ExclusionReasons.Of(covariates))
        {
            sinks.Exclusions?.Invoke(row);
        }

        return pass;
    }

    public IEnumerable<SummaryNotice> Notices()
    {
        if (_copies.Count > 0)
        {
            yield return new SummaryNotice.CopiesOfTarget(_copies);
        }

        if (_overshooting.Count > 0)
        {
            yield return new SummaryNotice.SplinesOvershoot(_overshooting);
        }
    }

    private StimulusScores Read(RunResults run, StimulusResults stimulus, RowSinks sinks, CancellationToken cancellation)
    {
        var scores = new StimulusScores(stimulus);
        foreach (var pair in stimulus.Pairs(cancellation))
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
            scores.Add(pair);
            if (pair.UnalignedR >= LeastROfCopy && pair.IsAnalysed())
            {
                _copies.Add(pair.Key);
            }

            if (pair.Overshoots)
            {
                var swinging = run.Analysis.Smoothing.Refits ? Refitted : _overshooting;
                swinging.Add(pair.Key);
            }
        }

        return scores;
    }

    private void Analyse(RunResults run, StimulusScores scores, CovariateScreen covariates, CancellationToken cancellation)
    {
        foreach (var measure in new[] { scores.R, scores.FisherZ, scores.PhaseDistance })
        {
            cancellation.ThrowIfCancellationRequested();
            Summaries.AddRange(Descriptives.Of(measure));
            Comparisons.AddRange(MethodComparisons.Of(measure));
        }

        Correlations.AddRange(MethodCorrelations.Of(scores.R));
        Correlations.AddRange(MethodCorrelations.Of(scores.FisherZ));
        Sensitivity.AddRange(NuSensitivity.Of(scores));
        Chance.AddRange(run.Analysis.Surrogates > 0 ? ChanceLevels.Of(scores) : []);
        Unaligned[scores.Stimulus.Name] = UnalignedAccuracy.Of(scores);
        foreach (var covariate in covariates.Usable)
        {
            cancellation.ThrowIfCancellationRequested();
            Associations.AddRange(CovariateSlopes.Of(scores, covariate));
        }
    }
}
