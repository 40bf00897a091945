using Empalign.Analysis.Tables;

namespace Empalign.Analysis.Summaries;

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
