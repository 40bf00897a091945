using Empalign.Analysis.Studies;
using Empalign.Core.Curves;

namespace Empalign.Analysis.Tests.Studies;

public class ScreeningTests
{
    private static readonly Grid Minute = new(0, 60, 300);

    private static Ratings At(IEnumerable<int> seconds, Func<double, double> value = null) =>
        new([.. seconds.Select(t => (double)t)], [.. seconds.Select(t => (value ?? Math.Sin)(t))]);

    [Theory]
    [InlineData(1, 5, 1.0)]
    [InlineData(1, 6, 0.9)]
    [InlineData(2, 10, 1.0)]
    [InlineData(2, 12, 0.8)]
    public void A_gap_counts_only_beyond_both_five_seconds_and_five_steps(int step, int gap, double coverage)
    {
        var ratings = At(Enumerable.Range(0, 61).Where(t => t % step == 0 && (t <= 20 || t >= 20 + gap)));
        Assert.Equal(coverage, Screening.OfPerceiver(ratings, Minute, 0.9).Coverage, 1e-12);
    }

    [Fact]
    public void Coverage_at_the_minimum_is_enough()
    {
        Assert.Equal(PairStatus.Ok, Screening.OfPerceiver(At(Enumerable.Range(6, 100)), Minute, 0.9).Status);
        Assert.Equal(PairStatus.LowCoverage, Screening.OfPerceiver(At(Enumerable.Range(7, 100)), Minute, 0.9).Status);
    }

    [Fact]
    public void A_rating_that_moves_only_after_the_stimulus_is_flat() =>
        Assert.Equal(PairStatus.FlatPerceiver, Screening.OfPerceiver(At(Enumerable.Range(0, 90), t => t > 70 ? 6 : 5), Minute, 0.9).Status);

    [Fact]
    public void Repeated_times_are_not_further_samples() =>
        Assert.Equal(PairStatus.TooFewSamples, Screening.OfPerceiver(At([0, 0, 30, 30, 60, 60]), Minute, 0.9).Status);

    [Fact]
    public void Names_sort_with_their_numbers_and_never_tie() =>
        Assert.Equal(["007", "7", "8", "p2", "p10", "p10a"], new[] { "p10a", "8", "p10", "7", "p2", "007" }.Order(NameOrder.Instance));
}
