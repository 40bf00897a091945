namespace Empalign.Cli.Tests.Commands;

public sealed class SimulateCommandTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    private async Task<List<CsvRow>> Simulate(string name, int perceivers, params string[] more)
    {
        await InProcess.Expect(0, ["simulate", "--perceiver-count", $"{perceivers}", "--out", _folder[name], .. more]);
        return CsvRow.ReadAll(_folder[$"{name}/simulation.csv"]);
    }

    [Fact]
    public async Task Unaligned_ratings_are_exact_at_eta_0_and_stray_as_eta_grows()
    {
        var rows = await Simulate("sweep", perceivers: 10, "--design", "2", "--targets", TestData.Fixture("layouts/long/targets.csv"), "--methods", "none");

        Assert.Equal(21 * 2, rows.Count);
        var distances = rows.Where(row => row["stimulus"] == "clip2").Select(row => row.Number("d_a")).ToList();
        Assert.Equal(0, distances[0], 1e-9);
        Assert.Equal(distances.Order(), distances);
        Assert.All(rows, row => Assert.Equal(Math.Sqrt(Math.Pow(row.Number("bias"), 2) + (0.9 * Math.Pow(row.Number("bias_sd"), 2))), row.Number("rmse"), 1e-9));
    }

    [Fact]
    public async Task The_seed_alone_decides_the_draws()
    {
        async Task<string[]> Distances(string name, string seed, string threads) =>
            [.. (await Simulate(name, perceivers: 2, "--design", "3", "--seed", seed, "--threads", threads)).Select(row => row["d_a"])];

        var first = await Distances("a", "1", "1");

        Assert.Equal(3 * 4 * 6, first.Length);
        Assert.Equal(first, await Distances("b", "1", "3"));
        Assert.Empty(first.Intersect(await Distances("c", "2", "1")));
    }

    [Fact]
    public async Task A_planted_effect_is_sought_in_each_study_with_the_same_bytes_on_any_threads()
    {
        string[] effect = ["--design", "4", "--effect", "session", "--lag-difference", "-2", "--noise", "0.5", "--studies", "2"];

        var rows = await Simulate("a", perceivers: 8, [.. effect, "--threads", "1"]);
        await Simulate("b", perceivers: 8, [.. effect, "--threads", "3"]);

        Assert.Equal(2 * 8 * 2 * 4, rows.Single(row => row["stimulus"] == "").Number("n"));
        var found = CsvRow.ReadAll(_folder["a/simulation_lags.csv"]).FindAll(row => row["outcome"] == "lag");
        Assert.Equal(["1|sessionb|-2", "2|sessionb|-2"], found.Select(row => row.Key("study", "term", "truth")));
        Assert.All(found, row => Assert.Equal(-2, row.Number("estimate"), tolerance: 0.8));
        Assert.NotEqual(found[0]["estimate"], found[1]["estimate"]);
        Assert.Equal(File.ReadAllBytes(_folder["a/simulation_lags.csv"]), File.ReadAllBytes(_folder["b/simulation_lags.csv"]));
    }

    [Theory]
    [InlineData("--design 1 --lag-difference 1", "--lag-difference needs --design 4")]
    [InlineData("--design 4 --noise 2 --perceiver-count 3", "of at least 4")]
    [InlineData("--design 4 --studies 2 --methods none", "found by bayes")]
    public async Task An_effect_that_cannot_be_sought_is_refused(string flags, string reason) =>
        Assert.Contains(reason, (await InProcess.Expect(2, ["simulate", .. flags.Split(' '), "--out", _folder.Root])).Errors);
}
