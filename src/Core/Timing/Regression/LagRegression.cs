using Empalign.Core.Statistics.Crossed;

namespace Empalign.Core.Timing;

/// <summary>
/// Fits usual lag = fixed effects + random intercepts + scatter, where each usual lag is known only by its profile. Each round solves the mixed
/// model of the profiles' <see cref="NormalSites"/>, matches those again, and takes one scoring step in the variances. docs/solver.md derives it.
/// </summary>
internal sealed class LagRegression
{
    /// <summary>The least τ², in s². Profiles are known at whole seconds, and a narrower scatter would feel that lattice.</summary>
    public const double LeastScatter = 0.25;

    private const int MostRounds = 300;
    private const int RoundsAtFirstVariances = 4;
    private const int RoundsBeforeSlowing = 8;
    private const int RoundsPerHessian = 8;
    private const double FirstVariance = 1;
    private const double VarianceDifference = 1e-4;

    // A variance's steps are shortened by this factor whenever they turn, so one that is bound for 0 is put there once it is this small.
    private const double Slowing = 0.7;
    private const double NegligibleVariance = 0.01;

    // A block's negative weights may take this share of its effects' prior precision. They are let in by steps, once the fit is near.
    private const double MostNegativeShare = 0.6;
    private const double NegativeSharePerRound = 0.15;

    // A longer step of the fixed effects could cross from the profiles' common peak to a lesser one.
    private const double LongestStepSeconds = 1;

    private const double SettledSites = 1e-3;
    private const double SettledFall = 1e-4;

    private readonly CrossedDesign _design;
    private readonly WeightedEquations _equations;
    private readonly double[] _projected;
    private readonly double _variancePenalty;
    private readonly double _largestVariance;
    private double[] _coefficients = [];
    private double[] _traces = [];

    /// <summary>
    /// Profiles level off, so without priors weak ratings could send the estimates anywhere. Each direction of the fixed effects adds about N(0, ν²) to a lag,
    /// and each variance is exponential with the mean ν² / 2.
    /// </summary>
    public LagRegression(CrossedDesign design, UsualLagProfiles profiles)
    {
        double squaredLimit = profiles.LimitSeconds * profiles.LimitSeconds;
        _design = design;
        _equations = new WeightedEquations(design, fixedPrecision: 1 / (design.RowCount * squaredLimit));
        _projected = new double[design.RowCount];
        _variancePenalty = 4 / squaredLimit;
        _largestVariance = 4 * squaredLimit;
        Sites = new NormalSites(design, profiles);
    }

    /// <summary>As the last round left them, whether or not it settled.</summary>
    public NormalSites Sites { get; }

    /// <summary>Null if it does not settle, or a variance outgrows the range of the lags.</summary>
    /// <returns>Its variances are the terms', and last τ² less <see cref="LeastScatter"/>.</returns>
    public CrossedFit? Fit(CancellationToken cancellation)
    {
        double[] variances = [.. Enumerable.Repeat(FirstVariance, _design.Terms.Count + 1)];
        double[] stepShares = [.. variances.Select(_ => 1.0)], lastStep = new double[variances.Length];
        var mostNegativeShare = MostNegativeShare;
        Hessian? hessian = null;
        for (var round = 0; round < MostRounds && variances.Max() < _largestVariance; round++)
        {
            cancellation.ThrowIfCancellationRequested();
            var negativeShare = Math.Clamp(NegativeSharePerRound * (round + 1 - RoundsAtFirstVariances), 0, mostNegativeShare);
            if (Solve(variances, negativeShare) is not { } point)
            {
                mostNegativeShare = negativeShare / 2;
                continue;
            }

            var move = Sites.Match(_projected, _equations.Diagonal, LeastScatter + variances[^1]);
            if (round < RoundsAtFirstVariances)
            {
                continue;
            }

            hessian = (round % RoundsPerHessian == 0 ? null : hessian?.Near(point)) ?? Expected(point, point.Free);
            if (hessian?.Step() is not { } step)
            {
                mostNegativeShare = negativeShare / 2;
                continue;
            }

            stepShares = [.. stepShares.Select((share, k) => round > RoundsBeforeSlowing && step[k] * lastStep[k] < 0 ? share * Slowing : share)];
            var fall = point.Gradient.Select((slope, k) => -slope * stepShares[k] * step[k]).Sum();
            if (move < SettledSites && Math.Abs(fall) < SettledFall)
            {
                return Expected(point, point.Positive) is { } last ? new CrossedFit(_design, point, last) : null;
            }

            variances = [.. variances.Select((variance, k) => Moved(variance, step[k], stepShares[k]))];
            lastStep = step;
        }

        return null;
    }

    private static double Moved(double variance, double step, double share)
    {
        var vanishes = variance + step <= 0 && variance < NegligibleVariance;
        return vanishes ? 0 : Math.Max(0, variance + Math.Min(share * step, (FirstVariance + variance) / 2));
    }

    /// <summary>Null if the negative weights leave some row no distribution.</summary>
    private CriterionPoint? Solve(double[] variances, double negativeShare)
    {
        var withinBlock = variances[..^1].Where((_, term) => !_design.SharedTerms.Contains(term)).Sum();
        Sites.Weigh(negativeShare / (withinBlock + NegligibleVariance));
        if (!double.IsFinite(_equations.Factor(variances, Sites.Weights)))
        {
            return null;
        }

        _traces = _equations.Traces();
        if (!_equations.Diagonal.Zip(Sites.Weights, (diagonal, weight) => diagonal / weight).All(share => share > 0))
        {
            return null;
        }

        var coefficients = Project(shareOfChange: 1);
        var stepSeconds = LargestChange(coefficients);
        _coefficients = stepSeconds > LongestStepSeconds ? Project(LongestStepSeconds / stepSeconds) : coefficients;
        double[][] sums = [.. _design.Terms.Select(term => term.Groups.Sums(_projected)), _projected];
        double[] gradient = [.. _traces.Zip(sums, (trace, sum) => trace - Dense.Dot(sum, sum) + _variancePenalty)];
        double[] units = [.. sums.Select(sum => 1 / Math.Sqrt(sum.Length))];
        return gradient.All(double.IsFinite)
            ? new CriterionPoint(variances, Value: double.NaN, gradient, units, ResidualVariance: 1, _coefficients, _equations.FixedCovariance(), null)
            : null;
    }

    private double[] Project(double shareOfChange)
    {
        Sites.Respond(shareOfChange);
        return _equations.Project(Sites.Responses, _projected);
    }

    /// <summary>The most that these coefficients would move the fixed part of any row's lag.</summary>
    private double LargestChange(double[] coefficients)
    {
        var changes = new double[_design.RowCount];
        foreach (var (a, before) in _coefficients.Index())
        {
            Dense.AddScaled(coefficients[a] - before, _design.Basis.Directions[a], changes);
        }

        return Dense.MaxAbs(changes);
    }

    /// <summary>The expected second derivatives, which are how fast the traces fall. The observed ones need not be positive for such weights.</summary>
    private Hessian? Expected(CriterionPoint point, int[] free) => Hessian.FromDifferences(point, free, _ => VarianceDifference, variances =>
    {
        var moreScatter = variances[^1] - point.Ratios[^1];
        if (!double.IsFinite(_equations.Factor(variances, Array.ConvertAll(Sites.Weights, weight => weight / (1 + (weight * moreScatter))))))
        {
            return null;
        }

        double[] gradient = [.. _equations.Traces().Select((trace, k) => point.Gradient[k] + _traces[k] - trace)];
        return gradient.All(double.IsFinite) ? point with { Ratios = variances, Gradient = gradient, Covariance = _equations.FixedCovariance() } : null;
    });
}
