using Empalign.Core.Alignment;

namespace Empalign.Analysis.Tables;

/// <summary>A row of associations.csv: the least-squares slope of an outcome on one covariate.</summary>
public sealed record AssociationRow
{
    /// <summary>What was rated.</summary>
    public required string Stimulus { get; init; }

    /// <summary>How the curves were aligned.</summary>
    public AlignmentMethod Method { get; init; }

    /// <summary>The limit on the lag; null for a method that takes none.</summary>
    public double? NuSeconds { get; init; }

    /// <summary>Fisher z or the phase distance.</summary>
    public Measure Outcome { get; init; }

    /// <summary>The covariate's name.</summary>
    public required string Covariate { get; init; }

    /// <summary>How many perceivers are behind the row.</summary>
    public int Count { get; init; }

    /// <summary>In units of the outcome for each unit of the covariate.</summary>
    public double? Slope { get; init; }

    /// <summary>The slope's standard error.</summary>
    public double? Se { get; init; }

    /// <summary>Its two-sided p-value.</summary>
    public double? P { get; init; }

    /// <summary>The lower end of the 95% t interval of the slope.</summary>
    public double? CiLow { get; init; }

    /// <summary>Its upper end.</summary>
    public double? CiHigh { get; init; }

    /// <summary>Why a value is missing, if one is.</summary>
    public string? Note { get; init; }

    internal static OutputTable<AssociationRow> Table { get; } = new OutputTable<AssociationRow>("associations.csv", when: run => run.HasCovariates)
        .Text("stimulus", row => row.Stimulus)
        .MethodAndNu(row => row.Method, row => row.NuSeconds)
        .Text("outcome", row => row.Outcome.Name())
        .Text("covariate", row => row.Covariate)
        .Number("n", row => row.Count)
        .Number("slope", row => row.Slope)
        .Number("se", row => row.Se)
        .Number("p", row => row.P)
        .Number("ci_low", row => row.CiLow)
        .Number("ci_high", row => row.CiHigh)
        .Text("note", row => row.Note);
}
