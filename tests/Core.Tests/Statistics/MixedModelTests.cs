using Empalign.Core.Statistics;

namespace Empalign.Core.Tests.Statistics;

/// <summary>
/// reference/reml/fits.csv holds the sums of 60 synthetic perceivers, a row for each of their 2 to 10 stimuli,
/// beside what lme4 1.1-31 estimated from the values themselves.
/// </summary>
public class MixedModelTests
{
    private static readonly List<(RegressionSums[] Sums, CsvRow[] Lme4)> Cases =
    [
        .. CsvRow.ReadAll(TestData.Fixture("reference/reml/fits.csv")).GroupBy(row => row["case"]).Select(rows => (
            rows.Select(r => new RegressionSums((int)r.Number("n"), r.Number("mean_x"), r.Number("mean_y"), r.Number("sxx"), r.Number("sxy"),
                r.Number("syy"))).ToArray(),
            rows.ToArray())),
    ];

    [Fact]
    public void At_lme4s_variances_the_criterion_estimates_and_blups_are_lme4s() => Assert.All(Cases, test =>
    {
        var lme4 = test.Lme4[0];
        double Ratio(string column) => Math.Pow(lme4.Number(column) / lme4.Number("sigma"), 2);
        var fit = new RemlCriterion(test.Sums).FitAt(Ratio("sigma_b0"), Ratio("sigma_b1"));
        Assert.Equal(lme4.Number("reml_criterion"), fit.RemlCriterion.Value, 1e-6);
        Assert.Equal(lme4.Number("beta0"), fit.Beta0, 1e-6);
        Assert.Equal(lme4.Number("beta1"), fit.Beta1, 1e-6);
        Assert.Equal(lme4.Number("sigma"), fit.Sigma, 1e-6);
        Assert.All(test.Lme4.Zip(fit.Effects), pair =>
        {
            Assert.Equal(pair.First.Number("b0"), pair.Second.B0, 1e-6);
            Assert.Equal(pair.First.Number("b1"), pair.Second.B1, 1e-6);
        });
    });

    [Fact]
    public void A_search_that_runs_out_of_iterations_says_so() => Assert.All(Cases, test =>
    {
        var settled = MixedModel.Fit(test.Sums);
        var hurried = MixedModel.Fit(test.Sums, mostIterations: 1);
        Assert.False(settled.StoppedAtLimit);
        Assert.True(hurried.StoppedAtLimit || hurried.RemlCriterion < settled.RemlCriterion + 1e-6);
    });

    [Fact]
    public void The_criterion_is_no_worse_than_lme4s_on_the_boundary_or_off_it()
    {
        var fits = Cases.ConvertAll(test => (Ours: MixedModel.Fit(test.Sums), Lme4: test.Lme4[0]));
        Assert.All(fits, fit => Assert.InRange(fit.Ours.RemlCriterion.Value, double.MinValue, fit.Lme4.Number("reml_criterion") + 1e-6));
        Assert.InRange(fits.Count(fit => fit.Ours.OnBoundary == true), 10, fits.Count - 10);

        var sameOptimum = fits.FindAll(fit => fit.Ours.RemlCriterion > fit.Lme4.Number("reml_criterion") - 1e-6);
        Assert.InRange(sameOptimum.Count, 30, fits.Count - 1);
        Assert.All(sameOptimum, fit => Assert.Equal(1, fit.Ours.VerticalDistance / fit.Lme4.Number("vertical_distance"), 1e-4));
    }

    [Fact]
    public void No_point_of_a_fine_grid_beats_the_search() => Assert.All(Cases, test =>
    {
        var criterion = new RemlCriterion(test.Sums);
        var (a, b, _) = new VarianceSearch(criterion, test.Sums).Minimise();
        double[] ratios = [0, .. Enumerable.Range(-100, 170).Select(i => Math.Exp(i / 5.0))];
        Assert.InRange(criterion.Varying(a, b), double.MinValue, ratios.Min(x => ratios.Min(y => criterion.Varying(x, y))) + 1e-9);
    });

    [Theory]
    [InlineData(1e-6)]
    [InlineData(1e6)]
    public void The_rating_scale_changes_nothing_but_the_units(double scale) => Assert.All(Cases, test =>
    {
        var square = scale * scale;
        var fit = MixedModel.Fit(test.Sums);
        var scaled = MixedModel.Fit(
            [.. test.Sums.Select(s => new RegressionSums(s.Count, s.MeanX * scale, s.MeanY * scale, s.Sxx * square, s.Sxy * square, s.Syy * square))]);
        Assert.Equal(fit.Beta1, scaled.Beta1, 1e-5);
        Assert.Equal(1, scaled.Sigma / scale / fit.Sigma, 1e-5);
    });

    [Fact]
    public void A_thousand_stimuli_do_not_overflow_and_recover_the_variances()
    {
        var random = new Random(1);
        double Normal() => MathNet.Numerics.Distributions.Normal.Sample(random, 0, 1);
        var stimuli = new RegressionSums[1000];
        foreach (ref var sums in stimuli.AsSpan())
        {
            double intercept = 1 + (2 * Normal()), slope = 0.7 + (0.3 * Normal());
            double[] x = [.. Enumerable.Range(0, 50).Select(_ => 5 + Normal())];
            sums = RegressionSums.Of(x, [.. x.Select(value => intercept + (slope * value) + (0.5 * Normal()))]);
        }

        var fit = MixedModel.Fit(stimuli);
        Assert.Equal(2, fit.SigmaB0.Value, 0.15);
        Assert.Equal(0.3, fit.SigmaB1.Value, 0.025);
        Assert.Equal(0.5, fit.Sigma, 0.005);
    }

    [Fact]
    public void One_stimulus_gets_its_least_squares_line()
    {
        var fit = MixedModel.Fit([RegressionSums.Of([0, 1, 2, 3], [2, 2, 4, 8])]);
        Assert.Equal(new MixedModelFit(1, 2, null, null, Math.Sqrt(2), null, null) { VerticalDistance = 1 }, fit);
    }

    [Fact]
    public void A_perfect_fit_is_the_limit_of_nearly_perfect_ones()
    {
        double[] x = [0.1, 1.3, 2.2, 3.9];
        RegressionSums[] exact =
            [.. new[] { (1, 0.5), (2, 0.9), (4.5, 0.6) }.Select(line => RegressionSums.Of(x, [.. x.Select(v => line.Item1 + (line.Item2 * v))]))];
        MixedModelFit perfect = MixedModel.Fit(exact), near = MixedModel.Fit([.. exact.Select(sums => sums with { Syy = sums.Syy + 1e-8 })]);
        Assert.Equal((0, null), (perfect.Sigma, perfect.RemlCriterion));
        Assert.NotNull(near.RemlCriterion);
        Assert.Equal(near.Beta1, perfect.Beta1, 1e-5);
        Assert.Equal(near.SigmaB0.Value, perfect.SigmaB0.Value, 1e-4);
        Assert.Equal(near.Effects[2].B0, perfect.Effects[2].B0, 1e-4);
    }
}
