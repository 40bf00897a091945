using System.Collections.Concurrent;
using MathNet.Numerics;
using MathNet.Numerics.Distributions;

namespace Empalign.Core.Statistics;

/// <summary>Student's t, as intervals and tests need it.</summary>
internal static class TDistribution
{
    // A quantile is a root search, and a table asks for the same few again and again.
    private static readonly ConcurrentDictionary<int, double> CriticalValues = new();

    /// <summary>The 97.5% quantile.</summary>
    public static double Critical95(int degreesOfFreedom) =>
        CriticalValues.GetOrAdd(degreesOfFreedom, static df => StudentT.InvCDF(0, 1, df, 0.975));

    /// <summary>P(|T| ≥ |t|), taken from the tail itself and never as 1 − CDF, so that a tiny p keeps its digits.</summary>
    public static double TwoSidedP(double t, int degreesOfFreedom)
    {
        double df = degreesOfFreedom, square = t * t;

        // Near t = 0 it is df / (df + t²) that would round to 1.
        return square < 1
            ? 1 - SpecialFunctions.BetaRegularized(0.5, df / 2, square / (df + square))
            : SpecialFunctions.BetaRegularized(df / 2, 0.5, df / (df + square));
    }
}
