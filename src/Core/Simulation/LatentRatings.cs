using Empalign.Core.Curves;
using MathNet.Numerics.Distributions;

namespace Empalign.Core.Simulation;

/// <summary>Draws what a perceiver would rate with perfect timing. docs/simulation.md gives the calibration of the constants.</summary>
internal static class LatentRatings
{
    public const double HighFidelity = 0.9;
    public const double MediumFidelity = 0.7;
    public const double LowFidelity = 0.3;

    private const double BandwidthCells = 20;
    private const double FinalWienerSd = 0.3;
    private const double NoiseSd = 0.1;

    /// <summary>Designs 1 and 2: the target times a drifting gain, plus a drifting offset.</summary>
    public static double[] FromDrift(double[] target, Random random)
    {
        var stepSd = FinalWienerSd / Math.Sqrt(target.Length - 1);
        var wiener = Array.ConvertAll(RandomCurves.Walk(target.Length, random), value => 1 + (stepSd * value));
        var gain = RandomCurves.KernelSmooth(wiener, BandwidthCells);
        var offset = RandomCurves.KernelSmooth(RandomCurves.Standardize(RandomCurves.Walk(target.Length, random)), BandwidthCells);
        return [.. target.Select((value, t) => (gain[t] * value) + offset[t])];
    }

    /// <summary>
    /// Design 3: the curve whose SRVF is β0(t) + β1(t)·q, plus noise. β1 varies around <paramref name="fidelity"/>,
    /// and both vary by what keeps the SRVF's expected energy that of the target's.
    /// </summary>
    public static double[] FromSrvf(double[] target, double fidelity, Random random)
    {
        var q = Srvf.Of(target);
        var spread = Math.Sqrt(1 - (fidelity * fidelity));
        var alpha0 = Normal.Sample(random, 0, spread * Math.Sqrt(q.Average(value => value * value)));
        var alpha1 = Normal.Sample(random, 0, spread);
        double[] changed = [.. q.Select((value, t) => (alpha0 * double.SinPi(t / 50.0)) + ((fidelity + (alpha1 * double.SinPi(t / 100.0))) * value))];
        return Array.ConvertAll(Srvf.ToCurve(changed, target[0]), value => value + Normal.Sample(random, 0, NoiseSd));
    }
}
