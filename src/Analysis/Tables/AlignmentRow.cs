using Empalign.Core.Alignment;

namespace Empalign.Analysis.Tables;

/// <summary>A row of alignments.csv: one rating under one method and ν. The measures are null unless the status is ok or negative_r.</summary>
public sealed record AlignmentRow
{
    /// <summary>Who rated.</summary>
    public required string Perceiver { get; init; }

    /// <summary>What was rated.</summary>
    public required string Stimulus { get; init; }

    /// <summary>The occasion of the rating; null in a study without sessions.</summary>
    public string? Session { get; init; }

    /// <summary>How the curves were aligned.</summary>
    public AlignmentMethod Method { get; init; }

    /// <summary>The limit on the lag; null for a method that takes none.</summary>
    public double? NuSeconds { get; init; }

    /// <summary>"ok" for an alignment that enters the statistics, and otherwise why it does not, such as "low_coverage".</summary>
    public required string Status { get; init; }

    /// <summary>Empathic accuracy: the correlation of the target with the aligned curve.</summary>
    public double? R { get; init; }

    /// <summary>The Fisher transform of <see cref="R"/>.</summary>
    public double? FisherZ { get; init; }

    /// <summary>The amount of warping, in radians.</summary>
    public double? PhaseDistance { get; init; }

    /// <summary>The difference in shape that remains after alignment.</summary>
    public double? AmplitudeDistance { get; init; }

    /// <summary>The mean lag. Positive means that the perceiver is late.</summary>
    public double? MeanLagSeconds { get; init; }

    /// <summary>The largest lag in either direction.</summary>
    public double? MaxAbsLagSeconds { get; init; }

    /// <summary>The share of the target's time range that the perceiver rated; null when there is no such range.</summary>
    public double? Coverage { get; init; }

    /// <summary>The r that an unrelated curve would get; null without surrogates.</summary>
    public double? ChanceR { get; init; }

    /// <summary><see cref="FisherZ"/> less its chance level; null without surrogates.</summary>
    public double? ExcessZ { get; init; }

    /// <summary>The one-sided p-value of <see cref="R"/> against the surrogates; null without them.</summary>
    public double? PChance { get; init; }

    /// <summary>Under `bayes`, the mean lag from this pair alone, without pooling.</summary>
    public double? OwnLagSeconds { get; init; }

    /// <summary>Under `bayes`, log₁₀ of the Bayes factor for following the target against not.</summary>
    public double? Evidence { get; init; }

    internal static OutputTable<AlignmentRow> Table { get; } = new OutputTable<AlignmentRow>("alignments.csv")
        .Text("perceiver", row => row.Perceiver)
        .Text("stimulus", row => row.Stimulus)
        .MethodAndNu(row => row.Method, row => row.NuSeconds)
        .Text("status", row => row.Status)
        .Number("r", row => row.R)
        .Number("fisher_z", row => row.FisherZ)
        .Number("phase_distance", row => row.PhaseDistance)
        .Number("amplitude_distance", row => row.AmplitudeDistance)
        .Number("mean_lag", row => row.MeanLagSeconds)
        .Number("max_abs_lag", row => row.MaxAbsLagSeconds)
        .Number("coverage", row => row.Coverage)
        .Number("chance_r", row => row.ChanceR, when: run => run.HasSurrogates)
        .Number("excess_z", row => row.ExcessZ, when: run => run.HasSurrogates)
        .Number("p_chance", row => row.PChance, when: run => run.HasSurrogates)
        .Text("session", row => row.Session, when: run => run.HasSessions)
        .Number("own_lag", row => row.OwnLagSeconds, when: run => run.HasTiming)
        .Number("evidence", row => row.Evidence, when: run => run.HasTiming);
}
