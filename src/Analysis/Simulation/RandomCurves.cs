using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace Empalign.Analysis.Simulation;

/// <summary>The random processes that synthetic ratings are made of.</summary>
internal static class RandomCurves
{
    // R's ksmooth puts the normal kernel's quartiles at ± a quarter of the bandwidth, and cuts it off at four deviations.
    private const double SdPerBandwidth = 0.3706506;
    private const double ReachInSds = 4;

    /// <summary>A walk from 0 in standard normal steps.</summary>
    public static double[] Walk(int count, Random random)
    {
        var walk = new double[count];
        for (var t = 1; t < count; t++)
        {
            walk[t] = walk[t - 1] + Normal.Sample(random, 0, 1);
        }

        return walk;
    }

    public static double[] Standardize(double[] values)
    {
        var (mean, sd) = ArrayStatistics.MeanStandardDeviation(values);
        return Array.ConvertAll(values, value => (value - mean) / sd);
    }

    /// <summary>R's ksmooth with the normal kernel, on equally spaced points.</summary>
    public static double[] KernelSmooth(double[] values, double bandwidthCells) => Blur(values, SdPerBandwidth * bandwidthCells);

    /// <summary>The same, by the kernel's standard deviation in cells.</summary>
    public static double[] Blur(double[] values, double sd)
    {
        var reach = (int)(ReachInSds * sd);
        var weights = Enumerable.Range(0, reach + 1).Select(cells => Math.Exp(-0.5 * cells * cells / (sd * sd))).ToArray();
        var smooth = new double[values.Length];
        for (var t = 0; t < values.Length; t++)
        {
            double sum = 0, total = 0;
            for (var i = Math.Max(0, t - reach); i <= Math.Min(values.Length - 1, t + reach); i++)
            {
                var weight = weights[Math.Abs(i - t)];
                sum += weight * values[i];
                total += weight;
            }

            smooth[t] = sum / total;
        }

        return smooth;
    }
}
