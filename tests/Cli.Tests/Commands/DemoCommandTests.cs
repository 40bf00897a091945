using Empalign.Cli.Tests.Html;

namespace Empalign.Cli.Tests.Commands;

public sealed class DemoCommandTests : IDisposable
{
    private readonly TempFolder _out = new();

    public void Dispose() => _out.Dispose();

    [Fact]
    public async Task Ratings_are_called_synthetic_when_a_demo_wrote_them_whatever_their_folders_name()
    {
        await InProcess.Expect(0, "demo", "--out", _out.Root, "--perceiver-count", "3", "--methods", "none");
        string targets = _out["synthetic-study/targets.csv"], perceivers = _out["synthetic-study/perceivers.csv"];
        async Task<bool> IsCalledSynthetic()
        {
            await InProcess.Expect(0, "run", "--targets", targets, "--perceivers", perceivers, "--methods", "none", "--out", _out["run"], "--overwrite");
            return File.ReadAllText(_out["run/report.html"]).Contains("\"synthetic\":true", StringComparison.Ordinal);
        }

        Assert.True(await IsCalledSynthetic());
        File.WriteAllText(perceivers, File.ReadAllText(perceivers).Replace("p001", "someone", StringComparison.Ordinal));
        Assert.False(await IsCalledSynthetic());
    }

    [Theory]
    [InlineData("demo")]
    [InlineData("check")]
    [InlineData("run")]
    [InlineData("simulate")]
    [InlineData("worker")]
    [InlineData("status")]
    [InlineData("report")]
    public async Task Help_ends_with_an_example(string command) =>
        Assert.Contains($"Example:\n  empalign {command} ", (await InProcess.Expect(0, command, "--help")).Output);
}

/// <summary>The demo at its full size, which is run once for this test and for those of its report.</summary>
[Collection(nameof(Chromium))]
[Trait("Speed", "Slow")]
public sealed class FullDemoTests(Chromium shared)
{
    [Fact]
    public async Task The_demo_has_the_shape_of_the_papers_study_and_is_not_replaced_by_another_unasked()
    {
        var (output, errors) = await shared.RunDemo();
        var folder = shared.DemoFolder;
        Assert.Contains("--overwrite", (await InProcess.Expect(2, "demo", "--out", folder.Root, "--perceiver-count", "5")).Errors);

        var samples = CsvRow.ReadAll(folder["synthetic-study/perceivers.csv"]);
        Assert.Equal(121 * 4, samples.DistinctBy(row => row.Key("perceiver", "stimulus")).Count());
        Assert.Equal(Enumerable.Range(1, 9).Select(point => (double)point), samples.Select(row => row.Number("rating")).Distinct().Order());
        Assert.All(samples, row => Assert.Equal(0, row.Number("time") % 2));
        Assert.Contains("Analysed 484 of 484 pairs", output);
        Assert.DoesNotContain("warning", errors);
        var status = await InProcess.Status(folder.Root);
        Assert.Equal("finished", status.GetProperty("state").GetString());
        Assert.Equal((8712, 8712), (status.GetProperty("done").GetInt32(), status.GetProperty("total").GetInt32()));
        Assert.Equal(121 * 3, CsvRow.ReadAll(folder["perceiver_timing.csv"]).Count(row => row["lag"] != ""));
    }
}
