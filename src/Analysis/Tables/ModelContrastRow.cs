using Empalign.Core.Alignment;

namespace Empalign.Analysis.Tables;

/// <summary>A row of model_contrasts.csv: the difference between two levels' estimated means in the study's model.</summary>
public sealed record ModelContrastRow
{
    /// <summary>Fisher z, or a lag in seconds.</summary>
    public Measure Outcome { get; init; }

    /// <summary>How the curves were aligned.</summary>
    public AlignmentMethod Method { get; init; }

    /// <summary>The limit on the lag; null for a method that takes none.</summary>
    public double? NuSeconds { get; init; }

    /// <summary>The column whose levels are compared.</summary>
    public required string Term { get; init; }

    /// <summary>For a simple effect, the other variables' levels, as in <c>group=trained</c>. Null for a main effect.</summary>
    public string? Within { get; init; }

    /// <summary>The later level less the earlier, as in <c>post - pre</c>.</summary>
    public required string Contrast { get; init; }

    /// <summary>In the outcome's units.</summary>
    public double? Estimate { get; init; }

    /// <summary>Its standard error.</summary>
    public double? Se { get; init; }

    /// <summary>Satterthwaite's degrees of freedom.</summary>
    public double? Df { get; init; }

    /// <summary>The estimate over its standard error.</summary>
    public double? T { get; init; }

    /// <summary>The two-sided p-value.</summary>
    public double? P { get; init; }

    /// <summary>That after Holm's adjustment, among the rows of one fit that share <see cref="Term"/> and <see cref="Within"/>.</summary>
    public double? PHolm { get; init; }

    /// <summary>The lower end of the 95% interval of the estimate, which is not adjusted.</summary>
    public double? CiLow { get; init; }

    /// <summary>Its upper end.</summary>
    public double? CiHigh { get; init; }

    /// <summary>The estimate over the root of the sum of all the model's variances.</summary>
    public double? D { get; init; }

    /// <summary>Why a value is missing, and whatever a reader of the row should know.</summary>
    public string? Note { get; init; }

    internal static OutputTable<ModelContrastRow> Table { get; } = new OutputTable<ModelContrastRow>("model_contrasts.csv", run => run.HasModel)
        .Text("outcome", row => row.Outcome.Name())
        .MethodAndNu(row => row.Method, row => row.NuSeconds)
        .Text("term", row => row.Term)
        .Text("within", row => row.Within)
        .Text("contrast", row => row.Contrast)
        .Number("estimate", row => row.Estimate)
        .Number("se", row => row.Se)
        .Number("df", row => row.Df)
        .Number("t", row => row.T)
        .Number("p", row => row.P)
        .Number("p_holm", row => row.PHolm)
        .Number("ci_low", row => row.CiLow)
        .Number("ci_high", row => row.CiHigh)
        .Number("d", row => row.D)
        .Text("note", row => row.Note);
}
