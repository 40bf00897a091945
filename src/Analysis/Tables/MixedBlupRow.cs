using Empalign.Core.Alignment;

namespace Empalign.Analysis.Tables;

/// <summary>A row of mixed_blups.csv: one stimulus's own line within a perceiver's mixed model.</summary>
public sealed record MixedBlupRow
{
    /// <summary>Who rated.</summary>
    public required string Perceiver { get; init; }

    /// <summary>The group of stimuli.</summary>
    public required string Group { get; init; }

    /// <summary>How the curves were aligned.</summary>
    public AlignmentMethod Method { get; init; }

    /// <summary>The limit on the lag; null for a method that takes none.</summary>
    public double? NuSeconds { get; init; }

    /// <summary>What was rated.</summary>
    public required string Stimulus { get; init; }

    /// <summary>The predicted random intercept, as lme4's ranef gives it.</summary>
    public double B0 { get; init; }

    /// <summary>The predicted random slope.</summary>
    public double B1 { get; init; }

    /// <summary><see cref="MixedModelRow.Beta0"/> plus <see cref="B0"/>.</summary>
    public double Intercept { get; init; }

    /// <summary><see cref="MixedModelRow.Beta1"/> plus <see cref="B1"/>.</summary>
    public double Slope { get; init; }
}
