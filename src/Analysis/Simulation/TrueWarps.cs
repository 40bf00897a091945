using MathNet.Numerics.Distributions;
using MathNet.Numerics.Interpolation;

namespace Empalign.Analysis.Simulation;

/// <summary>Draws the warps ψ that turn a latent rating a into the observed one, a∘ψ. A cell is one second.</summary>
internal static class TrueWarps
{
    /// <summary>Beyond this, few draws of any shape are increasing on 300 points.</summary>
    public const double LargestEtaSeconds = 45;

    private const double HarmonicSd = 0.1;
    private const int RoughTerms = 12;
    private const double DelayOnsetSlope = 0.75;
    private const double DelayCatchUpSlope = 3;

    /// <summary>An increasing warp, fixed at both ends, whose largest lag is <paramref name="etaSeconds"/> (0 for no warp).</summary>
    public static double[] Draw(WarpShape shape, double etaSeconds, int count, Random random)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(etaSeconds, LargestEtaSeconds);
        while (true)
        {
            var shift = shape switch
            {
                WarpShape.Harmonic => Harmonic(count, random),
                WarpShape.Rough => Rough(count, random),
                WarpShape.Delay => Delay(count, etaSeconds),
                _ => new double[count],
            };
            shift[0] = shift[^1] = 0;
            var largest = shift.Max(Math.Abs);
            var psi = shift.Select((value, t) => t + (largest == 0 ? 0 : value * etaSeconds / largest)).ToArray();
            if (Enumerable.Range(1, count - 1).All(t => psi[t] > psi[t - 1]))
            {
                return psi;
            }
        }
    }

    /// <summary><paramref name="curve"/>∘<paramref name="psi"/>, by linear interpolation.</summary>
    public static double[] Compose(double[] curve, double[] psi) =>
        Array.ConvertAll(psi, LinearSpline.InterpolateSorted(MathNet.Numerics.Generate.LinearRange(0, curve.Length - 1), curve).Interpolate);

    // √ψ′ is the exponential map, at the identity, of a tangent vector v that mixes the first sine and cosine.
    private static double[] Harmonic(int count, Random random)
    {
        double sine = Normal.Sample(random, 0, HarmonicSd), cosine = Normal.Sample(random, 0, HarmonicSd);
        var norm = double.Hypot(sine, cosine);
        var psi = new double[count];
        for (var t = 1; t < count; t++)
        {
            var (sin, cos) = double.SinCosPi(2 * (t - 0.5) / (count - 1));
            var root = Math.Cos(norm) + (Math.Sin(norm) / norm * Math.Sqrt(2) * ((sine * sin) + (cosine * cos)));
            psi[t] = psi[t - 1] + (root * root);
        }

        return [.. psi.Select((value, t) => (value / psi[^1] * (count - 1)) - t)];
    }

    // The first terms of a Brownian bridge's sine series.
    private static double[] Rough(int count, Random random)
    {
        var shift = new double[count];
        for (var term = 1; term <= RoughTerms; term++)
        {
            var weight = Normal.Sample(random, 0, 1) / term;
            for (var t = 0; t < count; t++)
            {
                shift[t] += weight * double.SinPi((double)term * t / (count - 1));
            }
        }

        return shift;
    }

    private static double[] Delay(int count, double etaSeconds) =>
        [.. Enumerable.Range(0, count).Select(t => -Math.Min(etaSeconds, Math.Min(DelayOnsetSlope * t, DelayCatchUpSlope * (count - 1 - t))))];
}
