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
}
