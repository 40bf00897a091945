using Empalign.Core.Alignment;

namespace Empalign.Analysis.Tables;

/// <summary>A row of summary.csv or mixed_summary.csv: how one measure is spread over perceivers.</summary>
public sealed record SummaryRow
{
    /// <summary>The stimulus or, in mixed_summary.csv, the group of stimuli.</summary>
    public required string Scope { get; init; }

    /// <summary>How the curves were aligned.</summary>
    public AlignmentMethod Method { get; init; }

    /// <summary>The limit on the lag; null for a method that takes none.</summary>
    public double? NuSeconds { get; init; }

    /// <summary>What is summarised.</summary>
    public Measure Measure { get; init; }

    /// <summary>How many perceivers are behind the row.</summary>
    public int Count { get; init; }

    /// <summary>The plain mean, also for r.</summary>
    public double? Mean { get; init; }

    /// <summary>The standard deviation.</summary>
    public double? Sd { get; init; }

    /// <summary>The lower end of the 95% t interval of the mean.</summary>
    public double? CiLow { get; init; }

    /// <summary>Its upper end.</summary>
    public double? CiHigh { get; init; }

    /// <summary>The first quartile, by R's default rule.</summary>
    public double? Q1 { get; init; }

    /// <summary>The median.</summary>
    public double? Median { get; init; }

    /// <summary>The third quartile.</summary>
    public double? Q3 { get; init; }

    /// <summary>The lowest value.</summary>
    public double? Min { get; init; }

    /// <summary>The highest value.</summary>
    public double? Max { get; init; }

    /// <summary>Why a value is missing, if one is.</summary>
    public string? Note { get; init; }

    /// <summary>The lowest value within 1.5 box lengths of the box. Only the report's box plots show it.</summary>
    internal double? LowWhisker { get; init; }

    /// <summary>The highest such value.</summary>
    internal double? HighWhisker { get; init; }

    internal static OutputTable<SummaryRow> Table { get; } = WithColumns(new("summary.csv"), "stimulus");

    internal static OutputTable<SummaryRow> MixedTable { get; } = WithColumns(new("mixed_summary.csv", when: run => run.HasGroups), "group");

    private static OutputTable<SummaryRow> WithColumns(OutputTable<SummaryRow> table, string scopeTitle) => table
        .Text(scopeTitle, row => row.Scope)
        .MethodAndNu(row => row.Method, row => row.NuSeconds)
        .Text("measure", row => row.Measure.Name())
        .Number("n", row => row.Count)
        .Number("mean", row => row.Mean)
        .Number("sd", row => row.Sd)
        .Number("ci_low", row => row.CiLow)
        .Number("ci_high", row => row.CiHigh)
        .Number("q1", row => row.Q1)
        .Number("median", row => row.Median)
        .Number("q3", row => row.Q3)
        .Number("min", row => row.Min)
        .Number("max", row => row.Max)
        .Text("note", row => row.Note);
}
