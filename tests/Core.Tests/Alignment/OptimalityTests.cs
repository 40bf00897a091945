using CsCheck;
using Empalign.Core.Alignment;

namespace Empalign.Core.Tests.Alignment;

public class OptimalityTests
{
    private const double TieBreak = 1e-9, CostTolerance = 1e-11;

    private readonly Aligner _aligner = new();

    [Fact]
    public void Every_elastic_method_reaches_the_oracles_optimum() =>
        Gen.Select(RandomPairs.Between(2, 45), Gen.Int[0, 25], Gen.Int[1, 100]).Check(80, drawn =>
        {
            var (pair, band, penalty) = drawn;
            var oracle = new Oracle(pair.Target, pair.Perceiver);
            (AlignmentSetting Setting, int Band, double Kappa)[] cases =
            [
                (AlignmentSetting.Penalized(band), band, TieBreak),
                (AlignmentSetting.Smooth(band, penalty / 10.0), band, penalty / 10.0),
                (AlignmentSetting.Unpenalized, pair.Count, TieBreak),
                (AlignmentSetting.L2(penalty / 1000.0), pair.Count, penalty / 1000.0 * pair.Count),
            ];

            Assert.All(cases, c => Assert.Equal(oracle.LeastCost(c.Band, c.Kappa), oracle.Cost(Gamma(pair, c.Setting), c.Kappa), CostTolerance));
        });

    [Fact]
    public void The_fixed_method_finds_the_best_delay() =>
        Gen.Select(RandomPairs.Between(2, 60), Gen.Int[0, 70]).Check(200, drawn =>
        {
            var (pair, band) = drawn;
            var oracle = new Oracle(pair.Target, pair.Perceiver);

            Assert.Equal(oracle.LeastDelayCost(band), oracle.Cost(Gamma(pair, AlignmentSetting.Fixed(band)), 0), CostTolerance);
        });

    [Fact]
    public void Measures_follow_their_definitions() =>
        RandomPairs.Between(2, 120).Where(pair => pair.Target.Distinct().Count() > 2 && pair.Perceiver.Distinct().Count() > 2).Check(100, pair =>
        {
            var oracle = new Oracle(pair.Target, pair.Perceiver);
            Assert.All(pair.AlignAll(_aligner, AlignmentSetting.None, AlignmentSetting.Fixed(3), AlignmentSetting.Penalized(6), AlignmentSetting.Unpenalized), outcome =>
            {
                Measures expected = oracle.MeasuresOf(pair.Gamma(outcome), 1), actual = outcome.Measures;
                Assert.Equal(expected.R, actual.R, 1e-10);
                Assert.Equal(expected.PhaseDistance, actual.PhaseDistance, 1e-10);
                Assert.Equal(expected.AmplitudeDistance, actual.AmplitudeDistance, 1e-10);
                Assert.Equal(expected.MeanLagSeconds, actual.MeanLagSeconds, 1e-10);
                Assert.Equal(expected.MaxAbsLagSeconds, actual.MaxAbsLagSeconds, 1e-10);
            });
        });

    [Fact]
    public void A_warp_increases_is_fixed_at_both_ends_and_stays_within_nu() =>
        Gen.Select(RandomPairs.Between(2, 300), Gen.Int[0, 400]).Check(300, drawn =>
        {
            var (pair, nu) = (drawn.Item1, drawn.Item2 / 10.0);
            Assert.All(pair.AlignAll(_aligner, AlignmentSetting.Penalized(nu), AlignmentSetting.Smooth(nu)), outcome =>
            {
                var gamma = pair.Gamma(outcome);
                var largestLag = gamma.Select((at, k) => Math.Abs(at - k)).Max();
                Assert.Equal((0, pair.Count - 1), (gamma[0], gamma[^1]));
                Assert.True(gamma.Zip(gamma.Skip(1)).All(step => step.Second > step.First));
                Assert.InRange(largestLag, 0, nu);
                Assert.Equal(largestLag == Math.Floor(nu), outcome.TouchesBand);
            });
        });

    [Fact]
    public void The_optimum_never_worsens_as_nu_grows() =>
        RandomPairs.Between(2, 100).Check(60, pair =>
        {
            var oracle = new Oracle(pair.Target, pair.Perceiver);
            var costs = Enumerable.Range(0, 20).Select(nu => oracle.Cost(Gamma(pair, AlignmentSetting.Penalized(nu)), TieBreak)).ToList();

            Assert.All(costs.Zip(costs.Skip(1)), step => Assert.True(step.Second <= step.First + CostTolerance));
        });

    [Fact]
    public void A_wide_band_equals_unpenalized() =>
        RandomPairs.Between(2, 200).Check(100, pair =>
        {
            // No path of slopes from 1/7 to 7 strays further than three quarters of the curve.
            var unpenalized = Gamma(pair, AlignmentSetting.Unpenalized);
            Assert.Equal(unpenalized, Gamma(pair, AlignmentSetting.Penalized(0.75 * pair.Count)));
            Assert.Equal(unpenalized, Gamma(pair, AlignmentSetting.Penalized(double.MaxValue)));
        });

    [Fact]
    public void A_nu_of_zero_is_the_identity() =>
        RandomPairs.Between(2, 200).Check(100, pair =>
        {
            var outcomes = pair.AlignAll(_aligner, AlignmentSetting.None, AlignmentSetting.Fixed(0), AlignmentSetting.Penalized(0), AlignmentSetting.Smooth(0));
            Assert.All(outcomes, outcome =>
            {
                Assert.Empty(((Warp)outcome.Lag).Steps);
                Assert.Equal(outcomes[0].Measures, outcome.Measures);
                Assert.Equal((0, 0), (outcome.Measures.PhaseDistance, outcome.Measures.MaxAbsLagSeconds));
            });
        });

    private double[] Gamma(Pair pair, AlignmentSetting setting) => pair.Gamma(pair.AlignAll(_aligner, setting)[0]);
}
