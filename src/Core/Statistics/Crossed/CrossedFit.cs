using MathNet.Numerics.LinearAlgebra;

namespace Empalign.Core.Statistics.Crossed;

/// <summary>A weighted sum of the coefficients, with its t test and 95% interval.</summary>
internal sealed record Contrast(double Estimate, double Se, double Df)
{
    public double T => Estimate / Se;

    public double P => TDistribution.TwoSidedP(T, Df);

    private double Margin { get; } = Se * Math.Sqrt(FDistribution.Critical(Significance.Level, 1, Df));

    public double Low => Estimate - Margin;

    public double High => Estimate + Margin;
}

/// <summary>The test that several such sums are all 0.</summary>
internal sealed record JointTest(double F, int NumeratorDf, double DenominatorDf)
{
    public double P => FDistribution.UpperTail(F, NumeratorDf, DenominatorDf);
}

/// <summary>A REML fit with crossed random intercepts, and its tests with Satterthwaite's degrees of freedom.</summary>
internal sealed class CrossedFit(CrossedDesign design, CriterionPoint optimum, Hessian hessian)
{
    // With fewer, a standard error rests on a variance that the data do not determine.
    private const double LeastDf = 0.1;

    /// <summary>−2 × the restricted log-likelihood.</summary>
    public double Criterion => optimum.Value;

    /// <summary>By random term.</summary>
    public IReadOnlyList<double> Variances => [.. optimum.Ratios.Select(ratio => ratio * optimum.ResidualVariance)];

    public double ResidualVariance => optimum.ResidualVariance;

    /// <summary>Whether the data can tell the variances apart.</summary>
    public bool IsIdentified => !hessian.IsFlat;

    /// <summary>Null if the search does not converge.</summary>
    public static CrossedFit? Of(CrossedCriterion criterion, CancellationToken cancellation)
    {
        if (RatioSearch.Minimise(criterion, cancellation) is not { } optimum)
        {
            return null;
        }

        return Hessian.Observed(criterion, optimum, optimum.Positive) is { } hessian
            ? new CrossedFit(criterion.Design, optimum, hessian)
            : null;
    }

    /// <summary>Null if the data cannot determine the sum, or its standard error.</summary>
    /// <param name="weights">One for each column of X.</param>
    public Contrast? Estimate(IReadOnlyList<double> weights)
    {
        if (design.Basis.OnBasis(weights) is not { } onBasis)
        {
            return null;
        }

        var (estimate, variance, df) = Satterthwaite(onBasis);
        return df >= LeastDf ? new Contrast(estimate, Math.Sqrt(variance), df) : null;
    }

    /// <summary>
    /// Splits the sums into uncorrelated ones. F is the mean of their t², and its denominator's degrees of freedom give it the same expectation.
    /// Null if there are none, or the data cannot determine one of them.
    /// </summary>
    public JointTest? Test(IReadOnlyList<IReadOnlyList<double>> hypothesis)
    {
        double[][] sums = [.. hypothesis.Select(design.Basis.OnBasis).OfType<double[]>()];
        if (sums.Length == 0 || sums.Length < hypothesis.Count)
        {
            return null;
        }

        var covariance = Matrix<double>.Build.Dense(sums.Length, sums.Length, (i, j) => Covariance(optimum, sums[Math.Min(i, j)], sums[Math.Max(i, j)]));
        var parts = covariance.Evd(Symmetricity.Symmetric).EigenVectors.EnumerateColumns().Select(mix => Satterthwaite(Mix(sums, mix))).ToList();
        if (!parts.All(part => part.Df >= LeastDf))
        {
            return null;
        }

        var f = parts.Average(part => part.Estimate * part.Estimate / part.Variance);
        return new JointTest(f, sums.Length, PooledDf([.. parts.Select(part => part.Df)]));
    }

    private static double PooledDf(double[] dfs)
    {
        var areEqual = dfs.Max() - dfs.Min() < 1e-4 * dfs.Min();
        if (areEqual)
        {
            return dfs.Average();
        }

        // A t² with 2 degrees of freedom or fewer has no expectation.
        return dfs.Min() <= 2 ? 2 : 2 + (1 / dfs.Average(df => 1 / (df - 2)));
    }

    private static double[] Mix(double[][] sums, Vector<double> shares) =>
        [.. Enumerable.Range(0, sums[0].Length).Select(column => sums.Select((sum, i) => shares[i] * sum[column]).Sum())];

    private static double Covariance(CriterionPoint point, double[] a, double[] b) => a.Select((weight, i) => weight * Dense.Dot(point.Covariance[i], b)).Sum();

    /// <summary>The degrees of freedom are 2 / var(log variance), of which σ² gives 2 / the residual degrees of freedom and the ratios the rest.</summary>
    private (double Estimate, double Variance, double Df) Satterthwaite(double[] onBasis)
    {
        double Variance(CriterionPoint point) => Covariance(point, onBasis, onBasis);
        return (Dense.Dot(onBasis, optimum.Coefficients), Variance(optimum), 1 / (hessian.Uncertainty(Variance) + (1.0 / design.ResidualDf)));
    }
}
