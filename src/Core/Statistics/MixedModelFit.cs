namespace Empalign.Core.Statistics;

/// <summary>The BLUPs of one stimulus: how far its intercept and slope are from the perceiver's own.</summary>
internal readonly record struct RandomEffect(double B0, double B1);

/// <summary>The estimates of <see cref="MixedModel"/> for one perceiver.</summary>
/// <param name="Beta0">The bias.</param>
/// <param name="Beta1">The discrimination.</param>
/// <param name="SigmaB0">The standard deviation of the intercept among stimuli; null for one stimulus.</param>
/// <param name="SigmaB1">That of the slope.</param>
/// <param name="Sigma">The residual standard deviation.</param>
/// <param name="RemlCriterion">−2 × the restricted log-likelihood; null for one stimulus or a perfect fit.</param>
/// <param name="Effects">In the order of the stimuli; null for one stimulus.</param>
internal sealed record MixedModelFit(
    double Beta0, double Beta1, double? SigmaB0, double? SigmaB1, double Sigma, double? RemlCriterion, RandomEffect[]? Effects)
{
    /// <summary>The mean over stimuli of the mean squared residual.</summary>
    public double VerticalDistance { get; init; }

    /// <summary>Whether the search for the variances ran out of iterations before it settled.</summary>
    public bool StoppedAtLimit { get; init; }

    /// <summary>Whether a variance among stimuli is estimated as exactly 0; null for one stimulus.</summary>
    public bool? OnBoundary => SigmaB0 is null ? null : SigmaB0 == 0 || SigmaB1 == 0;
}
