using Empalign.Core.Alignment;

namespace Empalign.Analysis.Tables;

/// <summary>The means of one stimulus, method and ν over the results that are committed so far. When the run ends they are those of summary.csv.</summary>
public sealed record RunningMeanRow
{
    /// <summary>The stimulus's name.</summary>
    public required string Stimulus { get; init; }

    /// <summary>How the curves were aligned.</summary>
    public required AlignmentMethod Method { get; init; }

    /// <summary>The largest lag allowed, or null for a method that takes no ν.</summary>
    public required double? NuSeconds { get; init; }

    /// <summary>The number of perceivers behind the means. Until the run ends, a perceiver's sessions may count apart.</summary>
    public required long Count { get; init; }

    /// <summary>The mean accuracy, or null when there is no rating yet.</summary>
    public required double? MeanR { get; init; }

    /// <summary>The mean phase distance in radians, or null when there is no rating yet.</summary>
    public required double? MeanPhaseDistance { get; init; }
}
