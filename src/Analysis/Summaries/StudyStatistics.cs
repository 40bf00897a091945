using Empalign.Analysis.Models;
using Empalign.Analysis.Studies;
using Empalign.Analysis.Tables;

namespace Empalign.Analysis.Summaries;

/// <summary>A study's small tables, counts and notices. Whatever shows them computes no statistic of its own.</summary>
internal sealed record StudyStatistics
{
    /// <summary>The different perceivers in the input, excluded ones too.</summary>
    public required int PerceiverCount { get; init; }

    /// <summary>The perceivers, once for each of their sessions: all, or a sample of very many.</summary>
    public IReadOnlyList<ListedPerceiver> Listed { get; init; } = [];

    /// <summary>How many there would be if all were listed.</summary>
    public int ListableCount { get; init; }

    /// <summary>By setting.</summary>
    public IReadOnlyList<MeanAccuracy> Overall { get; init; } = [];

    /// <summary>In the user's order, or else by name; empty in a study without sessions.</summary>
    public IReadOnlyList<string> Sessions { get; init; } = [];

    /// <summary>The perceiver and stimulus pairs in the input, once for each session.</summary>
    public required long PairCount { get; init; }

    /// <summary>The pairs that enter the statistics under at least one setting.</summary>
    public long AnalysedPairCount { get; init; }

    /// <summary>One for each status other than ok that occurs.</summary>
    public IReadOnlyList<Exclusion> Exclusions { get; init; } = [];

    public List<SummaryRow> Summaries { get; } = [];

    public List<ComparisonRow> Comparisons { get; } = [];

    public List<MethodCorrelationRow> MethodCorrelations { get; } = [];

    public List<SensitivityRow> Sensitivity { get; } = [];

    /// <summary>Empty without surrogates.</summary>
    public List<ChanceRow> Chance { get; } = [];

    /// <summary>Empty without covariates.</summary>
    public List<AssociationRow> Associations { get; } = [];

    public List<AgreementRow> Agreement { get; } = [];

    /// <summary>Null without groups of stimuli.</summary>
    public MixedModelStatistics? MixedModels { get; init; }

    /// <summary>By rising ν; empty without `bayes`.</summary>
    public IReadOnlyList<TimingSummary> Timing { get; init; } = [];

    public IReadOnlyList<ReliabilityRow> Reliability { get; init; } = [];

    /// <summary>Null without a model.</summary>
    public ModelStatistics? Model { get; init; }

    /// <summary>Under every setting, and with no alignment even where method none was not run.</summary>
    public List<StimulusAccuracy> AccuracyByStimulus { get; } = [];

    /// <summary>The perceivers' ratings whose spline was refitted.</summary>
    public IReadOnlyList<RatingKey> Refitted { get; init; } = [];

    /// <summary>What a reader of the statistics should know, besides <see cref="Exclusions"/>.</summary>
    public IReadOnlyList<SummaryNotice> Notices { get; init; } = [];
}
