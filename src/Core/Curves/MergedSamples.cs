using System.Runtime.CompilerServices;
using Empalign.Core.Statistics;

namespace Empalign.Core.Curves;

/// <summary>Samples with one entry for each distinct time.</summary>
/// <param name="TimesSeconds">The distinct times, increasing.</param>
/// <param name="Means">The mean value at each.</param>
/// <param name="Counts">The number of samples at each.</param>
/// <param name="WithinSquares">The sum of squares of the samples about the mean at their time.</param>
internal sealed record MergedSamples(double[] TimesSeconds, double[] Means, double[] Counts, double WithinSquares)
{
    public int Count => Means.Length;

    public double DurationSeconds => TimesSeconds[^1] - TimesSeconds[0];

    /// <summary>The sum of squares of all the samples about their mean.</summary>
    public double TotalSquares()
    {
        var mean = Counts.Zip(Means, (count, value) => count * value).Sum() / Counts.Sum();
        return Counts.Zip(Means, (count, value) => count * (value - mean) * (value - mean)).Prepend(WithinSquares).Sum();
    }

    /// <summary>Merges as R's smooth.spline does: times that round to the same millionth of their interquartile range are one.</summary>
    public static MergedSamples ForSpline(ReadOnlySpan<double> sortedTimes, ReadOnlySpan<double> values)
    {
        var spread = Quantile.OfSorted(sortedTimes, 0.75) - Quantile.OfSorted(sortedTimes, 0.25);
        var resolution = 1e-6 * (spread > 0 ? spread : sortedTimes[^1] - sortedTimes[0]);
        double offset = 0;
        foreach (var time in sortedTimes)
        {
            offset += time - sortedTimes[0];
        }

        return Merge(sortedTimes, values, sortedTimes[0] + (offset / sortedTimes.Length), resolution);
    }

    /// <summary>Merges only times that differ by rounding, so that a step drawn with two close samples stays a step.</summary>
    public static MergedSamples ForLines(ReadOnlySpan<double> sortedTimes, ReadOnlySpan<double> values) =>
        Merge(sortedTimes, values, sortedTimes[0], Math.ScaleB(sortedTimes[^1] - sortedTimes[0], -36));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static MergedSamples Merge(ReadOnlySpan<double> times, ReadOnlySpan<double> values, double origin, double resolution)
    {
        double[] distinct = new double[times.Length], means = new double[times.Length], counts = new double[times.Length];
        double withinSquares = 0, lastTick = double.NegativeInfinity;
        var last = -1;
        for (var i = 0; i < times.Length; i++)
        {
            var tick = resolution > 0 ? Math.Round((times[i] - origin) / resolution) : times[i];
            if (last < 0 || tick > lastTick)
            {
                last++;
                (distinct[last], means[last], counts[last], lastTick) = (times[i], values[i], 1, tick);
                continue;
            }

            // Welford's update, which leaves the mean of equal values exact.
            var deviation = values[i] - means[last];
            means[last] += deviation / ++counts[last];
            withinSquares += deviation * (values[i] - means[last]);
        }

        Array.Resize(ref distinct, last + 1);
        Array.Resize(ref means, last + 1);
        Array.Resize(ref counts, last + 1);
        return new MergedSamples(distinct, means, counts, withinSquares);
    }
}
