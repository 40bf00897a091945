using Empalign.Core.Alignment;

namespace Empalign.Analysis.Tables;

/// <summary>A row of mixed_models.csv: one perceiver's aligned curves regressed on the targets', over a group of stimuli.</summary>
public sealed record MixedModelRow
{
    /// <summary>Who rated.</summary>
    public required string Perceiver { get; init; }

    /// <summary>The group of stimuli.</summary>
    public required string Group { get; init; }

    /// <summary>How the curves were aligned.</summary>
    public AlignmentMethod Method { get; init; }

    /// <summary>The limit on the lag; null for a method that takes none.</summary>
    public double? NuSeconds { get; init; }

    /// <summary>The bias: the intercept.</summary>
    public double? Beta0 { get; init; }

    /// <summary>The discrimination: the slope.</summary>
    public double? Beta1 { get; init; }

    /// <summary>The standard deviation of the intercept among stimuli.</summary>
    public double? SigmaB0 { get; init; }

    /// <summary>That of the slope.</summary>
    public double? SigmaB1 { get; init; }

    /// <summary>The residual standard deviation.</summary>
    public double? Sigma { get; init; }

    /// <summary>−2 × the restricted log-likelihood.</summary>
    public double? RemlCriterion { get; init; }

    /// <summary>The mean over stimuli of the mean squared residual.</summary>
    public double? VerticalDistance { get; init; }

    /// <summary>The mean over stimuli of the phase distance.</summary>
    public double? MeanPhaseDistance { get; init; }

    /// <summary>How many stimuli entered.</summary>
    public int StimulusCount { get; init; }

    /// <summary>Whether <see cref="SigmaB0"/> or <see cref="SigmaB1"/> is 0; null with fewer than two stimuli.</summary>
    public bool? OnBoundary { get; init; }

    /// <summary>Why values are missing, or why the fit is not an ordinary one to the whole group.</summary>
    public string? Note { get; init; }

    internal static OutputTable<MixedModelRow> Table { get; } = new OutputTable<MixedModelRow>("mixed_models.csv", when: run => run.HasGroups)
        .Text("perceiver", row => row.Perceiver)
        .Text("group", row => row.Group)
        .MethodAndNu(row => row.Method, row => row.NuSeconds)
        .Number("beta0", row => row.Beta0)
        .Number("beta1", row => row.Beta1)
        .Number("sigma_b0", row => row.SigmaB0)
        .Number("sigma_b1", row => row.SigmaB1)
        .Number("sigma", row => row.Sigma)
        .Number("reml_criterion", row => row.RemlCriterion)
        .Number("vertical_distance", row => row.VerticalDistance)
        .Number("mean_phase_distance", row => row.MeanPhaseDistance)
        .Number("n_stimuli", row => row.StimulusCount)
        .Number("boundary", row => row.OnBoundary is { } onBoundary ? Convert.ToInt32(onBoundary) : null)
        .Text("note", row => row.Note);
}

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

    internal static OutputTable<MixedBlupRow> Table { get; } = new OutputTable<MixedBlupRow>("mixed_blups.csv", when: run => run.HasGroups)
        .Text("perceiver", row => row.Perceiver)
        .Text("group", row => row.Group)
        .MethodAndNu(row => row.Method, row => row.NuSeconds)
        .Text("stimulus", row => row.Stimulus)
        .Number("b0", row => row.B0)
        .Number("b1", row => row.B1)
        .Number("intercept", row => row.Intercept)
        .Number("slope", row => row.Slope);
}
