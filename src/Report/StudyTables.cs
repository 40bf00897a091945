using Empalign.Analysis.Results;
using Empalign.Analysis.Studies;
using Empalign.Core.Alignment;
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
        var tables = new StimulusTables(run, covariates);
        tables.Write(files, withAssociations: options.Covariates is not null, cancellation);
        var mixedModels = options.Groups is null ? null : MixedModelTables.Write(StimulusGroup.Of(run, options.Groups, warnings), files, cancellation);
        if (options.Curves)
        {
            CurveTable.Write(run, files, cancellation);
        }

        if (!run.Analysis.Methods.Contains(AlignmentMethod.Penalized) && run.Analysis.Methods.Distinct().Count() > 1)
        {
            warnings.Add("Methods are compared with penalized, which is not among --methods, so the comparisons are empty.");
        }

        if (tables.Copies.Count > 0)
        {
            warnings.Add(
                "These ratings correlate perfectly with their target, and a Fisher z above 10 dominates any mean or slope that it enters. "
                + $"Check that no target is among the perceivers: {NameList.Of(tables.Copies)}.");
        }

        if (tables.Overshooting.Count > 0)
        {
            warnings.Add(Screening.OvershootWarning(NameList.Of(tables.Overshooting)));
        }

        return new StudyStatistics
        {
            PerceiverCount = perceivers.Count,
            PairCount = run.Stimuli.Sum(stimulus => (long)stimulus.Keys.Count),
            AnalysedPairCount = tables.Exclusions.AnalysedPairCount,
            Exclusions = tables.Exclusions.Totals,
            Summaries = tables.Summaries,
            Comparisons = tables.Comparisons,
            MethodCorrelations = tables.MethodCorrelations,
            Sensitivity = tables.Sensitivity,
            Chance = tables.Chance,
            Associations = tables.Associations,
            MixedModels = mixedModels,
            Warnings = warnings,
        };
    }
}
