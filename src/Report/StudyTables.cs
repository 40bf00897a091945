using Empalign.Core.Alignment;
using Empalign.Core.Results;
using Empalign.Report.Tables;

namespace Empalign.Report;

/// <summary>Turns a finished run into its CSV tables.</summary>
internal static class StudyTables
{
    /// <summary>Writes every table that the run and the options call for. The caller publishes them.</summary>
    public static StudyStatistics Write(RunResults run, TableOptions options, OutputFiles files, CancellationToken cancellation)
    {
        List<string> warnings = [];
        var perceivers = PerceiverScoreTable.Write(run, files, cancellation);
        var covariates = CovariateScreen.Of(options.Covariates ?? [], perceivers.Analysed, warnings);
        var exclusions = new ExclusionTable();
        List<SummaryRow> summaries = [];
        List<ComparisonRow> comparisons = [];
        List<MethodCorrelationRow> correlations = [];
        List<SensitivityRow> sensitivity = [];
        List<ChanceRow> chance = [];
        List<AssociationRow> associations = [];

        // One stimulus at a time, keeping only its scores, so that memory does not grow with the whole run.
        CsvTable.Write(files, "alignments.csv", AlignmentTable.Header(run), alignments =>
        CsvTable.Write(files, "exclusions.csv", ExclusionTable.Header, excluded =>
        {
            foreach (var stimulus in run.Stimuli)
            {
                var scores = new StimulusScores(stimulus);
                foreach (var pair in stimulus.Pairs())
                {
                    cancellation.ThrowIfCancellationRequested();
                    AlignmentTable.Add(alignments, run, stimulus, pair);
                    exclusions.Add(excluded, stimulus, pair);
                    scores.Add(pair);
                }

                foreach (var measure in new[] { scores.R, scores.FisherZ, scores.PhaseDistance })
                {
                    cancellation.ThrowIfCancellationRequested();
                    summaries.AddRange(SummaryRow.Of(measure));
                    comparisons.AddRange(ComparisonRow.Of(measure));
                }

                correlations.AddRange(MethodCorrelationRow.Of(scores.R).Concat(MethodCorrelationRow.Of(scores.FisherZ)));
                sensitivity.AddRange(SensitivityRow.Of(scores));
                chance.AddRange(run.Analysis.Surrogates > 0 ? ChanceRow.Of(scores) : []);
                foreach (var covariate in covariates.Usable)
                {
                    cancellation.ThrowIfCancellationRequested();
                    associations.AddRange(AssociationRow.Of(scores, covariate));
                }
            }

            ExclusionTable.AddMissingCovariates(excluded, covariates);
        }));

        SummaryRow.Write(files, "summary.csv", "stimulus", summaries);
        ComparisonRow.Write(files, "comparisons.csv", "stimulus", comparisons);
        MethodCorrelationRow.Write(files, correlations);
        SensitivityRow.Write(files, sensitivity);
        if (run.Analysis.Surrogates > 0)
        {
            ChanceRow.Write(files, chance);
        }

        if (options.Covariates is not null)
        {
            AssociationRow.Write(files, associations);
        }

        var mixedModels = options.Groups is null ? null : MixedModelTables.Write(StimulusGroup.Of(run, options.Groups, warnings), files, cancellation);
        if (options.Curves)
        {
            CurveTable.Write(run, files, cancellation);
        }

        if (!run.Analysis.Methods.Contains(AlignmentMethod.Penalized) && run.Analysis.Methods.Distinct().Count() > 1)
        {
            warnings.Add("Methods are compared with penalized, which is not among --methods, so the comparisons are empty.");
        }

        return new StudyStatistics
        {
            PerceiverCount = perceivers.Count,
            PairCount = run.Stimuli.Sum(stimulus => (long)stimulus.Perceivers.Count),
            AnalysedPairCount = exclusions.AnalysedPairCount,
            Exclusions = exclusions.Totals,
            Summaries = summaries,
            Comparisons = comparisons,
            MethodCorrelations = correlations,
            Sensitivity = sensitivity,
            Chance = chance,
            Associations = associations,
            MixedModels = mixedModels,
            Warnings = warnings,
        };
    }
}
