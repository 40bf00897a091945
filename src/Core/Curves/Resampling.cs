using System.Runtime.CompilerServices;

namespace Empalign.Core.Curves;

// run.db stores this as JSON, where a missing property is false or null.

/// <summary>How a study's samples become curves.</summary>
/// <param name="Spline">R's smoothing spline, or else straight lines.</param>
/// <param name="KnotSpacingSeconds">Null for R's own knot rule.</param>
/// <param name="Refits">Whether a spline that swings off its samples' scale is smoothed further. R's is not.</param>
public readonly record struct Smoothing(bool Spline, double? KnotSpacingSeconds = null, bool Refits = false)
{
    /// <summary>R's spline, refitted where it swings.</summary>
    public static Smoothing Default { get; } = new(Spline: true, Refits: true);
}

/// <summary>One person's samples as a curve on a grid.</summary>
/// <param name="Values">The curve.</param>
/// <param name="Swings">Whether R's spline swings far outside the samples. Under <see cref="Smoothing.Refits"/>, the values are then the refit's.</param>
internal readonly record struct FittedCurve(double[] Values, bool Swings);

/// <summary>Turns one person's samples into a curve on a grid.</summary>
internal static class Resampling
{
    // How far a curve may leave its samples' range, as a share of that range. Beyond the first, a spline is refitted.
    // The refit must keep within the second, as 19 in 20 of the splines through evenly sampled ratings do anyway.
    private const double SwingMargin = 0.5;
    private const double RefitMargin = 0.05;

    public static double[] OnGrid(Ratings ratings, Grid grid, Smoothing smoothing) => Fit(ratings, grid, smoothing).Values;

    /// <summary>
    /// Fits all the samples, then reads the fit at the grid's times, holding the end values outside the samples' range.
    /// Samples that no spline fits, such as four whose times differ only by rounding, are joined by straight lines.
    /// </summary>
    public static FittedCurve Fit(Ratings ratings, Grid grid, Smoothing smoothing)
    {
        var samples = smoothing.Spline ? MergedSamples.ForSpline(ratings.TimesSeconds, ratings.Values) : null;
        if (samples is null || SmoothingSpline.TryFit(samples, null, smoothing.KnotSpacingSeconds) is not { } spline)
        {
            return new FittedCurve(Lines(ratings, grid), Swings: false);
        }

        var curve = spline.OnGrid(grid);
        var swings = LeavesRange(curve, ratings, SwingMargin);
        if (!swings || !smoothing.Refits)
        {
            return new FittedCurve(curve, swings);
        }

        var refit = SmoothingSpline.SmootherFits(samples, spline.Spar, smoothing.KnotSpacingSeconds)
            .Select(smoother => smoother.OnGrid(grid))
            .FirstOrDefault(candidate => !LeavesRange(candidate, ratings, RefitMargin));
        return new FittedCurve(refit ?? Lines(ratings, grid), Swings: true);
    }

    private static bool LeavesRange(double[] curve, Ratings ratings, double marginShare)
    {
        double low = ratings.Values.Min(), high = ratings.Values.Max();
        var margin = (high - low) * marginShare;
        return curve.Min() < low - margin || curve.Max() > high + margin;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double[] Lines(Ratings ratings, Grid grid)
    {
        var samples = MergedSamples.ForLines(ratings.TimesSeconds, ratings.Values);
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
