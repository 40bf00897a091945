using Empalign.Core.Curves;

namespace Empalign.Core.Tests.Curves;

public class ResamplingTests
{
    private static readonly Smoothing Spline = new(Spline: true), Lines = new(Spline: false);
    private static readonly Grid Minute = new(0, 60, 121);

    [Fact]
    public void Lines_average_samples_at_one_time_and_hold_their_ends() =>
        Assert.Equal([1, 1, 2, 3, 4, 5, 5, 5], Resampling.OnGrid(new Ratings([1, 3, 3, 4, 5], [1, 2, 4, 4, 5]), new Grid(0, 7, 8), Lines));

    [Fact]
    public void Lines_keep_a_step_drawn_with_two_close_samples() =>
        Assert.Equal([1, 1, 9, 9, 9], Resampling.OnGrid(new Ratings([0, 2 - 1e-6, 2, 4], [1, 1, 9, 9]), new Grid(0, 4, 5), Lines));

    [Fact]
    public void A_spline_holds_its_ends_and_is_never_stretched()
    {
        var curve = Resampling.OnGrid(Sampled(Enumerable.Range(10, 31).Select(t => (double)t), t => t), Minute, Spline);

        Assert.All(curve, (value, k) => Assert.Equal(Math.Clamp(Minute.TimeAt(k), 10, 40), value, 1e-4));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Flat_ratings_stay_exactly_flat(bool spline) =>
        Assert.All(Resampling.OnGrid(Sampled([0, 1, 1, 1, 7.3, 20, 55], _ => 0.1), Minute, new Smoothing(spline)), value => Assert.Equal(0.1, value));

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Times_that_differ_only_by_rounding_are_one_time(bool spline)
    {
        var exact = Noisy(Enumerable.Range(0, 122).Select(i => (double)(i / 2)));
        var rounded = exact with { TimesSeconds = [.. exact.TimesSeconds.Select((t, i) => i % 2 == 1 ? t + 1e-13 : t)] };

        Assert.Equal(Resampling.OnGrid(exact, Minute, new Smoothing(spline)), Resampling.OnGrid(rounded, Minute, new Smoothing(spline)));
    }

    [Fact]
    public void Too_few_times_after_merging_are_joined_by_lines()
    {
        var ratings = new Ratings([0, 30, 30 + 1e-13, 60], [0, 2, 4, 0]);

        Assert.Equal([0, 1.5, 3, 1.5, 0], Resampling.OnGrid(ratings, new Grid(0, 60, 5), Spline));
    }

    [Fact]
    public void Samples_mostly_at_one_time_still_get_a_spline()
    {
        var ratings = Sampled([0, 15, .. Enumerable.Repeat(30.0, 50), 45, 60], t => t);

        Assert.All(Resampling.OnGrid(ratings, Minute, Spline), (value, k) => Assert.Equal(Minute.TimeAt(k), value, 1e-4));
    }

    [Theory]
    [InlineData(1.7e9, 1, 0)]
    [InlineData(0, 1e-6, 0)]
    [InlineData(0, 1e6, 0)]
    [InlineData(0, 1, 1e6)]
    public void The_fit_does_not_depend_on_the_clock_or_the_scale(double startSeconds, double scale, double offset)
    {
        var plain = Noisy(Enumerable.Range(0, 61).Select(t => (double)t));
        var moved = new Ratings([.. plain.TimesSeconds.Select(t => t + startSeconds)], [.. plain.Values.Select(value => offset + (scale * value))]);

        var curve = Resampling.OnGrid(moved, new Grid(startSeconds, startSeconds + 60, Minute.Count), Spline);

        Assert.All(Resampling.OnGrid(plain, Minute, Spline), (value, k) => Assert.Equal(value, (curve[k] - offset) / scale, 1e-4));
    }

    [Theory]
    [InlineData(null)]
    [InlineData(1.0)]
    public void Two_hours_at_30_Hz_are_smoothed(double? knotSpacingSeconds)
    {
        static double Slow(double t) => Math.Sin(t / 200);
        var random = new Random(2);
        var grid = new Grid(0, 7199, 14_399);

        var curve = Resampling.OnGrid(Sampled(Enumerable.Range(0, 216_000).Select(i => i / 30.0), t => Slow(t) + random.NextDouble() - 0.5), grid, new Smoothing(true, knotSpacingSeconds));

        Assert.InRange(curve.Select((value, k) => Math.Abs(value - Slow(grid.TimeAt(k)))).Max(), 0, 0.05);
    }

    [Fact]
    public void Fine_knots_follow_fast_changes_on_both_sides_of_a_gap()
    {
        var random = new Random(3);
        var ratings = Sampled(Enumerable.Range(0, 6001).Select(i => i / 5.0).Where(t => t is <= 500 or >= 560), t => Math.Sin(t) + (0.1 * (random.NextDouble() - 0.5)));
        var grid = new Grid(0, 1200, 1201);
        double LargestError(Smoothing smoothing) => Resampling.OnGrid(ratings, grid, smoothing).Select((value, t) => t is <= 500 or >= 560 ? Math.Abs(value - Math.Sin(t)) : 0).Max();

        Assert.InRange(LargestError(new Smoothing(true, 0.01)), 0, 0.1);
        Assert.InRange(LargestError(Spline), 0.5, 2);
    }

    private static Ratings Noisy(IEnumerable<double> times)
    {
        var random = new Random(1);
        return Sampled(times, t => Math.Sin(t / 6) + random.NextDouble());
    }

    private static Ratings Sampled(IEnumerable<double> times, Func<double, double> curve) => new([.. times], [.. times.Select(curve)]);
}
