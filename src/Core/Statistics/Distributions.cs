using System.Collections.Concurrent;
using MathNet.Numerics;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.RootFinding;

namespace Empalign.Core.Statistics;

/// <summary>What counts as significant, wherever a p is judged or an interval is made.</summary>
internal static class Significance
{
    public const double Level = 0.05;
}

/// <summary>Student's t, as intervals and tests need it.</summary>
internal static class TDistribution
{
    // A quantile is a root search, and a table asks for the same few again and again.
    private static readonly ConcurrentDictionary<int, double> CriticalValues = new();

    /// <summary>The 97.5% quantile.</summary>
    public static double Critical95(int degreesOfFreedom) =>
        CriticalValues.GetOrAdd(degreesOfFreedom, static df => StudentT.InvCDF(0, 1, df, 0.975));

    /// <summary>P(|T| ≥ |t|).</summary>
    public static double TwoSidedP(double t, double degreesOfFreedom) => FDistribution.UpperTail(t * t, 1, degreesOfFreedom);
}

/// <summary>Fisher's F, with degrees of freedom that need not be whole. With 1 in the numerator it is the square of Student's t.</summary>
internal static class FDistribution
{
    // With both beyond this, the beta function's continued fraction runs out of terms, and the cube root of F is as good as normal.
    private const double ManyDf = 5000;
    private const double WidestLog = 100;

    /// <summary>P(F ≥ f), taken from the tail itself and never as 1 − CDF, so that a tiny p keeps its digits.</summary>
    public static double UpperTail(double f, double numeratorDf, double denominatorDf)
    {
        if (Math.Min(numeratorDf, denominatorDf) > ManyDf)
        {
            var (root, a, b) = (Math.Cbrt(f), 2 / (9 * numeratorDf), 2 / (9 * denominatorDf));
            return SpecialFunctions.Erfc((((1 - b) * root) - (1 - a)) / Math.Sqrt(2 * (a + (b * root * root)))) / 2;
        }

        // Each branch takes the smaller tail, whose argument does not round to 1.
        var total = denominatorDf + (numeratorDf * f);
        return f < 1
            ? 1 - SpecialFunctions.BetaRegularized(numeratorDf / 2, denominatorDf / 2, numeratorDf * f / total)
            : SpecialFunctions.BetaRegularized(denominatorDf / 2, numeratorDf / 2, denominatorDf / total);
    }

    /// <summary>The f with this upper tail, or NaN if it is beyond e¹⁰⁰.</summary>
    public static double Critical(double upperTail, double numeratorDf, double denominatorDf)
    {
        double Excess(double logF) => UpperTail(Math.Exp(logF), numeratorDf, denominatorDf) - upperTail;
        return Excess(WidestLog) < 0 ? Math.Exp(Bisection.FindRoot(Excess, -WidestLog, WidestLog, accuracy: 1e-9)) : double.NaN;
    }
}
