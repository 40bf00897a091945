using Empalign.Core.Timing;

namespace Empalign.Core.Tests.Timing;

public class PoolingTests
{
    private static readonly double[] Shifts = [-1, 0, 1];

    private readonly List<(string Perceiver, string Stimulus, RatedPair Ratings)> _pairs = [];

    [Fact]
    public void Each_perceiver_gets_their_own_lag_whichever_stimuli_they_rated()
    {
        foreach (var lag in new[] { 1, 1.5, 2, 2.5, 3, 3.5, 4 })
        {
            Add($"{lag}", (target, s) => target.Late(lag + Shifts[s]));
        }

        _pairs.Add(("only the slow stimulus", "2", Jumps.Pair(Target(2), Target(2).Late(2 + Shifts[2]))));

        var perceivers = Pool().Perceivers;

        Assert.All(perceivers.Values, rater => Assert.Equal(LagDoubt.None, rater.Doubt));
        Assert.All<double>([1, 2.5, 4], lag => Assert.Equal(lag, perceivers[$"{lag}"].Lag.Value.MeanSeconds, 0.3));
        Assert.Equal(2, perceivers["only the slow stimulus"].Lag.Value.MeanSeconds, 0.4);
        Assert.Equal(1, perceivers["only the slow stimulus"].PairCount);
    }

    [Fact]
    public void A_pair_that_says_nothing_borrows_its_lag_and_keeps_its_own_lag_apart()
    {
        Add("slow", (target, s) => s == 0 ? [.. target.Select((_, i) => i < 299 ? 5.0 : 5.1)] : target.Late(5));
        Add("quick", (target, _) => target.Late(1));

        var silent = Pool().Pairs[0];

        Assert.Equal(5, silent.Measures.MeanLagSeconds, 1.0);
        Assert.InRange(silent.OwnLagSeconds, -2, 2);
    }

    [Fact]
    public void Each_doubt_is_raised_for_its_own_rater_alone()
    {
        Add("sound", (target, _) => target.Late(2));
        Add("also sound", (target, _) => target.Late(3));
        Add("at the limit", (target, _) => target.Late(7.5));
        Add("unrelated", (_, s) => Jumps.Of(50 + s));
        _pairs.Add(("one jump", "0", Jumps.Pair(Target(0), [.. Target(0).Select((_, i) => i < 100 ? 5.0 : 6)])));

        Assert.Equal(
            [LagDoubt.None, LagDoubt.None, LagDoubt.NearLimit, LagDoubt.NotFollowing, LagDoubt.TooLittleMovement],
            Pool().Perceivers.Values.Select(rater => rater.Doubt));
    }

    [Theory]
    [InlineData(1e200, 1)]
    [InlineData(1, 1e200)]
    [InlineData(1, 1.9e307)]
    public void Ratings_whose_squares_overflow_carry_no_evidence_and_spoil_no_other_lag(double targetScale, double perceiverScale)
    {
        Add("sound", (target, _) => target.Late(2));
        _pairs.Add(("huge", "3", Jumps.Pair([.. Target(3).Select(value => value * targetScale)], [.. Target(3).Select(value => value * perceiverScale)])));

        var study = Pool();

        Assert.Equal(0, study.Pairs[^1].Evidence);
        Assert.Equal(LagDoubt.None, study.Perceivers["sound"].Doubt);
        Assert.Equal(2, study.Perceivers["sound"].Lag.Value.MeanSeconds, 0.3);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(1.5)]
    [InlineData(2)]
    public void A_lag_beyond_a_tight_limit_is_never_given_without_a_doubt(double nuSeconds)
    {
        Add("late", (target, _) => target.Late(2));

        Assert.NotEqual(LagDoubt.None, Pool(nuSeconds).Perceivers["late"].Doubt);
    }

    [Fact]
    public void Where_nobody_follows_nobody_has_a_lag()
    {
        for (var rater = 1; rater <= 40; rater++)
        {
            Add($"{rater}", (_, s) => Jumps.Of((100 * rater) + s));
        }

        Assert.All(Pool().Perceivers.Values, rater => Assert.Equal(new RaterLag(3, null, LagDoubt.NobodyFollowing), rater));
    }

    [Theory]
    [InlineData(8, 3)]
    [InlineData(0.4, 0)]
    public void One_perceiver_with_one_stimulus_is_enough(double nuSeconds, double lagSeconds)
    {
        _pairs.Add(("only", "0", Jumps.Pair(Target(0), Target(0).Late(lagSeconds))));

        var (mean, low, high) = Pool(nuSeconds).Perceivers["only"].Lag.Value;

        Assert.Equal(lagSeconds, mean, 0.3);
        Assert.InRange(lagSeconds, low, high);
    }

    [Fact]
    public void A_study_of_no_pairs_has_no_lags() => Assert.Empty(Pool().Perceivers);

    private static double[] Target(int stimulus) => Jumps.Of(stimulus + 1);

    private void Add(string perceiver, Func<double[], int, double[]> rating) =>
        _pairs.AddRange(Shifts.Select((_, s) => (perceiver, $"{s}", Jumps.Pair(Target(s), rating(Target(s), s)))));

    private StudyLags Pool(double nuSeconds = 8) => new LagEstimator().EstimateStudy(_pairs, nuSeconds);
}
