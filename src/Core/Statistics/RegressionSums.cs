namespace Empalign.Core.Statistics;

/// <summary>The six sufficient statistics of paired values. Squares and products are taken about the means, which keeps their precision.</summary>
internal readonly record struct RegressionSums(int Count, double MeanX, double MeanY, double Sxx, double Sxy, double Syy)
{
    /// <summary>Pearson's correlation, or NaN when either side is constant.</summary>
    public double Correlation => Sxx > 0 && Syy > 0 ? Math.Clamp(Sxy / Math.Sqrt(Sxx * Syy), -1, 1) : double.NaN;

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
