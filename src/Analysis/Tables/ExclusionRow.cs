using Empalign.Core.Alignment;

namespace Empalign.Analysis.Tables;

/// <summary>A row of exclusions.csv: something that stays out of the statistics, and why.</summary>
public sealed record ExclusionRow
{
    /// <summary>Who rated.</summary>
    public required string Perceiver { get; init; }

    /// <summary>What was rated; null for a perceiver who lacks a covariate.</summary>
    public string? Stimulus { get; init; }

    /// <summary>The occasion of the rating; null in a study without sessions.</summary>
    public string? Session { get; init; }

    /// <summary>The excluded alignment's method; null when all of the pair's are excluded for one reason.</summary>
    public AlignmentMethod? Method { get; init; }

    /// <summary>Its ν, if it has one.</summary>
    public double? NuSeconds { get; init; }

    /// <summary>As <see cref="AlignmentRow.Status"/>, or "missing_covariate".</summary>
    public required string Status { get; init; }

    /// <summary>The status in words.</summary>
    public required string Reason { get; init; }

    /// <summary>The share of the target's time range that the perceiver rated.</summary>
    public double? Coverage { get; init; }

    /// <summary>The correlation before alignment; null for a pair that was not aligned.</summary>
    public double? UnalignedR { get; init; }

    internal static OutputTable<ExclusionRow> Table { get; } = new OutputTable<ExclusionRow>("exclusions.csv")
        .Text("perceiver", row => row.Perceiver)
        .Text("stimulus", row => row.Stimulus)
        .MethodAndNu(row => row.Method, row => row.NuSeconds)
        .Text("status", row => row.Status)
        .Text("reason", row => row.Reason)
        .Number("coverage", row => row.Coverage)
        .Number("unaligned_r", row => row.UnalignedR)
        .Text("session", row => row.Session, when: run => run.HasSessions);
}
