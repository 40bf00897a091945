using System.Runtime.CompilerServices;

namespace Empalign.Core.Curves;

/// <summary>Turns one person's samples into a curve on a grid.</summary>
internal static class Resampling
{
    /// <summary>
    /// Fits all the samples, then reads the fit at the grid's times, holding the end values outside the samples' range.
    /// Samples that no spline fits, such as four whose times differ only by rounding, are joined by straight lines.
    /// </summary>
    public static double[] OnGrid(Ratings ratings, Grid grid, Smoothing smoothing)
    {
        var spline = smoothing.Spline
            ? SmoothingSpline.TryFit(MergedSamples.ForSpline(ratings.TimesSeconds, ratings.Values), null, smoothing.KnotSpacingSeconds)
            : null;
        return spline?.OnGrid(grid) ?? Lines(MergedSamples.ForLines(ratings.TimesSeconds, ratings.Values), grid);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double[] Lines(MergedSamples samples, Grid grid)
    {
        double[] times = samples.TimesSeconds, values = samples.Means, curve = new double[grid.Count];
        var left = 0;
        for (var i = 0; i < curve.Length; i++)
        {
            var time = grid.TimeAt(i);
            while (left + 1 < times.Length && times[left + 1] <= time)
            {
                left++;
            }

            curve[i] = time <= times[left] || left + 1 == times.Length
                ? values[left]
                : values[left] + ((values[left + 1] - values[left]) * ((time - times[left]) / (times[left + 1] - times[left])));
        }

        return curve;
    }
}
