using Empalign.Core.Alignment;

namespace Empalign.Analysis.Tables;

/// <summary>A row of reliability.csv: how consistently the stimuli rank the perceivers.</summary>
public sealed record ReliabilityRow
{
    /// <summary>Fisher z, or a lag in seconds.</summary>
    public Measure Measure { get; init; }

    /// <summary>How the curves were aligned.</summary>
    public AlignmentMethod Method { get; init; }

    /// <summary>The limit on the lag; null for a method that takes none.</summary>
    public double? NuSeconds { get; init; }

    /// <summary>How many perceivers have a value.</summary>
    public int PerceiverCount { get; init; }

    /// <summary>How many stimuli have one.</summary>
    public int StimulusCount { get; init; }

    /// <summary>The variance among perceivers.</summary>
    public double? PerceiverVariance { get; init; }

    /// <summary>The variance among stimuli.</summary>
    public double? StimulusVariance { get; init; }

    /// <summary>What is left.</summary>
    public double? ResidualVariance { get; init; }

    /// <summary>The reliability of one stimulus's score.</summary>
    public double? IccSingle { get; init; }

    /// <summary>That of a perceiver's mean over their stimuli. On complete data it is Cronbach's alpha.</summary>
    public double? Reliability { get; init; }

    /// <summary>The lower end of the 95% interval of the reliability.</summary>
    public double? CiLow { get; init; }

    /// <summary>Its upper end.</summary>
    public double? CiHigh { get; init; }

    /// <summary>The least number of stimuli that would give a reliability of 0.8.</summary>
    public double? StimuliFor0p8 { get; init; }

    /// <summary>Why a value is missing, and whatever a reader of the row should know.</summary>
    public string? Note { get; init; }

    internal static OutputTable<ReliabilityRow> Table { get; } = new OutputTable<ReliabilityRow>("reliability.csv")
        .Text("measure", row => row.Measure.Name())
        .MethodAndNu(row => row.Method, row => row.NuSeconds)
        .Number("n_perceivers", row => row.PerceiverCount)
        .Number("n_stimuli", row => row.StimulusCount)
        .Number("var_perceiver", row => row.PerceiverVariance)
        .Number("var_stimulus", row => row.StimulusVariance)
        .Number("var_residual", row => row.ResidualVariance)
        .Number("icc_single", row => row.IccSingle)
        .Number("reliability", row => row.Reliability)
        .Number("ci_low", row => row.CiLow)
        .Number("ci_high", row => row.CiHigh)
        .Number("stimuli_for_0p8", row => row.StimuliFor0p8)
        .Text("note", row => row.Note);
}
