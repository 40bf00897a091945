using Empalign.Core.Statistics;

namespace Empalign.Core.Tests.Statistics;

/// <summary>Against R's pf and qf.</summary>
public sealed class FDistributionTests
{
    [Theory]
    [InlineData(3.84, 1, 2e5, 0.0500449080571385)]
    [InlineData(30, 3, 7.5, 0.000154344581600438)]
    [InlineData(0.4, 2, 0.7, 0.765865265576096)]
    [InlineData(1.02, 20000, 60000, 0.0427440246067638)]
    [InlineData(1.05, 4999, 400000, 0.00714180447064577)]
    public void The_upper_tail_is_right_for_few_and_many_degrees_of_freedom(double f, double numerator, double denominator, double p) =>
        Assert.Equal(1, FDistribution.UpperTail(f, numerator, denominator) / p, 1e-5);

    [Theory]
    [InlineData(0.05, 1, 2.7, 11.5066706534683)]
    [InlineData(0.025, 20000, 60000, 1.02282388357829)]
    [InlineData(0.975, 4999, 400000, 0.960947086376886)]
    public void So_is_its_inverse(double tail, double numerator, double denominator, double f) =>
        Assert.Equal(f, FDistribution.Critical(tail, numerator, denominator), 1e-6);
}
