using Empalign.Analysis.Tables;

namespace Empalign.Analysis.Summaries;

/// <summary>Every table, and where its rows come from. Each is declared beside its rows, in <c>Tables</c>.</summary>
internal static class TableCatalog
{
    public static IReadOnlyList<TableSource> OfStudy { get; } =
    [
        Streamed(AlignmentRow.Table, (study, stop) => study.Alignments(stop), (sinks, add) => sinks with { Alignments = add }),
        Streamed(ExclusionRow.Table, (study, stop) => study.Exclusions(stop), (sinks, add) => sinks with { Exclusions = add }),
        Streamed(CurveRow.Table, (study, stop) => study.Curves(stop)),
        Streamed(PerceiverScoreRow.Table, (study, stop) => study.PerceiverScores(stop), (sinks, add) => sinks with { PerceiverScores = add }),
        Streamed(PerceiverTimingRow.Table, (study, _) => study.PerceiverTiming()),
        Streamed(RaterRow.Table, (study, stop) => study.Raters(stop), (sinks, add) => sinks with { Raters = add }),
        Streamed(MixedModelRow.Table, (study, stop) => study.MixedModels(stop), (sinks, add) => sinks with { MixedModels = add }),
        Streamed(MixedBlupRow.Table, (study, stop) => study.MixedBlups(stop), (sinks, add) => sinks with { MixedBlups = add }),
        Summarised(SummaryRow.Table, statistics => statistics.Summaries),
        Summarised(ComparisonRow.Table, statistics => statistics.Comparisons),
        Summarised(MethodCorrelationRow.Table, statistics => statistics.MethodCorrelations),
        Summarised(SensitivityRow.Table, statistics => statistics.Sensitivity),
        Summarised(ChanceRow.Table, statistics => statistics.Chance),
        Summarised(AssociationRow.Table, statistics => statistics.Associations),
        Summarised(AgreementRow.Table, statistics => statistics.Agreement),
        Summarised(SummaryRow.MixedTable, statistics => statistics.MixedModels?.Summaries),
        Summarised(ComparisonRow.MixedTable, statistics => statistics.MixedModels?.Comparisons),
        Summarised(ReliabilityRow.Table, statistics => statistics.Reliability),
        Summarised(ModelCoefficientRow.Table, statistics => statistics.Model?.Coefficients.FindAll(row => row.Outcome != Measure.Lag)),
        Summarised(ModelTestRow.Table, statistics => statistics.Model?.Tests.FindAll(row => row.Outcome != Measure.Lag)),
        Summarised(ModelMeanRow.Table, statistics => statistics.Model?.Means.FindAll(row => row.Outcome != Measure.Lag)),
        Summarised(ModelContrastRow.Table, statistics => statistics.Model?.Contrasts),
        Summarised(ModelCoefficientRow.LagTable, statistics => statistics.Model?.Coefficients.FindAll(row => row.Outcome == Measure.Lag)),
        Summarised(ModelTestRow.LagTable, statistics => statistics.Model?.Tests.FindAll(row => row.Outcome == Measure.Lag)),
        Summarised(ModelMeanRow.LagTable, statistics => statistics.Model?.Means.FindAll(row => row.Outcome == Measure.Lag)),
    ];

    public static IReadOnlyList<OutputTable> All { get; } = [.. OfStudy.Select(source => source.Table), SimulationRow.Table, SimulatedEffectRow.Table];

    /// <summary>A table that is computed from the results each time that it is read.</summary>
    private static TableSource Streamed<TRow>(
        OutputTable<TRow> table, Func<StudyAnalysis, CancellationToken, IEnumerable<TRow>> rows, Func<RowSinks, Action<TRow>, RowSinks>? withSink = null)
        where TRow : class => new(table, (study, _, cancellation) => rows(study, cancellation), withSink);

    /// <summary>A small table, which is part of the study's statistics.</summary>
    private static TableSource Summarised<TRow>(OutputTable<TRow> table, Func<StudyStatistics, IReadOnlyList<TRow>?> rows)
        where TRow : class => new(table, (_, summarise, _) => rows(summarise()) ?? [], WithSink: null);
}

/// <param name="Table">One of a study's tables.</param>
/// <param name="Rows">Gives its rows, from the study or from its statistics.</param>
/// <param name="WithSink">For a table whose rows go by while the study is summarised: adds a sink for them, which saves reading the results again.</param>
internal sealed record TableSource(
    OutputTable Table,
    Func<StudyAnalysis, Func<StudyStatistics>, CancellationToken, IEnumerable<object>> Rows,
    Func<RowSinks, Action<object>, RowSinks>? WithSink);

/// <summary>Where the large tables' rows go, in their order, while a study is summarised. A table with no sink is skipped.</summary>
internal sealed record RowSinks
{
    public Action<AlignmentRow>? Alignments { get; init; }

    public Action<ExclusionRow>? Exclusions { get; init; }

    public Action<PerceiverScoreRow>? PerceiverScores { get; init; }

    /// <summary>It is called on a thread of its own.</summary>
    public Action<RaterRow>? Raters { get; init; }

    public Action<MixedModelRow>? MixedModels { get; init; }

    public Action<MixedBlupRow>? MixedBlups { get; init; }
}
