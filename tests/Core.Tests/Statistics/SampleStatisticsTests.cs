using Empalign.Core.Statistics;

namespace Empalign.Core.Tests.Statistics;

/// <summary>Expected values are from R 4.2.2. Each sample also has missing places, which must make no difference.</summary>
public class SampleStatisticsTests
{
    private const double Gap = double.NaN;
    private static readonly double[] X = [1.2, 3.4, Gap, 2.2, 5.9, 4.1, 4.1, 7.5, 9];
    private static readonly double[] Y = [0.7, 3.9, 8, 1.1, 4.2, 4.2, 2.8, 6.1, Gap];

    [Fact]
    public void A_summary_has_the_t_interval_and_type_7_quartiles()
    {
        var summary = Summary.Of(X.AsSpan(0, 7));
        Assert.Equal(6, summary.Count);
        AssertClose([1.76095824580486, 5.20570842086181], summary.CiLow, summary.CiHigh);
        AssertClose([1.2, 2.5, 3.75, 4.1, 5.9], summary.Box.Min, summary.Box.Q1, summary.Box.Median, summary.Box.Q3, summary.Box.Max);
    }

    [Fact]
    public void Whiskers_stop_at_the_last_values_within_reach_of_the_box() =>
        Assert.Equal(new BoxPlot(-20, 1, 2, 4, 6, 12, 13), BoxPlot.Of([13, 1, 2, 3, 4, 5, 6, 12, -20]));

    [Fact]
    public void The_paired_test_matches_t_test()
    {
        var test = PairedTest.Of(X, Y);
        AssertClose(
            [7, 0.771428571428571, 0.00744722966726761, 1.53540991318988, 0.0484075310430705], test.Count, test.Difference, test.CiLow, test.CiHigh, test.P);
    }

    [Fact]
    public void A_difference_that_varies_only_by_rounding_is_not_tested()
    {
        var test = PairedTest.Of([0.1 + 1, 0.7 + 1, 0.3 + 1, 1e-3 + 1], [0.1, 0.7, 0.3, 1e-3]);
        Assert.Equal(1, test.Difference.Value, 1e-15);
        Assert.Null(test.P);
        Assert.Contains("the same", test.Note);
    }

    [Fact]
    public void Holm_matches_p_adjust_and_leaves_out_tests_without_a_p()
    {
        double?[] raw = [0.01, null, 0.04, 0.03, 0.6, 0.7];
        var adjusted = PairedTest.HolmAdjusted(raw);
        Assert.Null(adjusted[1]);
        AssertClose([0.05, 0.12, 0.12, 1, 1], [.. adjusted.Where(p => p is not null)]);
    }

    [Fact]
    public void The_slope_matches_lm()
    {
        var test = SlopeTest.Of(X, Y);
        AssertClose([0.821907054636802, 0.153800153440548, 0.00307922025550574, 0.42655117388445, 1.21726293538915], test.Slope, test.Se, test.P,
            test.CiLow, test.CiHigh);
    }

    [Theory]
    [InlineData(new[] { 1, Gap }, new[] { 1.0, 2 }, null, "only one")]
    [InlineData(new[] { 1.0, 2 }, new[] { 1.0, 3 }, 2.0, "only 2")]
    [InlineData(new[] { 0.1, 0.1, 0.1 }, new[] { 1.0, 2, 4 }, null, "covariate is the same")]
    [InlineData(new[] { 1.0, 2, 4 }, new[] { 0.1, 0.1, 0.1 }, 0.0, "outcome is the same")]
    [InlineData(new[] { 1.0, 2, 3 }, new[] { 2.0, 4, 6 }, 2.0, "perfectly")]
    [InlineData(new[] { 1e200, 2, 3 }, new[] { 2.0, 4, 6 }, null, "too large")]
    public void A_slope_that_cannot_be_tested_says_why(double[] x, double[] y, double? slope, string reason)
    {
        var test = SlopeTest.Of(x, y);
        Assert.Equal((slope, null, null), (test.Slope, test.Se, test.P));
        Assert.Contains(reason, test.Note);
    }

    [Fact]
    public void Correlations_match_cor_with_ties() =>
        AssertClose([0.922499553083797, 0.918181818181818], Correlation.Pearson(X, Y).Value, Correlation.Spearman(X, Y).Value);

    private static void AssertClose(double[] expected, params double?[] actual) =>
        Assert.Equal(expected, actual.Select(value => value.Value), (a, b) => Math.Abs(a - b) <= 1e-11);
}
