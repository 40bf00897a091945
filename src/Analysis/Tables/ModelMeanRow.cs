using Empalign.Core.Alignment;

namespace Empalign.Analysis.Tables;

/// <summary>A row of model_means.csv: the estimated marginal mean of one cell of the study's model.</summary>
public sealed record ModelMeanRow
{
    /// <summary>Fisher z, or a lag in seconds.</summary>
    public Measure Outcome { get; init; }

    /// <summary>How the curves were aligned.</summary>
    public AlignmentMethod Method { get; init; }

    /// <summary>The limit on the lag; null for a method that takes none.</summary>
    public double? NuSeconds { get; init; }

    /// <summary>The columns that make the cell. Empty for the overall mean.</summary>
    public required IReadOnlyList<string> Variables { get; init; }

    /// <summary>The cell's level of each.</summary>
    public required IReadOnlyList<string> Levels { get; init; }

    /// <summary>How many perceivers have a rating in the cell.</summary>
    public int PerceiverCount { get; init; }

    /// <summary>Other categories weigh equally, and quantities are at their means.</summary>
    public double? Mean { get; init; }

    /// <summary>Its standard error.</summary>
    public double? Se { get; init; }

    /// <summary>Satterthwaite's degrees of freedom.</summary>
    public double? Df { get; init; }

    /// <summary>The lower end of the 95% interval of the mean.</summary>
    public double? CiLow { get; init; }

    /// <summary>Its upper end.</summary>
    public double? CiHigh { get; init; }

    /// <summary>Why a value is missing, and whatever a reader of the row should know.</summary>
    public string? Note { get; init; }

    /// <summary>The mean as a correlation, if the outcome is Fisher z.</summary>
    public double? R => Outcome == Measure.FisherZ && Mean is { } z ? Math.Tanh(z) : null;
}
