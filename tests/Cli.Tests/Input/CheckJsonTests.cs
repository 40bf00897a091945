using System.Text.Json.Nodes;

namespace Empalign.Cli.Tests.Input;

public sealed class CheckJsonTests
{
    [Fact]
    public async Task The_json_holds_the_layouts_the_counts_and_the_ranges()
    {
        var check = await Check(0, [.. Study("layouts/long"), "--methods", "none,fixed", "--nu", "4,8", "--lambda", "1"]);

        Assert.Empty(check["problems"].AsArray());
        Assert.StartsWith("--lambda has no effect", (string)Assert.Single(check["warnings"].AsArray())["text"]);
        Assert.Equal(["targets", "perceivers"], check["files"].AsArray().Select(file => (string)file["role"]));
        Assert.Equal([3, 6, 348, 6, 18], new[] { "perceivers", "pairs", "perceiver_samples", "analysed_pairs", "jobs" }.Select(name => (int)check[name]));
        var target = check["stimuli"][0]["target"];
        Assert.Equal([55, 108, 0.5, 8], new[] { "samples", "duration_seconds", "rate_hz", "ratings" }.Select(name => (double)target[name]["max"]));
    }

    [Fact]
    public async Task The_json_names_who_would_be_excluded()
    {
        var check = await Check(0, Study("awkward"));

        var flat = check["exclusions"].AsArray().Single(row => (string)row["status"] == "flat_perceiver");
        Assert.Equal(("flat", "story"), ((string)flat["perceiver"], (string)flat["stimulus"]));
    }

    [Fact]
    public async Task A_problem_comes_with_its_place_and_with_flags_that_mend_it()
    {
        var problem = (await Check(2, Study("layouts/wide")))["problems"][0];

        Assert.Contains("perceivers.csv", (string)problem["place"]);
        var flags = problem["remedies"][0]["flags"].AsArray().SelectMany(flag => new[] { (string)flag["name"], (string)flag["value"] });
        Assert.Equal(6, (int)(await Check(0, [.. Study("layouts/wide"), .. flags]))["pairs"]);
    }

    [Fact]
    public async Task Names_arrive_whole_in_ASCII()
    {
        using var folder = new TempFolder();
        const string Name = "é\u202e😀";
        var (output, _) = await InProcess.Expect(0, "check", "--json", "--targets", folder.Write("t.csv", $"stimulus,time,rating\n{Name},0,1\n{Name},5,2\n"));

        Assert.True(output.All(char.IsAscii));
        Assert.Equal(Name, (string)JsonNode.Parse(output)["stimuli"][0]["name"]);
    }

    private static string[] Study(string folder) =>
        ["--targets", TestData.Fixture($"{folder}/targets.csv"), "--perceivers", TestData.Fixture($"{folder}/perceivers.csv")];

    private static async Task<JsonNode> Check(int exitCode, string[] arguments) =>
        JsonNode.Parse((await InProcess.Expect(exitCode, ["check", "--json", .. arguments])).Output);
}
