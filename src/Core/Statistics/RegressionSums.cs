namespace Empalign.Core.Statistics;

/// <summary>The six sufficient statistics of paired values. Squares and products are taken about the means, which keeps their precision.</summary>
internal readonly record struct RegressionSums(int Count, double MeanX, double MeanY, double Sxx, double Sxy, double Syy)
{
    /// <summary>Pearson's correlation, or NaN when either side is constant.</summary>
    public double Correlation => Sxx > 0 && Syy > 0 ? Math.Clamp(Sxy / Math.Sqrt(Sxx * Syy), -1, 1) : double.NaN;

    /// <summary>The least-squares slope of y on x, which must vary.</summary>
    public double Slope => Sxy / Sxx;

    /// <summary>The least-squares intercept.</summary>
    public double Intercept => MeanY - (Slope * MeanX);

    /// <summary>The sum of squares about the least-squares line.</summary>
    public double ResidualSquares => Math.Max(0, Syy - (Slope * Sxy));

    /// <summary>Whether x differs by more than rounding error.</summary>
    public bool XVaries => Moments.IsRealSpread(Math.Sqrt(Sxx / Count), MeanX);

    /// <summary>Whether y differs by more than rounding error.</summary>
    public bool YVaries => Moments.IsRealSpread(Math.Sqrt(Syy / Count), MeanY);

    /// <summary>Whether a residual sum of squares is within the rounding error of the total that it was subtracted from.</summary>
    public static bool IsPerfectFit(double residualSquares, double totalSquares) => residualSquares <= 1e-12 * totalSquares;

    /// <summary>The sums over the places where neither value is NaN, by Welford's update.</summary>
    public static RegressionSums OfCompletePairs(ReadOnlySpan<double> x, ReadOnlySpan<double> y)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(y.Length, x.Length);
        double meanX = 0, meanY = 0, sxx = 0, sxy = 0, syy = 0;
        var count = 0;
        for (var i = 0; i < x.Length; i++)
        {
            if (!double.IsNaN(x[i]) && !double.IsNaN(y[i]))
            {
                double dx = x[i] - meanX, dy = y[i] - meanY, share = 1.0 / ++count;
                meanX += dx * share;
                meanY += dy * share;
                sxx += dx * (x[i] - meanX);
                sxy += dx * (y[i] - meanY);
                syy += dy * (y[i] - meanY);
            }
        }

        return new RegressionSums(count, meanX, meanY, sxx, sxy, syy);
    }

    public static RegressionSums Of(ReadOnlySpan<double> x, ReadOnlySpan<double> y)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(y.Length, x.Length);
        if (x.IsEmpty)
        {
            return default;
        }

        // Summing about the first value makes a constant's mean exact, and so its variance exactly 0.
        double offsetX = 0, offsetY = 0;
        for (var i = 0; i < x.Length; i++)
        {
            offsetX += x[i] - x[0];
            offsetY += y[i] - y[0];
        }

        double meanX = x[0] + (offsetX / x.Length), meanY = y[0] + (offsetY / x.Length), sxx = 0, sxy = 0, syy = 0;
        for (var i = 0; i < x.Length; i++)
        {
            double dx = x[i] - meanX, dy = y[i] - meanY;
            sxx += dx * dx;
            sxy += dx * dy;
            syy += dy * dy;
        }

        return new RegressionSums(x.Length, meanX, meanY, sxx, sxy, syy);
    }
}

/// <summary>The least-squares slope of an outcome on a covariate, with its t-test and 95% interval. <c>Note</c> says why a value is missing.</summary>
internal sealed record SlopeTest(
    int Count, double? Slope = null, double? Se = null, double? P = null, double? CiLow = null, double? CiHigh = null, string? Note = null)
{
    /// <summary>Fits the line over the places where neither value is NaN.</summary>
    public static SlopeTest Of(ReadOnlySpan<double> covariate, ReadOnlySpan<double> outcome)
    {
        var sums = RegressionSums.OfCompletePairs(covariate, outcome);
        return sums switch
        {
            { Count: < 2 } => new(sums.Count, Note: EmptyCellNote.TooFewPerceivers(sums.Count)),
            _ when !double.IsFinite(sums.Sxx) => new(sums.Count, Note: "the covariate's values are too large to square"),
            { XVaries: false } => new(sums.Count, Note: "the covariate is the same for every perceiver"),
            { YVaries: false } => new(sums.Count, 0, Note: "the outcome is the same for every perceiver"),
            { Count: 2 } => new(sums.Count, sums.Slope, Note: EmptyCellNote.TooFewPerceivers(sums.Count)),
            _ when RegressionSums.IsPerfectFit(sums.ResidualSquares, sums.Syy) => new(sums.Count, sums.Slope, Note: "the line fits perfectly"),
            _ => Test(sums),
        };
    }

    private static SlopeTest Test(RegressionSums sums)
    {
        var df = sums.Count - 2;
        double slope = sums.Slope, se = Math.Sqrt(sums.ResidualSquares / df) / Math.Sqrt(sums.Sxx), margin = TDistribution.Critical95(df) * se;
        return new SlopeTest(sums.Count, slope, se, TDistribution.TwoSidedP(slope / se, df), slope - margin, slope + margin);
    }
}
