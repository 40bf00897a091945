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
    public IEnumerable<AlignmentRow> Alignments => _analysis.Alignments();

    /// <summary>A row for each perceiver.</summary>
    public IEnumerable<PerceiverScoreRow> PerceiverScores => _analysis.PerceiverScores();

    /// <summary>A row for each perceiver, session and ν. Empty without the method `bayes`.</summary>
    public IEnumerable<PerceiverTimingRow> PerceiverTiming => _analysis.PerceiverTiming();

    /// <summary>Whatever stays out of the statistics.</summary>
    public IEnumerable<ExclusionRow> Exclusions => _analysis.Exclusions();

    /// <summary>A row for each grid point of each alignment, whether or not curves.csv was written.</summary>
    public IEnumerable<CurveRow> Curves => _analysis.Curves();

    /// <summary>Empty without groups of stimuli.</summary>
    public IEnumerable<MixedModelRow> MixedModels => _analysis.MixedModels();

    /// <summary>Empty without groups of stimuli.</summary>
    public IEnumerable<MixedBlupRow> MixedBlups => _analysis.MixedBlups();

    /// <summary>A row for each rating, with its activity and its conventional scores.</summary>
    public IEnumerable<RaterRow> Raters => _analysis.Raters();

    /// <summary>The intraclass correlations among each stimulus's perceivers.</summary>
    public IReadOnlyList<AgreementRow> Agreement => Statistics.Agreement;

    /// <summary>Means and quartiles over perceivers.</summary>
    public IReadOnlyList<SummaryRow> Summary => Statistics.Summaries;

    /// <summary>Each method against the paper's.</summary>
    public IReadOnlyList<ComparisonRow> Comparisons => Statistics.Comparisons;

    /// <summary>How alike each two methods score the perceivers.</summary>
    public IReadOnlyList<MethodCorrelationRow> MethodCorrelations => Statistics.MethodCorrelations;

    /// <summary>How much the results depend on ν.</summary>
    public IReadOnlyList<SensitivityRow> Sensitivity => Statistics.Sensitivity;

    /// <summary>Empty without surrogates.</summary>
    public IReadOnlyList<ChanceRow> Chance => Statistics.Chance;

    /// <summary>Empty without covariates.</summary>
    public IReadOnlyList<AssociationRow> Associations => Statistics.Associations;

    /// <summary>Empty without groups of stimuli.</summary>
    public IReadOnlyList<SummaryRow> MixedSummary => Statistics.MixedModels?.Summaries ?? [];

    /// <summary>Empty without groups of stimuli.</summary>
    public IReadOnlyList<ComparisonRow> MixedComparisons => Statistics.MixedModels?.Comparisons ?? [];

    /// <summary>How consistently the stimuli rank the perceivers.</summary>
    public IReadOnlyList<ReliabilityRow> Reliability => Statistics.Reliability;

    /// <summary>Empty without a model.</summary>
    public IReadOnlyList<ModelCoefficientRow> ModelCoefficients => Statistics.Model?.Coefficients ?? [];

    /// <summary>Empty without a model.</summary>
    public IReadOnlyList<ModelTestRow> ModelTests => Statistics.Model?.Tests ?? [];

    /// <summary>Empty without a model.</summary>
    public IReadOnlyList<ModelMeanRow> ModelMeans => Statistics.Model?.Means ?? [];

    private StudyStatistics Statistics
    {
        get
        {
            using var culture = new InvariantCulture();
            return _statistics ??= _analysis.Summarise();
        }
    }
}
