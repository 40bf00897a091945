namespace Empalign.Core.Statistics;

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
