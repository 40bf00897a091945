namespace Empalign.Core.Tests;

public class PortableMathTests
{
    [Fact]
    public void Exp2_agrees_with_the_system_over_the_range_of_spar() =>
        Assert.All(Enumerable.Range(-4400, 7201).Select(i => i / 100.0), x => Assert.Equal(1, PortableMath.Exp2(x) / Math.Pow(2, x), 1e-15));

    [Fact]
    public void Acos_agrees_with_the_system() =>
        Assert.All(Enumerable.Range(0, 1025).Select(i => i / 1024.0), x => Assert.Equal(Math.Acos(1 - x), PortableMath.AcosOfOneMinus(x), 1e-15));
}
