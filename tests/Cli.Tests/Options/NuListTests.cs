using Empalign.Cli.Options;

namespace Empalign.Cli.Tests.Options;

public class NuListTests
{
    [Theory]
    [InlineData("10, 6,8,6", new[] { 6.0, 8, 10 })]
    [InlineData("0.1:0.3:0.1", new[] { 0.1, 0.2, 0.3 })]
    [InlineData("0,2:7:2", new[] { 0.0, 2, 4, 6 })]
    public void Lists_and_ranges_give_the_values_as_typed(string text, double[] expected) => Assert.Equal(expected, NuList.Parse(text));

    [Theory]
    [InlineData("")]
    [InlineData("6,,8")]
    [InlineData("-2")]
    [InlineData("1:2:0")]
    [InlineData("0:100:1e-20")]
    [InlineData("inf")]
    public void Anything_else_is_refused(string text) => Assert.Null(NuList.Parse(text));
}
