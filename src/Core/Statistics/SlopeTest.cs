namespace Empalign.Core.Statistics;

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
