using Empalign.Analysis.Tables;

namespace Empalign.Analysis.Summaries;

/// <summary>What a study's mixed models come to.</summary>
internal sealed record MixedModelStatistics
{
    /// <summary>The rows of mixed_models.csv that have estimates.</summary>
    public required long FitCount { get; init; }

    /// <summary>Those among them with a variance of 0.</summary>
    public required long BoundaryCount { get; init; }

    /// <summary>Those among them that have one stimulus, and so are least-squares lines.</summary>
    public required long LineCount { get; init; }

    /// <summary>The rows of every <see cref="SampleStride"/>th perceiver, counted through the groups: few enough to plot.</summary>
    public required IReadOnlyList<MixedModelRow> Sample { get; init; }

    /// <summary>1 when <see cref="Sample"/> is complete.</summary>
    public required int SampleStride { get; init; }

    /// <summary>The rows of mixed_summary.csv.</summary>
    public required IReadOnlyList<SummaryRow> Summaries { get; init; }

    /// <summary>The rows of mixed_comparisons.csv.</summary>
    public required IReadOnlyList<ComparisonRow> Comparisons { get; init; }

    /// <summary>Between the methods' estimates, with the group in place of the stimulus. No file holds them.</summary>
    public required IReadOnlyList<MethodCorrelationRow> Correlations { get; init; }
}
