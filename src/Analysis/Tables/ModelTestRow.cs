using Empalign.Core.Alignment;

namespace Empalign.Analysis.Tables;

/// <summary>A row of model_tests.csv: the type III F test of one term of the study's model.</summary>
public sealed record ModelTestRow
{
    /// <summary>Fisher z, or a lag in seconds.</summary>
    public Measure Outcome { get; init; }

    /// <summary>How the curves were aligned.</summary>
    public AlignmentMethod Method { get; init; }

    /// <summary>The limit on the lag; null for a method that takes none.</summary>
    public double? NuSeconds { get; init; }

    /// <summary>The main effect or interaction, as R names it.</summary>
    public required string Term { get; init; }

    /// <summary>The number of the term's coefficients.</summary>
    public int? NumeratorDf { get; init; }

    /// <summary>Satterthwaite's degrees of freedom.</summary>
    public double? DenominatorDf { get; init; }

    /// <summary>The test statistic.</summary>
    public double? F { get; init; }

    /// <summary>Its p-value.</summary>
    public double? P { get; init; }

    /// <summary>How many perceivers are in the fit.</summary>
    public int PerceiverCount { get; init; }

    /// <summary>How many stimuli are.</summary>
    public int StimulusCount { get; init; }

    /// <summary>How many ratings are.</summary>
    public int RatingCount { get; init; }

    /// <summary>Why a value is missing, and whatever a reader of the row should know.</summary>
    public string? Note { get; init; }
}
