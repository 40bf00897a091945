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

/// <summary>Fits lme4's <c>y ~ x + (1 | stimulus) + (0 + x | stimulus)</c> by REML, from each stimulus's six sums.</summary>
internal static class MixedModel
{
    /// <summary>Fits one perceiver. There must be a stimulus, and x must vary within each. One stimulus gets its least-squares line.</summary>
    public static MixedModelFit Fit(ReadOnlySpan<RegressionSums> stimuli, int mostIterations = VarianceSearch.MostIterations)
    {
        ArgumentOutOfRangeException.ThrowIfZero(stimuli.Length);
        double residual = 0, total = 0;
        foreach (var sums in stimuli)
        {
            residual += sums.ResidualSquares;
            total += sums.Syy;
        }

        if (RegressionSums.IsPerfectFit(residual, total))
        {
            return Perfect(stimuli);
        }

        if (stimuli is [var only])
        {
            return new MixedModelFit(only.Intercept, only.Slope, null, null, Math.Sqrt(residual / (only.Count - 2)), null, null)
            {
                VerticalDistance = residual / only.Count,
            };
        }

        var criterion = new RemlCriterion(stimuli);
        var (a, b, stoppedAtLimit) = new VarianceSearch(criterion, stimuli, mostIterations).Minimise();
        var fit = criterion.FitAt(a, b);
        return fit with { VerticalDistance = VerticalDistance(stimuli, fit), StoppedAtLimit = stoppedAtLimit };
    }

    private static double VerticalDistance(ReadOnlySpan<RegressionSums> stimuli, MixedModelFit fit)
    {
        double sum = 0;
        for (var j = 0; j < stimuli.Length; j++)
        {
            var (sums, effect) = (stimuli[j], fit.Effects![j]);
            double slope = fit.Beta1 + effect.B1, tilt = sums.Slope - slope, offset = sums.MeanY - fit.Beta0 - effect.B0 - (slope * sums.MeanX);
            sum += ((sums.ResidualSquares + (tilt * tilt * sums.Sxx)) / sums.Count) + (offset * offset);
        }

        return sum / stimuli.Length;
    }

    /// <summary>With no residual the likelihood has no maximum. As σ falls to 0 the estimates tend to the mean and spread of the stimuli's own lines.</summary>
    private static MixedModelFit Perfect(ReadOnlySpan<RegressionSums> stimuli)
    {
        Moments intercepts = default, slopes = default;
        double size = 0;
        foreach (var sums in stimuli)
        {
            intercepts.Add(sums.Intercept);
            slopes.Add(sums.Slope);
            size = Math.Max(size, Math.Abs(sums.MeanY) + Math.Abs(sums.Slope * sums.MeanX) + Math.Sqrt(sums.Syy / sums.Count));
        }

        double beta0 = intercepts.Mean!.Value, beta1 = slopes.Mean!.Value;
        if (intercepts.Sd is not { } sigmaB0 || slopes.Sd is not { } sigmaB1)
        {
            return new MixedModelFit(beta0, beta1, null, null, 0, null, null);
        }

        bool interceptsVary = Moments.IsRealSpread(sigmaB0, size), slopesVary = Moments.IsRealSpread(sigmaB1, beta1);
        var effects = new RandomEffect[stimuli.Length];
        for (var j = 0; j < effects.Length; j++)
        {
            effects[j] = new RandomEffect(interceptsVary ? stimuli[j].Intercept - beta0 : 0, slopesVary ? stimuli[j].Slope - beta1 : 0);
        }

        return new MixedModelFit(beta0, beta1, interceptsVary ? sigmaB0 : 0, slopesVary ? sigmaB1 : 0, 0, null, effects);
    }
}
