using Empalign.Core.Statistics.Crossed;
using Empalign.Core.Timing;
using MathNet.Numerics;
using MathNet.Numerics.Distributions;

namespace Empalign.Core.Tests.Timing;

/// <summary>Two groups of people with a random intercept each, which is few enough unknowns to integrate them all on grids.</summary>
public class LagRegressionTests
{
    private const int People = 12;
    private const int PairsEach = 3;
    private const int Limit = 8;
    private const double Step = 0.2;

    private static readonly LagLattice Lattice = LagLattice.Within(Limit);
    private static readonly double[] Grid = [.. Enumerable.Range(-80, 161).Select(i => i * Step)];

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void Profiles_with_two_peaks_and_a_floor_give_the_fit_of_a_direct_integration(int seed)
    {
        var profiles = Draw(seed);

        var fit = Fit(profiles);

        var best = FindMinimum.OfFunction((a, b) => -Integrate(profiles, a * a, b * b).LogPosterior, 1, 0.5, tolerance: 1e-4);
        var (ofPeople, scatter) = (best.Item1 * best.Item1, best.Item2 * best.Item2);
        var (_, difference, sd) = Integrate(profiles, ofPeople, scatter);
        Assert.Equal(difference, fit.Estimate([0, 1]).Estimate, 0.05 * sd);
        Assert.Equal(sd, fit.Estimate([0, 1]).Se, 0.05 * sd);
        Assert.Equal(Math.Sqrt(ofPeople), Math.Sqrt(fit.Variances[0]), 0.1);
    }

    [Fact]
    public void People_whose_profiles_are_flat_count_as_saying_nothing_and_not_as_saying_0()
    {
        var profiles = Draw(seed: 1);
        double[][] flat = [.. Enumerable.Repeat(Enumerable.Repeat(1.0, Lattice.UsualCount).ToArray(), 3 * profiles.Length)];

        var (alone, among) = (Fit(profiles), Fit([.. profiles, .. flat]));

        Assert.All([[1, 0], new double[] { 0, 1 }], weights =>
        {
            Assert.Equal(alone.Estimate(weights).Estimate, among.Estimate(weights).Estimate, 0.01);
            Assert.Equal(alone.Estimate(weights).Se, among.Estimate(weights).Se, 0.01);
        });
    }

    private static double[][] Draw(int seed)
    {
        var random = new Random(seed);
        double[] lags = [.. Enumerable.Range(0, People).Select(person => Normal.Sample(random, 1 + (2 * (person % 2)), 1.2))];
        double[] Profile(int row)
        {
            var width = 0.7 + random.NextDouble();
            var (peak, other, height) = (Normal.Sample(random, lags[row / PairsEach], width), random.Next(-Limit, Limit), random.NextDouble() / 2);
            return [.. Enumerable.Range(-Limit, Lattice.UsualCount).Select(m => Normal.PDF(peak, width, m) + (height * Normal.PDF(other, 1, m)) + 0.005)];
        }

        return [.. Enumerable.Range(0, People * PairsEach).Select(Profile)];
    }

    private static CrossedFit Fit(double[][] likelihoods)
    {
        var profiles = new UsualLagProfiles(Lattice, likelihoods.Length);
        foreach (var (row, ofUsual) in likelihoods.Index())
        {
            profiles.Set(row, new PairProfile([.. Enumerable.Range(0, Lattice.HabitCount).Select(habit => (float)ofUsual[habit % ofUsual.Length])], 0, 0));
        }

        var (people, stimuli) = (Grouping.By(likelihoods.Length, row => row / PairsEach), Grouping.By(likelihoods.Length, row => row % PairsEach));
        var basis = new FixedBasis([[.. people.GroupOf.Select(_ => 1.0)], [.. people.GroupOf.Select(person => person % 2.0)]]);
        var design = CrossedDesign.Of(basis, people, stimuli, [new RandomTerm(Nesting.Perceiver, people)]);
        return new LagRegression(design, profiles).Fit(CancellationToken.None);
    }

    /// <summary>The model as docs/solver.md states it. Each group's mean has the prior N(0, 2ν²), since it has half of the rows.</summary>
    private static (double LogPosterior, double Difference, double Sd) Integrate(double[][] profiles, double ofPeople, double moreScatter)
    {
        static double Average(IEnumerable<(double At, double Value)> points, double mean, double variance)
        {
            double sum = 0, total = 0;
            foreach (var (at, value) in points)
            {
                var density = Math.Exp(-(at - mean) * (at - mean) / (2 * variance));
                (sum, total) = (sum + (density * value), total + density);
            }

            return sum / total;
        }

        double[] OfOwnLag(double[] profile)
        {
            var mean = profile.Average();
            var seconds = Enumerable.Range(-24, 49).Select(m => ((double)m, 0.01 + (0.99 * profile[Math.Clamp(m, -Limit, Limit) + Limit] / mean))).ToList();
            return Array.ConvertAll(Grid, lag => Average(seconds, lag, 0.25 + moreScatter));
        }

        double[] OfGroupsMean(double[][] person)
        {
            var points = Grid.Zip(Product(person.Select(OfOwnLag))).ToList();
            return Array.ConvertAll(Grid, mean => Average(points, mean, ofPeople + 1e-6));
        }

        (double Total, double Mean, double Variance) Posterior(int group)
        {
            double[] prior = Array.ConvertAll(Grid, mean => Normal.PDF(0, Math.Sqrt(2) * Limit, mean));
            var points = Grid.Zip(Product(profiles.Chunk(PairsEach).Where((_, person) => person % 2 == group).Select(OfGroupsMean).Append(prior))).ToList();
            var total = points.Sum(point => point.Second);
            var centre = points.Sum(point => point.First * point.Second) / total;
            return (total, centre, points.Sum(point => Math.Pow(point.First - centre, 2) * point.Second) / total);
        }

        var (a, b) = (Posterior(0), Posterior(1));
        return (Math.Log(a.Total * b.Total) - (2 * (ofPeople + moreScatter) / (Limit * Limit)), b.Mean - a.Mean, Math.Sqrt(a.Variance + b.Variance));
    }

    private static double[] Product(IEnumerable<double[]> factors) => factors.Aggregate((a, b) => [.. a.Zip(b, (x, y) => x * y)]);
}
