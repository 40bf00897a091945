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
}
