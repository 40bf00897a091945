using Empalign.Core.Timing;

namespace Empalign.Core.Tests.Timing;

public class LagEstimatorTests
{
    private static readonly double[] Target = Jumps.Of(1);

    private readonly LagEstimator _estimator = new();

    [Theory]
    [InlineData(3)]
    [InlineData(-4.5)]
    [InlineData(0)]
    public void A_delay_is_found_from_the_first_moment_to_the_last(double lagSeconds)
    {
        var estimate = _estimator.Estimate(Jumps.Pair(Target, Target.Late(lagSeconds)), 8);

        Assert.All(estimate.LagSeconds, lag => Assert.Equal(lagSeconds, lag, 0.4));
        Assert.All(estimate.LowSeconds.Zip(estimate.HighSeconds), band => Assert.InRange(lagSeconds, band.First, band.Second));
        Assert.Equal(lagSeconds, estimate.OwnLagSeconds, 0.1);
        Assert.InRange(estimate.Evidence, 10, 100);
        Assert.InRange(estimate.Measures.R, 0.95, 1);
    }

    [Fact]
    public void The_ratings_units_do_not_matter()
    {
        var plain = _estimator.Estimate(Jumps.Pair(Target, Target.Late(2)), 8);
        var scaled = _estimator.Estimate(Jumps.Pair([.. Target.Select(value => 1e6 + value)], [.. Target.Late(2).Select(value => value * 1e-40)]), 8);

        Assert.Equal(plain.Evidence, scaled.Evidence, 1e-6);
        Assert.Equal(plain.OwnLagSeconds, scaled.OwnLagSeconds, 1e-6);
    }

    [Fact]
    public void A_lag_that_changes_is_followed_through_four_hours()
    {
        static double LagAt(double seconds) => 2 + (1.5 * Math.Sin(seconds / 300));
        var target = Jumps.Of(3, seconds: 4 * 3600);

        var estimate = _estimator.Estimate(Jumps.Pair(target, target.Late(LagAt)), 4);

        Assert.InRange(estimate.LagSeconds.Select((lag, i) => Math.Abs(lag - LagAt(i * Jumps.StepSeconds))).Average(), 0, 0.3);
        Assert.InRange(estimate.Evidence, 1000, 10_000);
    }

    [Fact]
    public void One_jump_in_four_hours_neither_overflows_nor_underflows()
    {
        double[] target = [.. Enumerable.Range(0, 28_801).Select(i => i < 20_000 ? 1.0 : 9)];

        var estimate = _estimator.Estimate(Jumps.Pair(target, target.Late(2)), 4);

        Assert.Equal(2, estimate.LagSeconds[20_000], 0.3);
        Assert.All(estimate.LagSeconds, lag => Assert.InRange(lag, -4, 4));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_gap_carries_no_evidence(bool inTarget)
    {
        // One rating's only jump falls in its gap, where a straight line would seem to rise with the other's.
        double[] moving = [.. Enumerable.Range(0, 301).Select(i => i < 180 ? 5.0 : 9)];
        var gapped = moving.Missing(80, 100);
        var estimate = _estimator.Estimate(inTarget ? Jumps.Pair(gapped, moving.Late(4)) : Jumps.Pair(moving, gapped.Late(4)), 8);

        Assert.Equal(0, estimate.Evidence);
        Assert.Equal(0, estimate.OwnLagSeconds, 1e-9);
    }

    [Fact]
    public void The_band_widens_in_a_gap()
    {
        var estimate = _estimator.Estimate(Jumps.Pair(Target, Target.Late(seconds => 4 - (seconds / 25)).Missing(50, 100)), 8);
        double WidthAt(int seconds) => estimate.HighSeconds[2 * seconds] - estimate.LowSeconds[2 * seconds];

        Assert.True(WidthAt(75) > 1.5 * Math.Max(WidthAt(25), WidthAt(125)));
    }

    [Theory]
    [InlineData(1e6)]
    [InlineData(1e300)]
    public void Ratings_that_last_too_long_are_refused_before_they_fill_the_memory(double stepSeconds) =>
        Assert.Throws<ArgumentException>("pair", () => _estimator.Estimate(new RatedPair(Target, Target, stepSeconds), 8));

    [Fact]
    public void Bad_arguments_are_refused_by_name()
    {
        Assert.Throws<ArgumentException>("perceiver", () => new RatedPair([1, 2, 3], [1, 2], 1));
        Assert.Throws<ArgumentException>("target", () => new RatedPair([1, double.PositiveInfinity], [1, 2], 1));
        Assert.Throws<ArgumentOutOfRangeException>("stepSeconds", () => new RatedPair([1, 2], [1, 2], 0));
        Assert.Throws<ArgumentOutOfRangeException>("nuSeconds", () => _estimator.Estimate(Jumps.Pair(Target, Target), 61));
    }
}
