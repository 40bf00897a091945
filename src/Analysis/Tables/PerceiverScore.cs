using Empalign.Core.Alignment;

namespace Empalign.Analysis.Tables;

/// <summary>The columns of perceiver_scores.csv that belong to one method and ν.</summary>
public sealed record PerceiverScore
{
    /// <summary>How the curves were aligned.</summary>
    public AlignmentMethod Method { get; init; }

    /// <summary>The limit on the lag; null for a method that takes none.</summary>
    public double? NuSeconds { get; init; }

    /// <summary>The mean Fisher z over the perceiver's usable stimuli; null when there are none.</summary>
    public double? FisherZ { get; init; }

    /// <summary>The correlation whose Fisher z that is.</summary>
    public double? R { get; init; }

    /// <summary>The mean of <see cref="AlignmentRow.ExcessZ"/>; null without surrogates.</summary>
    public double? ExcessZ { get; init; }

    /// <summary>Under `bayes`, the perceiver's lag as <see cref="PerceiverTimingRow"/> has it, or its mean over their sessions.</summary>
    public double? LagSeconds { get; init; }
}
