using Empalign.Core.Statistics;

namespace Empalign.Core.Tests.Statistics;

/// <summary>Expected values are from pt and qt in R 4.2.2.</summary>
public class TDistributionTests
{
    [Theory]
    [InlineData(1e-9, 5, 0.999999999240787, 1e-13)]
    [InlineData(-0.3, 1, 0.814452841844515, 1e-12)]
    [InlineData(2.5, 23, 0.0199941223278871, 1e-12)]
    [InlineData(-40, 23, 9.1288074530559e-23, 1e-12)]
    [InlineData(1e6, 2, 9.999999999985e-13, 1e-12)]
    [InlineData(30, 1000, 1.53746874440451e-141, 1e-11)]
    [InlineData(12, 1_000_000, 3.57168512476506e-33, 1e-8)]
    [InlineData(2, 9_999_999, 0.0455002908918457, 1e-7)]
    public void P_keeps_its_relative_accuracy_however_small(double t, int df, double expected, double tolerance) =>
        Assert.Equal(1, TDistribution.TwoSidedP(t, df) / expected, tolerance);

    [Theory]
    [InlineData(1, 12.70620473617469)]
    [InlineData(2, 4.30265272974946)]
    [InlineData(23, 2.06865761041905)]
    [InlineData(1000, 1.96233908082641)]
    [InlineData(9_999_999, 1.95996422176723)]
    public void Critical_values_match_R(int df, double expected) => Assert.Equal(expected, TDistribution.Critical95(df), 1e-8);
}
