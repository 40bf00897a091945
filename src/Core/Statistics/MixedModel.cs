using System.Runtime.CompilerServices;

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

/// <summary>
/// −2 × the restricted log-likelihood of y = β0 + β1·x + b0ⱼ + b1ⱼ·x + ε, with β and σ profiled out, as a function
/// of the variance ratios a = σ²(b0)/σ² and b = σ²(b1)/σ². Its cost depends on the number of stimuli alone.
/// </summary>
/// <remarks>
/// Besides its residual sum of squares, a stimulus's own least-squares line (intercept α, slope m) is all that it says
/// about the model. With s = 1/(1 + b·Sxx), that line splits into two independent observations:
/// <code>
/// m           has mean β1             and variance σ² / (s·Sxx)
/// α + s·x̄·m   has mean β0 + s·x̄·β1    and variance σ² · (a + 1/n + s·b·x̄²)
/// </code>
/// So β is a weighted regression on two points a stimulus. Every variance is a sum of positive terms, and nothing cancels.
/// </remarks>
internal sealed class RemlCriterion
{
    private readonly Line[] _lines;
    private readonly double _degreesOfFreedom;

    public RemlCriterion(ReadOnlySpan<RegressionSums> stimuli)
    {
        _lines = new Line[stimuli.Length];
        for (var j = 0; j < _lines.Length; j++)
        {
            var sums = stimuli[j];
            _lines[j] = new Line { Intercept = sums.Intercept, Slope = sums.Slope, MeanX = sums.MeanX, Sxx = sums.Sxx, Count = sums.Count };
            WithinSquares += sums.ResidualSquares;
            _degreesOfFreedom += sums.Count;
        }

        _degreesOfFreedom -= 2;
    }

    /// <summary>The residual sum of squares about each stimulus's own line. The criterion needs it to be positive.</summary>
    public double WithinSquares { get; }

    /// <summary>The part of the criterion that varies. Leaving out the large constant keeps its differences precise.</summary>
    public double Varying(double a, double b) => Solve(a, b).Varying;

    /// <summary>The whole fit at the given variance ratios, with the criterion on lme4's scale.</summary>
    public MixedModelFit FitAt(double a, double b)
    {
        var (varying, beta0, beta1, betweenSquares) = Solve(a, b);
        var effects = new RandomEffect[_lines.Length];
        for (var j = 0; j < _lines.Length; j++)
        {
            // A BLUP is the effect's covariance with the two observations, times their weighted residuals.
            var line = _lines[j];
            var level = line.Weight * (line.Y - beta0 - (beta1 * line.X));
            effects[j] = new RandomEffect(a * level, b * ((line.SlopeWeight * (line.Slope - beta1)) + (line.X * level)));
        }

        var sigma = Math.Sqrt((WithinSquares + betweenSquares) / _degreesOfFreedom);
        var criterion = varying + (_degreesOfFreedom * (1 + Math.Log(2 * Math.PI * WithinSquares / _degreesOfFreedom)));
        return new MixedModelFit(beta0, beta1, sigma * Math.Sqrt(a), sigma * Math.Sqrt(b), sigma, criterion, effects);
    }

    // A study's fits are over before tiered compilation would get round to optimising this.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (double Varying, double Beta0, double Beta1, double BetweenSquares) Solve(double a, double b)
    {
        double weights = 0, meanX = 0, meanY = 0, determinant = 1, logDeterminant = 0;
        foreach (ref var line in _lines.AsSpan())
        {
            double inflation = 1 + (b * line.Sxx), s = 1 / inflation;
            line.X = s * line.MeanX;
            line.Y = line.Intercept + (line.X * line.Slope);
            var spread = 1 + (line.Count * (a + (b * line.X * line.MeanX)));
            line.Weight = line.Count / spread;
            line.SlopeWeight = s * line.Sxx;
            weights += line.Weight;
            meanX += line.Weight * line.X;
            meanY += line.Weight * line.Y;

            // One logarithm serves all the stimuli, unless their product would overflow.
            determinant *= inflation * spread;
            if (determinant > 1e100)
            {
                (logDeterminant, determinant) = (logDeterminant + Math.Log(determinant), 1);
            }
        }

        meanX /= weights;
        meanY /= weights;
        double sxx = 0, sxy = 0;
        foreach (ref var line in _lines.AsSpan())
        {
            var dx = line.X - meanX;
            sxx += (line.Weight * dx * dx) + line.SlopeWeight;
            sxy += (line.Weight * dx * (line.Y - meanY)) + (line.SlopeWeight * line.Slope);
        }

        double beta1 = sxy / sxx, between = 0;
        foreach (ref var line in _lines.AsSpan())
        {
            double level = line.Y - meanY - (beta1 * (line.X - meanX)), slope = line.Slope - beta1;
            between += (line.Weight * level * level) + (line.SlopeWeight * slope * slope);
        }

        // log(1 + share), with the rounding error of that sum taken back out.
        double share = between / WithinSquares, sum = 1 + share, logSquares = Math.Log(sum) - ((sum - 1 - share) / sum);
        var varying = logDeterminant + Math.Log(determinant * weights * sxx) + (_degreesOfFreedom * logSquares);
        return (varying, meanY - (beta1 * meanX), beta1, between);
    }

    /// <summary>A stimulus's own line, and its two observations at the ratios last solved for.</summary>
    private struct Line
    {
        public double Intercept, Slope, MeanX, Sxx, Count;
        public double X, Y, Weight, SlopeWeight;
    }
}
