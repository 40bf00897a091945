using Empalign.Core.Curves;

namespace Empalign.Core.Tests.Curves;

/// <summary>The expected values are from R 4.2.2.</summary>
public class SmoothingSplineTests
{
    [Theory]
    [InlineData(49, 49)]
    [InlineData(50, 49)]
    [InlineData(51, 50)]
    [InlineData(200, 99)]
    [InlineData(201, 100)]
    [InlineData(799, 139)]
    [InlineData(800, 140)]
    [InlineData(3200, 200)]
    [InlineData(3231, 201)]
    [InlineData(3232, 202)]
    public void The_knot_rule_rounds_as_R_does(int times, int knots) => Assert.Equal(knots, SmoothingSpline.KnotCount(times, 100, null));

    [Fact]
    public void The_knot_counts_of_all_lengths_add_up_to_Rs() =>
        Assert.Equal(52_178_583, Enumerable.Range(4, 249_997).Sum(times => SmoothingSpline.KnotCount(times, 100, null)));

    [Theory]
    [InlineData(2, 51)]
    [InlineData(3, 35)]
    [InlineData(1e9, 4)]
    [InlineData(1e-300, 1000)]
    public void A_spacing_gives_from_four_knots_to_one_a_sample(double spacingSeconds, int knots) =>
        Assert.Equal(knots, SmoothingSpline.KnotCount(1000, 100, spacingSeconds));

    [Fact]
    public void Four_samples_in_any_order_match_R()
    {
        var spline = SmoothingSpline.Fit([3, 0, 7, 1], [2, 1, 6, 4], spar: 0.3);

        AssertClose([1.4103802262, 3.2167225411, 5.9570892967, 3.5753660058], [spline.ValueAt(0), spline.ValueAt(2), spline.ValueAt(7), spline.DegreesOfFreedom], 1e-8);
    }

    [Fact]
    public void A_spacing_matches_R_with_that_many_knots()
    {
        double[] times = [.. Enumerable.Range(0, 41).Select(t => (double)t)];

        var spline = SmoothingSpline.Fit(times, [.. times.Select(t => t % 7)], spar: 0.3, knotSpacingSeconds: 4);

        AssertClose([0.8157884657, 2.9146291491, 3.9749292651, 7.1795335514], [spline.ValueAt(0), spline.ValueAt(17.5), spline.ValueAt(40), spline.DegreesOfFreedom], 1e-8);
    }

    [Fact]
    public void The_search_ends_by_interpolating_where_Rs_does()
    {
        // GCV has a lower true minimum near spar 0.2.
        double[] values = [7, 6, 5, 4, 2, 3, 4, 6, 8, 8, 6, 4, 3, 3, 4, 5, 6, 6, 6, 6, 6, 5, 4, 4, 3];

        var spline = SmoothingSpline.Fit([.. values.Select((_, i) => 2.0 * i)], values);

        AssertClose([6.513062, 2.260018, 4.904594, 3.625248], [spline.ValueAt(1), spline.ValueAt(9), spline.ValueAt(21), spline.ValueAt(47)], 1e-3);
    }

    [Fact]
    public void Samples_from_microseconds_to_minutes_apart_get_a_finite_fit_with_possible_degrees_of_freedom()
    {
        var random = new Random(1);
        for (var curve = 0; curve < 1000; curve++)
        {
            double time = 0, level = 0;
            double[] times = [.. Enumerable.Range(0, random.Next(10, 130)).Select(_ => time += Math.Pow(10, (7 * random.NextDouble()) - 5))];

            var spline = SmoothingSpline.Fit(times, [.. times.Select(_ => level += random.Next(-1, 2))]);

            Assert.InRange(spline.DegreesOfFreedom, 1.9, times.Length + 0.1);
            Assert.True(spline.OnGrid(new Grid(0, time, 50)).All(double.IsFinite));
        }
    }

    [Fact]
    public void A_grid_reads_the_same_values_as_single_times()
    {
        var spline = SmoothingSpline.Fit([0, 1, 2, 4, 5, 8], [1, 3, 2, 5, 4, 4], spar: 0.2);
        var grid = new Grid(-1, 9, 41);

        Assert.Equal(Enumerable.Range(0, grid.Count).Select(k => spline.ValueAt(grid.TimeAt(k))), spline.OnGrid(grid));
    }

    [Theory]
    [InlineData(new double[0], new double[0], null, null, "timesSeconds")]
    [InlineData(new double[] { 0, 1, 1, 2 }, new double[] { 1, 2, 3, 4 }, null, null, "timesSeconds")]
    [InlineData(new double[] { 0, 1, 2, double.NaN }, new double[] { 1, 2, 3, 4 }, null, null, "timesSeconds")]
    [InlineData(new double[] { 0, 1, 2, 3 }, new double[] { 1, 2, 3 }, null, null, "values")]
    [InlineData(new double[] { 0, 1, 2, 3 }, new double[] { 1, 2, 3, double.NaN }, null, null, "values")]
    [InlineData(new double[] { 0, 1, 2, 3 }, new double[] { 1, 2, 3, 4 }, 2.0, null, "spar")]
    [InlineData(new double[] { 0, 1, 2, 3 }, new double[] { 1, 2, 3, 4 }, double.NaN, null, "spar")]
    [InlineData(new double[] { 0, 1, 2, 3 }, new double[] { 1, 2, 3, 4 }, null, 0.0, "knotSpacingSeconds")]
    public void A_bad_argument_is_named(double[] times, double[] values, double? spar, double? spacing, string name) =>
        Assert.Equal(name, Assert.ThrowsAny<ArgumentException>(() => SmoothingSpline.Fit(times, values, spar, spacing)).ParamName);

    private static void AssertClose(double[] expected, double[] actual, double tolerance) =>
        Assert.All(expected, (value, i) => Assert.Equal(value, actual[i], tolerance));
}
