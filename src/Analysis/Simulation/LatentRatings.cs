using Empalign.Core.Curves;
using Empalign.Core.Statistics;
using MathNet.Numerics.Distributions;

namespace Empalign.Analysis.Simulation;

/// <summary>Draws what a perceiver would rate with perfect timing.</summary>
internal static class LatentRatings
{
    // The paper gives no scale for its Wiener process. This one gives its mean true correlation of about 0.66.
    private const double FinalWienerSd = 0.6;
    private const double BandwidthCells = 20;
    private const double NoiseSd = 0.1;
    private const int QuadraturePoints = 13;
    private const int Bisections = 9;

    /// <summary>Designs 1 and 2: the target times a drifting gain, plus a drifting offset.</summary>
    public static double[] FromDrift(double[] target, Random random)
    {
        var stepSd = FinalWienerSd / Math.Sqrt(target.Length - 1);
        var wiener = Array.ConvertAll(RandomCurves.Walk(target.Length, random), value => 1 + (stepSd * value));
        var gain = RandomCurves.KernelSmooth(wiener, BandwidthCells);
        var offset = RandomCurves.KernelSmooth(RandomCurves.Standardize(RandomCurves.Walk(target.Length, random)), BandwidthCells);
        return [.. target.Select((value, t) => (gain[t] * value) + offset[t])];
    }

    /// <summary>Design 3: the curve whose SRVF is β0(t) + β1(t)·q, with β1 varying around <paramref name="fidelity"/>, plus noise.</summary>
    public static double[] FromSrvf(double[] target, double fidelity, Random random) => Array.ConvertAll(
        Distort(target, fidelity, Normal.Sample(random, 0, 1), Normal.Sample(random, 0, 1)),
        value => value + Normal.Sample(random, 0, NoiseSd));

    /// <summary>The fidelity, from 0 to 1, at which <see cref="FromSrvf"/> correlates with this target by <paramref name="meanR"/> on average.</summary>
    public static double FidelityFor(double[] target, double meanR)
    {
        // Equally likely points of the normal distribution stand in for the two draws, and the noise adds its variance.
        var points = RandomCurves.Standardize([.. Enumerable.Range(0, QuadraturePoints).Select(i => Normal.InvCDF(0, 1, (i + 0.5) / QuadraturePoints))]);
        double MeanR(double fidelity) => points
            .SelectMany(first => points.Select(second => RegressionSums.Of(target, Distort(target, fidelity, first, second))))
            .Average(sums => (sums with { Syy = sums.Syy + (sums.Count * NoiseSd * NoiseSd) }).Correlation);

        double low = 0, high = 1;
        for (var step = 0; step < Bisections; step++)
        {
            var middle = (low + high) / 2;
            (low, high) = MeanR(middle) < meanR ? (middle, high) : (low, middle);
        }

        return (low + high) / 2;
    }

    // The spread of both coefficients keeps the SRVF's expected energy near the target's at any fidelity.
    private static double[] Distort(double[] target, double fidelity, double firstDraw, double secondDraw)
    {
        var q = Srvf.Of(target);
        var spread = Math.Sqrt(1 - (fidelity * fidelity));
        double alpha0 = firstDraw * spread * Math.Sqrt(q.Average(value => value * value)), alpha1 = secondDraw * spread;
        for (var t = 0; t < q.Length; t++)
        {
            q[t] = (alpha0 * double.SinPi(t / 50.0)) + ((fidelity + (alpha1 * double.SinPi(t / 100.0))) * q[t]);
        }

        return Srvf.ToCurve(q, target[0]);
    }
}
