using Empalign.Core;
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
        var reach = Math.Min((int)(ReachInSds * sd), values.Length - 1);
        double[] sums = new double[values.Length], totals = new double[values.Length], ones = [.. values.Select(_ => 1.0)];
        for (var offset = -reach; offset <= reach; offset++)
        {
            var weight = Math.Exp(-0.5 * offset * offset / (sd * sd));
            var (first, count) = (Math.Max(0, -offset), values.Length - Math.Abs(offset));
            Dense.AddScaled(weight, values.AsSpan(first + offset, count), sums.AsSpan(first));
            Dense.AddScaled(weight, ones.AsSpan(0, count), totals.AsSpan(first));
        }

        return [.. sums.Zip(totals, (sum, total) => sum / total)];
    }
}
