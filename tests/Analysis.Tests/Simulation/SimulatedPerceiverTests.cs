using Empalign.Analysis.Methods;
using Empalign.Analysis.Planning;
using Empalign.Analysis.Simulation;
using Empalign.Analysis.Studies;
using Empalign.Core.Alignment;
using Empalign.Core.Curves;
using Empalign.Core.Statistics;

namespace Empalign.Analysis.Tests.Simulation;

public class SimulatedPerceiverTests
{
    private static readonly Study Synthetic = SyntheticStudy.Generate(0, 4, seed: 1).Study;

    private static RunPlan Plan(Study targets, SimulationOptions options) =>
        Planner.Plan(new RunDefinition(targets, new AnalysisOptions { NuSeconds = SimulationOptions.DefaultNuSeconds(options.Design) }, options));

    private static IEnumerable<SimulatedPerceiver> Perceivers(RunPlan plan, string condition) =>
        from stimulus in plan.Stimuli
        where stimulus.Condition == condition
        from number in Enumerable.Range(0, stimulus.PairCount)
        select SimulatedPerceiver.Draw(stimulus.Work.Scenario, number, stimulus.Work.Target.Values, stimulus.Work.Smoothing);

    private static double LargestLag(double[] psi) => psi.Select((value, t) => Math.Abs(value - t)).Max();

    private static void AssertTrueCorrelationsAreThePapers(Study targets)
    {
        Assert.Equal(0.66, Perceivers(Plan(targets, new SimulationOptions(1, 500)), "eta=8").Average(perceiver => perceiver.TrueR), 0.03);
        var third = Plan(targets, new SimulationOptions(3, 200));
        Assert.All([("high", 0.81), ("medium", 0.62), ("low", 0.25)], level =>
            Assert.Equal(level.Item2, Perceivers(third, level.Item1).Average(perceiver => perceiver.TrueR), 0.03));
    }

    [Theory]
    [InlineData(nameof(WarpShape.Harmonic))]
    [InlineData(nameof(WarpShape.Rough))]
    [InlineData(nameof(WarpShape.Delay))]
    public void A_true_warp_is_increasing_fixed_at_its_ends_and_reaches_eta(string shape)
    {
        var random = new SeededRandom(1);
        for (var eta = 0.0; eta <= TrueWarps.LargestEtaSeconds; eta += 0.25)
        {
            var psi = TrueWarps.Draw(Enum.Parse<WarpShape>(shape), eta, 300, random);
            Assert.Equal(eta, LargestLag(psi), 1e-9);
            Assert.Equal((0, 299), (psi[0], psi[^1]));
            Assert.All(psi.Zip(psi.Skip(1)), step => Assert.True(step.Second > step.First));
        }
    }

    [Fact]
    public void With_no_warp_the_observed_rating_is_the_latent_one() =>
        Assert.All(Perceivers(Plan(Synthetic, new SimulationOptions(1, 3, WarpShape.None)), "eta=8"), perceiver =>
            Assert.Equal(perceiver.Latent, perceiver.Observed, (a, b) => Math.Abs(a - b) < 1e-12));

    [Fact]
    public void Rounding_keeps_the_true_correlation_and_costs_less_than_half_a_point()
    {
        IEnumerable<SimulatedPerceiver> Drawn(bool rounded) => Perceivers(Plan(Synthetic, new SimulationOptions(1, 10, WarpShape.None, rounded)), "eta=8");
        Assert.All(Drawn(rounded: false).Zip(Drawn(rounded: true)), both =>
        {
            Assert.Equal(both.First.TrueR, both.Second.TrueR, 1e-9);
            Assert.InRange(both.Second.Latent.Zip(both.Second.Observed, (latent, observed) => Math.Abs(latent - observed)).Average(), 0.05, 0.5);
        });
    }

    [Fact]
    public void A_varying_eta_has_the_gamma_mean_and_variance()
    {
        var etas = Perceivers(Plan(Synthetic, new SimulationOptions(1, 500)), "eta~gamma(8)").Select(perceiver => LargestLag(perceiver.Psi)).ToList();
        Assert.Equal(8, etas.Average(), 0.25);
        Assert.Equal(8, etas.Average(eta => (eta - 8) * (eta - 8)), 1.0);
    }

    [Theory]
    [InlineData(nameof(WarpShape.Delay), 5.8)]
    [InlineData(nameof(WarpShape.Harmonic), -6)]
    public void Aligning_to_the_latent_rating_itself_recovers_the_true_lag(string shape, double leastTrueLag)
    {
        var outcome = new AlignmentOutcome[1];
        Assert.All(Perceivers(Plan(Synthetic, new SimulationOptions(1, 3, Enum.Parse<WarpShape>(shape))), "eta=6"), perceiver =>
        {
            new Aligner().AlignAll(perceiver.Latent, perceiver.Observed, 1, [AlignmentSetting.Penalized(10)], outcome);
            var recovery = perceiver.Score(outcome[0]);
            Assert.InRange(recovery.TrueMeanLagSeconds, leastTrueLag, 6);
            Assert.Equal(recovery.TrueMeanLagSeconds, recovery.MeanLagSeconds, 0.5);
        });
    }

    [Theory]
    [InlineData(1, 6)]
    [InlineData(2, 21)]
    [InlineData(3, 3)]
    public void Each_design_has_its_conditions_and_six_methods(int design, int conditions) =>
        Assert.Equal(conditions * 4 * 10 * 6, Plan(Synthetic, new SimulationOptions(design, 10)).JobCount);

    [Fact]
    public void The_kernel_smoother_is_Rs() =>
        // ksmooth(0:5, c(1, 0, 4, 9, 2, 7), "normal", bandwidth = 3, x.points = 0:5)$y
        Assert.Equal([1.0736387283, 2.0249190621, 3.9108939563, 5.2285312964, 5.2609962477, 5.3999662293], RandomCurves.KernelSmooth([1, 0, 4, 9, 2, 7], 3), (a, b) => Math.Abs(a - b) < 1e-9);

    [Fact]
    public void True_correlations_are_the_papers_on_synthetic_targets() => AssertTrueCorrelationsAreThePapers(Synthetic);

    [SkippableFact]
    public void True_correlations_are_the_papers_on_real_targets() => AssertTrueCorrelationsAreThePapers(RealRatings.Targets());
}
