using System.Text.Json.Nodes;

namespace Empalign.Web.Tests.Serving;

[Collection(nameof(OpenProgram))]
public sealed class RunTests(OpenProgram program)
{
    [Fact]
    public async Task A_table_that_was_moved_aside_is_named_among_the_runs_warnings()
    {
        (string, string)[] choices =
        [
            ("--targets", TestData.Fixture("layouts/long/targets.csv")),
            ("--perceivers", TestData.Fixture("layouts/long/perceivers.csv")),
            ("--methods", "none"),
        ];
        var run = await Finished(await program.Post("/runs", choices));
        File.AppendAllText(Path.Combine((string)run["path"], "summary.csv"), "mine\n");

        run = await Finished(await program.Post($"/runs/{run["name"]}/resume"));

        Assert.Single(run["warnings"].AsArray(), warning => $"{warning}".Contains("kept as summary.kept-1.csv"));
    }

    private async Task<JsonNode> Finished(JsonNode run)
    {
        using var limit = new CancellationTokenSource(Eventually.Limit);
        while ((string)run["state"] == "running")
        {
            await Task.Delay(50, limit.Token);
            run = JsonNode.Parse(await program.Client.GetStringAsync($"/runs/{run["name"]}"));
        }

        Assert.Equal("finished", (string)run["state"]);
        return run;
    }
}
