using Empalign.Analysis.Methods;
using Empalign.Core.Alignment;

namespace Empalign.Analysis.Tables;

/// <summary>A row of comparisons.csv or mixed_comparisons.csv: the paired t-test of one method against the reference.</summary>
public sealed record ComparisonRow
{
    /// <summary>The stimulus or, in mixed_comparisons.csv, the group of stimuli.</summary>
    public required string Scope { get; init; }

    /// <summary>The reference's ν, and the method's too if it takes one.</summary>
    public double? NuSeconds { get; init; }

    /// <summary>What is compared.</summary>
    public Measure Measure { get; init; }

    /// <summary>The method that is tested.</summary>
    public AlignmentMethod Method { get; init; }

    /// <summary>The method that it is tested against.</summary>
    public AlignmentMethod Reference { get; init; }

    /// <summary>How many perceivers have both values.</summary>
    public int Count { get; init; }

    /// <summary>The mean of method minus reference.</summary>
    public double? Difference { get; init; }

    /// <summary>The lower end of the 95% t interval of the difference, not adjusted.</summary>
    public double? CiLow { get; init; }

    /// <summary>Its upper end.</summary>
    public double? CiHigh { get; init; }

    /// <summary>The two-sided p-value.</summary>
    public double? P { get; init; }

    /// <summary>The p-value after Holm's adjustment, among the rows of one scope, ν and measure.</summary>
    public double? PHolm { get; init; }

    /// <summary>Why a value is missing, if one is.</summary>
    public string? Note { get; init; }

    internal static OutputTable<ComparisonRow> Table { get; } = WithColumns(new("comparisons.csv"), "stimulus");

    internal static OutputTable<ComparisonRow> MixedTable { get; } = WithColumns(new("mixed_comparisons.csv", when: run => run.HasGroups), "group");

    private static OutputTable<ComparisonRow> WithColumns(OutputTable<ComparisonRow> table, string scopeTitle) => table
        .Text(scopeTitle, row => row.Scope)
        .Number("nu", row => row.NuSeconds)
        .Text("measure", row => row.Measure.Name())
        .Text("method", row => row.Method.Name())
        .Text("reference", row => row.Reference.Name())
        .Number("n", row => row.Count)
        .Number("difference", row => row.Difference)
        .Number("ci_low", row => row.CiLow)
        .Number("ci_high", row => row.CiHigh)
        .Number("p", row => row.P)
        .Number("p_holm", row => row.PHolm)
        .Text("note", row => row.Note);
}
