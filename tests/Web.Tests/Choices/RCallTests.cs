using Empalign.Web.Choices;

namespace Empalign.Web.Tests.Choices;

public sealed class RCallTests
{
    [Theory]
    [InlineData("--min-coverage", "SHARE", "0.8", "min_coverage = 0.8")]
    [InlineData("--curves", null, null, "curves = TRUE")]
    [InlineData("--nu", "LIST", "6,8.5", "nu = c(6, 8.5)")]
    [InlineData("--nu", "LIST", "2:16:2", "nu = \"2:16:2\"")]
    [InlineData("--methods", "LIST", "none,fixed", "methods = c(\"none\", \"fixed\")")]
    [InlineData("--missing", "CODE", "-99", "missing = -99")]
    [InlineData("--missing", "CODE", "099", "missing = \"099\"")]
    [InlineData("--seed", "N", "9007199254740993", "seed = \"9007199254740993\"")]
    [InlineData("--columns", "MAP", "time=2,targets.rating=Self", "columns = c(time = \"2\", targets.rating = \"Self\")")]
    [InlineData("--columns", "MAP", "rating=Valence (low, high)", "columns = \"rating=Valence (low, high)\"")]
    [InlineData("--targets", "PATH", "2020", "targets = \"2020\"")]
    [InlineData("--targets", "PATH", "a\"b\\é😀", """targets = "a\"b\\\U000000e9\U0001f600" """)]
    public void A_flag_becomes_the_argument_that_gives_it_back(string flag, string? takes, string? value, string argument)
    {
        var command = new StudyCommand([new PageFlag(flag, takes, "", Adds: false)], null, null);

        var call = RCall.Of(command, [new Choice(flag, value)], "results-1");

        Assert.Equal($"fit <- empalign::empalign(\n  {argument.TrimEnd()},\n  timing = FALSE,\n  out = \"results-1\"\n)", call);
    }
}
