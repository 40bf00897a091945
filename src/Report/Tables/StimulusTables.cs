using Empalign.Analysis.Results;
using Empalign.Analysis.Studies;

namespace Empalign.Report.Tables;

/// <summary>The tables that are built one stimulus at a time. Only that stimulus's scores are kept, so memory does not grow with the whole run.</summary>
internal sealed class StimulusTables(RunResults run, CovariateScreen covariates)
{
    private const double LeastROfCopy = 1 - 1e-9;

    public ExclusionTable Exclusions { get; } = new();

    public List<SummaryRow> Summaries { get; } = [];

    public List<ComparisonRow> Comparisons { get; } = [];

    public List<MethodCorrelationRow> MethodCorrelations { get; } = [];

    public List<SensitivityRow> Sensitivity { get; } = [];

    public List<ChanceRow> Chance { get; } = [];

    public List<AssociationRow> Associations { get; } = [];

    /// <summary>The analysed pairs in which the perceiver's curve is the target's, but for its scale.</summary>
    public List<string> Copies { get; } = [];

    /// <summary>The aligned pairs in which the perceiver's spline swings far outside their ratings.</summary>
    public List<string> Overshooting { get; } = [];

    public void Write(OutputFiles files, bool withAssociations, CancellationToken cancellation)
    {
        CsvTable.Write(files, "alignments.csv", AlignmentTable.Header(run), alignments =>
        CsvTable.Write(files, "exclusions.csv", ExclusionTable.Header, excluded =>
        {
            foreach (var stimulus in run.Stimuli)
            {
                Analyse(Read(stimulus, alignments, excluded, cancellation), cancellation);
            }

            ExclusionTable.AddMissingCovariates(excluded, covariates);
        }));

        SummaryRow.Write(files, "summary.csv", "stimulus", Summaries);
        ComparisonRow.Write(files, "comparisons.csv", "stimulus", Comparisons);
        MethodCorrelationRow.Write(files, MethodCorrelations);
        SensitivityRow.Write(files, Sensitivity);
        if (run.Analysis.Surrogates > 0)
        {
            ChanceRow.Write(files, Chance);
        }

        if (withAssociations)
        {
            AssociationRow.Write(files, Associations);
        }
    }

    private StimulusScores Read(StimulusResults stimulus, CsvTable alignments, CsvTable excluded, CancellationToken cancellation)
    {
        var scores = new StimulusScores(stimulus);
        foreach (var pair in stimulus.Pairs())
        {
            cancellation.ThrowIfCancellationRequested();
            AlignmentTable.Add(alignments, run, stimulus, pair);
            Exclusions.Add(excluded, stimulus, pair);
            scores.Add(pair);
            if (pair.UnalignedR >= LeastROfCopy && pair.Settings.Any(result => result.Status == PairStatus.Ok))
            {
                Copies.Add(pair.Key.ToString());
            }

            if (pair.Overshoots)
            {
                Overshooting.Add(pair.Key.ToString());
            }
        }

        return scores;
    }

    private void Analyse(StimulusScores scores, CancellationToken cancellation)
    {
        foreach (var measure in new[] { scores.R, scores.FisherZ, scores.PhaseDistance })
        {
            cancellation.ThrowIfCancellationRequested();
            Summaries.AddRange(SummaryRow.Of(measure));
            Comparisons.AddRange(ComparisonRow.Of(measure));
        }

        MethodCorrelations.AddRange(MethodCorrelationRow.Of(scores.R).Concat(MethodCorrelationRow.Of(scores.FisherZ)));
        Sensitivity.AddRange(SensitivityRow.Of(scores));
        Chance.AddRange(run.Analysis.Surrogates > 0 ? ChanceRow.Of(scores) : []);
        foreach (var covariate in covariates.Usable)
        {
            cancellation.ThrowIfCancellationRequested();
            Associations.AddRange(AssociationRow.Of(scores, covariate));
        }
    }
}
