using Empalign.Core.Alignment;

namespace Empalign.Analysis.Tables;

/// <summary>A row of model_coefficients.csv: one fixed effect of the study's model.</summary>
public sealed record ModelCoefficientRow
{
    /// <summary>Fisher z, or a lag in seconds.</summary>
    public Measure Outcome { get; init; }

    /// <summary>How the curves were aligned.</summary>
    public AlignmentMethod Method { get; init; }

    /// <summary>The limit on the lag; null for a method that takes none.</summary>
    public double? NuSeconds { get; init; }

    /// <summary>The coefficient's name, as R gives it.</summary>
    public required string Term { get; init; }

    /// <summary>In the outcome's units. A level's is its difference from the first level.</summary>
    public double? Estimate { get; init; }

    /// <summary>Its standard error.</summary>
    public double? Se { get; init; }

    /// <summary>Satterthwaite's degrees of freedom.</summary>
    public double? Df { get; init; }

    /// <summary>The estimate over its standard error.</summary>
    public double? T { get; init; }

    /// <summary>The two-sided p-value.</summary>
    public double? P { get; init; }

    /// <summary>The lower end of the 95% interval of the estimate.</summary>
    public double? CiLow { get; init; }

    /// <summary>Its upper end.</summary>
    public double? CiHigh { get; init; }

    /// <summary>The whole model, random intercepts included, for R's lmer.</summary>
    public required string Formula { get; init; }

    /// <summary>Why a value is missing, and whatever a reader of the row should know.</summary>
    public string? Note { get; init; }
}
