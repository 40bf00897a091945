using Empalign.Analysis.Summaries;
using Empalign.Analysis.Tables;

namespace Empalign.Engine;

/// <summary>
/// A finished study's tables as rows, each named after its file. The lists are computed together, when the first is asked for.
/// The other tables can be far larger than memory, so each enumeration reads the run again.
/// </summary>
public sealed class StudyTables
{
    private readonly StudyAnalysis _analysis;
    private StudyStatistics? _statistics;

    internal StudyTables(StudyAnalysis analysis) => _analysis = analysis;

    /// <summary>A row for each rating, method and ν.</summary>
    public IEnumerable<AlignmentRow> Alignments => RowsOf(AlignmentRow.Table);

    /// <summary>A row for each perceiver.</summary>
    public IEnumerable<PerceiverScoreRow> PerceiverScores => RowsOf(PerceiverScoreRow.Table);

    /// <summary>A row for each perceiver, session and ν. Empty without the method `bayes`.</summary>
    public IEnumerable<PerceiverTimingRow> PerceiverTiming => RowsOf(PerceiverTimingRow.Table);

    /// <summary>Whatever stays out of the statistics.</summary>
    public IEnumerable<ExclusionRow> Exclusions => RowsOf(ExclusionRow.Table);

    /// <summary>A row for each grid point of each alignment, whether or not curves.csv was written.</summary>
    public IEnumerable<CurveRow> Curves => RowsOf(CurveRow.Table);

    /// <summary>Empty without groups of stimuli.</summary>
    public IEnumerable<MixedModelRow> MixedModels => RowsOf(MixedModelRow.Table);

    /// <summary>Empty without groups of stimuli.</summary>
    public IEnumerable<MixedBlupRow> MixedBlups => RowsOf(MixedBlupRow.Table);

    /// <summary>A row for each rating, with its activity and its conventional scores.</summary>
    public IEnumerable<RaterRow> Raters => RowsOf(RaterRow.Table);

    /// <summary>The intraclass correlations among each stimulus's perceivers.</summary>
    public IReadOnlyList<AgreementRow> Agreement => ListOf(AgreementRow.Table);

    /// <summary>Means and quartiles over perceivers.</summary>
    public IReadOnlyList<SummaryRow> Summary => ListOf(SummaryRow.Table);

    /// <summary>Each method against the paper's.</summary>
    public IReadOnlyList<ComparisonRow> Comparisons => ListOf(ComparisonRow.Table);

    /// <summary>How alike each two methods score the perceivers.</summary>
    public IReadOnlyList<MethodCorrelationRow> MethodCorrelations => ListOf(MethodCorrelationRow.Table);

    /// <summary>How much the results depend on ν.</summary>
    public IReadOnlyList<SensitivityRow> Sensitivity => ListOf(SensitivityRow.Table);

    /// <summary>Empty without surrogates.</summary>
    public IReadOnlyList<ChanceRow> Chance => ListOf(ChanceRow.Table);

    /// <summary>Empty without covariates.</summary>
    public IReadOnlyList<AssociationRow> Associations => ListOf(AssociationRow.Table);

    /// <summary>Empty without groups of stimuli.</summary>
    public IReadOnlyList<SummaryRow> MixedSummary => ListOf(SummaryRow.MixedTable);

    /// <summary>Empty without groups of stimuli.</summary>
    public IReadOnlyList<ComparisonRow> MixedComparisons => ListOf(ComparisonRow.MixedTable);

    /// <summary>How consistently the stimuli rank the perceivers.</summary>
    public IReadOnlyList<ReliabilityRow> Reliability => ListOf(ReliabilityRow.Table);

    /// <summary>Empty without a model.</summary>
    public IReadOnlyList<ModelCoefficientRow> ModelCoefficients => ListOf(ModelCoefficientRow.Table);

    /// <summary>Empty without a model.</summary>
    public IReadOnlyList<ModelTestRow> ModelTests => ListOf(ModelTestRow.Table);

    /// <summary>Empty without a model.</summary>
    public IReadOnlyList<ModelMeanRow> ModelMeans => ListOf(ModelMeanRow.Table);

    /// <summary>The differences between levels, in accuracy and in lag. Empty without a model.</summary>
    public IReadOnlyList<ModelContrastRow> ModelContrasts => ListOf(ModelContrastRow.Table);

    /// <summary>Differences in lag at their true size. Empty without a model, or without the method `bayes`.</summary>
    public IReadOnlyList<ModelCoefficientRow> LagCoefficients => ListOf(ModelCoefficientRow.LagTable);

    /// <summary>Empty without a model, or without the method `bayes`.</summary>
    public IReadOnlyList<ModelTestRow> LagTests => ListOf(ModelTestRow.LagTable);

    /// <summary>Empty without a model, or without the method `bayes`.</summary>
    public IReadOnlyList<ModelMeanRow> LagMeans => ListOf(ModelMeanRow.LagTable);

    /// <summary>The rows of any of a study's tables, by the name of its file, such as "summary.csv".</summary>
    /// <exception cref="ArgumentException">No table of that name has such rows.</exception>
    public IEnumerable<TRow> Rows<TRow>(string fileName) =>
        TableCatalog.OfStudy.FirstOrDefault(source => source.Table.FileName == fileName)?.Table is OutputTable<TRow> table
            ? RowsOf(table)
            : throw new ArgumentException($"A study has no table {fileName} with rows of the type {typeof(TRow).Name}.", nameof(fileName));

    private IEnumerable<TRow> RowsOf<TRow>(OutputTable<TRow> table) =>
        TableCatalog.OfStudy.Single(source => source.Table == table).Rows(_analysis, Summarise, CancellationToken.None).Cast<TRow>();

    private IReadOnlyList<TRow> ListOf<TRow>(OutputTable<TRow> table) => (IReadOnlyList<TRow>)RowsOf(table);

    private StudyStatistics Summarise()
    {
        using var culture = new InvariantCulture();
        return _statistics ??= _analysis.Summarise();
    }
}
