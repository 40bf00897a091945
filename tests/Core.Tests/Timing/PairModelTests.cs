using System.Numerics;
using System.Runtime.Intrinsics;
using CsCheck;
using Empalign.Core.Alignment;
using Empalign.Core.Tests.Alignment;
using Empalign.Core.Timing;

namespace Empalign.Core.Tests.Timing;

public class PairModelTests
{
    // The most windows whose paths can still be listed. With nine or more, the sums are rescaled on the way.
    [Theory]
    [InlineData(0, 12, 5)]
    [InlineData(0.5, 9, 12)]
    [InlineData(1, 5, 25)]
    [InlineData(2.5, 3, 12)]
    public void The_posterior_is_the_sum_over_all_paths(double nuSeconds, int mostWindows, int cases)
    {
        var lattice = LagLattice.Within(nuSeconds);
        var model = new PairModel();
        var drawn =
            from windows in Gen.Int[mostWindows - 1, mostWindows]
            let curve = Gen.Double[1, 9].Array[(2 * windows) - 1]
            from pair in Gen.Select(curve, curve, Gen.Double[0, 1], (target, noise, share) =>
                new RatedPair(target, [.. target.Zip(noise, (felt, own) => double.Lerp(felt, own, share))], stepSeconds: 1))
            from weights in Gen.Double[0.01, 1].Array[lattice.HabitCount]
            select (Traces: pair.Traces(), Prior: Array.ConvertAll(weights, weight => weight / weights.Sum()));

        drawn.Check(cases, tiny =>
        {
            var oracle = new PathOracle(tiny.Traces.Target, tiny.Traces.Perceiver, nuSeconds);
            model.Load(tiny.Traces.Target, tiny.Traces.Perceiver, lattice);
            var profile = PairProfile.Of(model);
            model.Infer(tiny.Prior);

            Assert.All(oracle.Posterior(tiny.Prior), (cells, time) => Assert.Equal(cells, model.PosteriorAt(time).ToArray(), (a, b) => Math.Abs(a - b) < 1e-9));
            Assert.Equal(oracle.OwnLagSeconds, model.OwnLagSeconds, 1e-9);
            Assert.Equal(oracle.Evidence, model.Evidence(), 1e-9);
            Assert.Equal(model.Evidence(), profile.Evidence);
            var likelihoods = oracle.Profile;
            Assert.All(likelihoods, (likelihood, habit) =>
                Assert.Equal(1, profile.Likelihoods[habit] / profile.Likelihoods[0] / (likelihood / likelihoods[0]), 1e-6));
        });
    }

    [Fact]
    public void A_weight_is_the_likelihood_ratio_over_the_mean_ratio_of_the_perceivers_changes()
    {
        static double Ratio(double u, double v, double rho) => Math.Pow((1 + (u * u / 3)) / (1 + (Math.Pow(u - (rho * v), 2) / (3 * (1 - (rho * rho))))), 1.5);

        // With 16 windows, each of the perceiver's changes stands for itself.
        var (target, perceiver) = Jumps.Pair(Jumps.Of(1, seconds: 30), Jumps.Of(2, seconds: 30)).Traces();
        var (movements, weights, lattice) = (new Movements(), new LagWeights(), LagLattice.Within(3));
        movements.Load(target, perceiver, lattice);
        weights.Load(movements, lattice);
        var changes = Enumerable.Range(0, movements.TimeCount).Select(movements.Perceiver).ToList();

        Assert.Equal(1, changes.Average(u => u * u), 1e-12);
        foreach (var (f, rho) in LagLattice.Fidelities[..^1].ToArray().Index())
        {
            for (var time = 3; time < 13; time++)
            {
                for (var cell = 0; cell < lattice.CellCount; cell++)
                {
                    var v = movements.TargetChanges[^(1 + (4 * time) - (cell - lattice.Reach))];
                    var expected = Ratio(changes[time], v, rho) / changes.Average(u => (Ratio(u, v, rho) + Ratio(-u, v, rho)) / 2);
                    Assert.Equal(1, weights.At(time)[(f * weights.Stride) + cell] / expected, 0.02);
                }
            }
        }
    }

    [Fact]
    public void Every_vector_width_and_a_used_model_give_the_bits_of_a_new_scalar_one()
    {
        PairModel[] vectors = [new(new ChainKernel<Vector<double>, PortableLanes>()), new(new ChainKernel<Vector512<double>, EightLanes>())];

        Gen.Select(Gen.Int, Gen.Int[2, 100], Gen.Int[0, 13]).Check(25, drawn =>
        {
            var (seed, seconds, reach) = drawn;
            var pair = Jumps.Pair(Jumps.Of(seed, seconds), Jumps.Of(seed, seconds).Late(2));
            var expected = Numbers(new PairModel(new ChainKernel<double, OneLane>()), pair, new LagLattice(reach));
            Assert.All(vectors, model => Assert.Equal(expected, Numbers(model, pair, new LagLattice(reach))));
        });
    }

    private static List<double> Numbers(PairModel model, RatedPair pair, LagLattice lattice)
    {
        var (target, perceiver) = pair.Traces();
        model.Load(target, perceiver, lattice);
        var profile = PairProfile.Of(model);
        model.Infer([.. Enumerable.Repeat(1.0 / lattice.HabitCount, lattice.HabitCount)]);
        var posterior = Enumerable.Range(0, model.TimeCount).SelectMany(time => model.PosteriorAt(time).ToArray());
        return [.. profile.Likelihoods, profile.Evidence, model.OwnLagSeconds, .. posterior];
    }
}
