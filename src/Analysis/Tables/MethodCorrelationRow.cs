using Empalign.Analysis.Methods;
using Empalign.Core.Alignment;

namespace Empalign.Analysis.Tables;

/// <summary>A row of method_correlations.csv: how alike two methods score the perceivers. Each pair of methods appears once at each ν.</summary>
public sealed record MethodCorrelationRow
{
    /// <summary>What was rated.</summary>
    public required string Stimulus { get; init; }

    /// <summary>The ν of whichever of the two take one; null when no method of the run does.</summary>
    public double? NuSeconds { get; init; }

    /// <summary>What is correlated.</summary>
    public Measure Measure { get; init; }

    /// <summary>One method.</summary>
    public AlignmentMethod MethodA { get; init; }

    /// <summary>The other.</summary>
    public AlignmentMethod MethodB { get; init; }

    /// <summary>How many perceivers have both values.</summary>
    public int Count { get; init; }

    /// <summary>Pearson's correlation, given three or more perceivers.</summary>
    public double? Correlation { get; init; }

    /// <summary>Why a value is missing, if one is.</summary>
    public string? Note { get; init; }

    internal static OutputTable<MethodCorrelationRow> Table { get; } = new OutputTable<MethodCorrelationRow>("method_correlations.csv")
        .Text("stimulus", row => row.Stimulus)
        .Number("nu", row => row.NuSeconds)
        .Text("measure", row => row.Measure.Name())
        .Text("method_a", row => row.MethodA.Name())
        .Text("method_b", row => row.MethodB.Name())
        .Number("n", row => row.Count)
        .Number("correlation", row => row.Correlation)
        .Text("note", row => row.Note);
}
