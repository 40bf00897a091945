using Empalign.Core.Curves;

namespace Empalign.Core.Tests.Curves;

public class RefitTests
{
    private static readonly Smoothing AsInR = new(Spline: true);

    [Fact]
    public void Only_curves_that_swing_change_and_they_end_near_their_samples()
    {
        var random = new Random(1);
        var swinging = 0;
        for (var trial = 0; trial < 200; trial++)
        {
            var ratings = Bursts(random);
            var (r, refit) = (Fit(ratings, AsInR), Fit(ratings, Smoothing.Default));
            Assert.Equal(Excess(ratings, r.Values) > 0.5, r.Swings);
            Assert.Equal(r.Swings, refit.Swings);
            if (r.Swings)
            {
                swinging++;
                Assert.InRange(Excess(ratings, refit.Values), -1, 0.05);
            }
            else
            {
                Assert.Equal(r.Values, refit.Values);
            }
        }

        Assert.InRange(swinging, 20, 180);
    }

    [Fact]
    public void A_step_across_a_pause_that_no_spline_holds_is_joined_by_lines()
    {
        // Only a spline that has lost the shape stays in range between two steep bursts.
        double[] times = [0, 0.25, 0.5, 0.75, 1, 100, 100.25, 100.5, 100.75, 101];
        var ratings = new Ratings(times, [1, 3, 5, 7, 9, 9, 7, 5, 3, 1]);

        var refit = Fit(ratings, Smoothing.Default);

        Assert.True(refit.Swings);
        Assert.Equal(Fit(ratings, new Smoothing(Spline: false)).Values, refit.Values);
    }

    [SkippableFact]
    public void A_real_target_rated_from_5_to_9_stays_there()
    {
        var rows = File.ReadLines(TestData.Real("ea-task-targets/targets.csv")).Select(line => line.Split(',')).Where(row => row[0] == "AR_3_delighted");
        double[] Column(int index) => [.. rows.Select(row => double.Parse(row[index], System.Globalization.CultureInfo.InvariantCulture))];
        var ratings = new Ratings(Column(1), Column(2));

        Assert.InRange(Fit(ratings, AsInR).Values.Min(), -15, -13);
        Assert.All(Fit(ratings, Smoothing.Default).Values, value => Assert.InRange(value, 4.8, 9.1));
    }

    private static FittedCurve Fit(Ratings ratings, Smoothing smoothing) =>
        Resampling.Fit(ratings, new Grid(ratings.TimesSeconds[0], ratings.TimesSeconds[^1], 300), smoothing);

    private static double Excess(Ratings ratings, double[] curve)
    {
        double low = ratings.Values.Min(), high = ratings.Values.Max();
        return Math.Max(low - curve.Min(), curve.Max() - high) / (high - low);
    }

    private static Ratings Bursts(Random random)
    {
        var times = new List<double>();
        for (double start = 0; start < 120; start += 4 + (9 * random.NextDouble()))
        {
            times.AddRange(Enumerable.Range(0, random.Next(3, 11)).Select(i => start + (0.1 * i)));
        }

        return new Ratings([.. times], [.. times.Select(t => Math.Sin(t / 9) + (0.2 * Math.Sin(4 * t)) + (0.05 * random.NextDouble()))]);
    }
}
