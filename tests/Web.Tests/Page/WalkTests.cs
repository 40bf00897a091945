using System.Net;
using Empalign.Cli.Tests;
using Empalign.Cli.Tests.Html;

namespace Empalign.Web.Tests.Page;

/// <summary>From the drop to the results.</summary>
[Collection(nameof(OpenProgram))]
[Trait("Speed", "Slow")]
public sealed class WalkTests(Chromium chromium, OpenProgram program, SharedTab shared) : PageTest(chromium, program, shared)
{
    [SkippableFact]
    public async Task A_clean_study_goes_from_the_drop_to_its_report()
    {
        var page = await Open();
        await page.Drop(TestData.Fixture("layouts/long"));
        await page.Checked("ready");

        Assert.Contains("3 perceivers, 2 stimuli, 6 ratings", await page.Text("#status"));
        Assert.Equal(["stimulus", "time", "rating", "perceiver", "stimulus", "time", "rating"], await page.Values("#previews select"));
        Assert.Equal(new[] { 4, 55 }, await page.Tab.EvaluateExpressionAsync<int[]>("[plot.data.length, plot.data.at(-1).x.length]"));
        Assert.Contains(" --timing ", await page.Text("#commands pre"));

        // Only to keep the test short.
        await page.Tab.ClickAsync("#flag--timing");
        await page.Enter("--nu", "3");
        await page.Checked("ready");
        var results = await Run(page);

        var opened = page.Tab.Browser.WaitForTargetAsync(target => target.Url.Contains("/report.html", StringComparison.Ordinal));
        await page.Tab.ClickAsync("#report");
        await using (var report = await (await opened).PageAsync())
        {
            await report.WaitForSelectorAsync("#how-accurate .figure");
            Assert.Equal("null", await report.EvaluateExpressionAsync<string>("origin"));
            Assert.DoesNotContain(Program.Token, await report.EvaluateExpressionAsync<string>("location.href + document.referrer + name"));

            await report.ClickAsync("nav a:last-child");
            await report.WaitForFunctionAsync("() => location.hash");
            Assert.Equal(HttpStatusCode.OK, (await report.ReloadAsync()).Status);
        }

        var link = await page.Tab.EvaluateExpressionAsync<string>("document.querySelector('#tables a[href*=\"/summary.csv\"]').href");
        Assert.Equal(File.ReadAllBytes(Path.Combine(results, "summary.csv")), await Program.Stranger.GetByteArrayAsync(link));
        await AssertThatTheShownCommandGivesTheSameBytes(page, results);
    }

    [SkippableFact]
    public async Task The_raw_green_tracking_files_run_once_their_names_are_explained()
    {
        var page = await Open();
        await page.Drop(TestData.Real("green-tracking/targets.csv"), TestData.Real("green-tracking/raw"));
        await page.Checked("problem");
        await page.Press(FirstRemedy);
        await page.Checked("ready");
        await page.Tab.ClickAsync("#flag--timing");
        await page.Enter("--methods", "none,fixed");
        await page.Enter("--grid", "300");
        await page.Checked("ready");

        var results = await Run(page);

        // From R 4.2.2: cor() of the smooth.spline() fits to the same files, on the same grid.
        var unaligned = CsvRow.ReadAll(Path.Combine(results, "alignments.csv")).FindAll(row => row["method"] == "none");
        Assert.Equal(10, unaligned.Count);
        Assert.Equal(0.6454246, unaligned.Single(row => row.Key("perceiver", "stimulus") == "ann1|TaskA").Number("r"), 1e-6);
        await AssertThatTheShownCommandGivesTheSameBytes(page, results);
    }

    [SkippableFact]
    public async Task Files_without_times_are_mended_by_the_buttons_of_their_problems()
    {
        var page = await Open();
        await page.Drop(TestData.Fixture("layouts/no-time/targets.csv"), TestData.Fixture("layouts/no-time/perceivers.csv"));
        await page.Checked("problem");
        Assert.NotNull(await page.Tab.QuerySelectorAsync("#start[aria-disabled=true]"));

        // The rate's remedy brings the pattern of the names with it.
        await page.Tab.TypeAsync("#findings input[aria-label='--rate']", "0.5\n");
        await page.Checked("ready");
        await page.Tab.ClickAsync("#flag--timing");
        await page.Enter("--methods", "fixed");
        await page.Checked("ready");

        Assert.Contains("--names \"{perceiver}_{stimulus}\" --rate 0.5", await page.Text("#commands pre"));
        await AssertThatTheShownCommandGivesTheSameBytes(page, await Run(page));
    }

    [SkippableFact]
    public async Task A_remedy_of_several_flags_may_make_the_partners_the_targets_and_the_report_says_so()
    {
        var page = await Open();
        await page.Drop(TestData.Fixture("faults/dyad-mirror/p"));
        await page.Tab.WaitForFunctionAsync("() => byId('flag--perceivers').value !== ''");
        await page.Tab.SelectAsync("#flag--targets", "consensus");
        await page.Checked("ready");

        await page.Press(FirstRemedy);
        await page.Checked("ready");

        Assert.Equal(["partner", "partner=PartnerID"], await page.Values("#flag--targets, #flag--columns"));
        Assert.StartsWith("Each one's partner", await page.Text("#flag--targets :checked"));
        Assert.Contains("--targets partner ", await page.Text("#commands pre"));

        // Only to keep the test short.
        await page.Tab.ClickAsync("#flag--timing");
        await page.Checked("ready");
        await using var report = await Chromium.OpenReport(await Run(page));
        Assert.Contains("their partner’s", await report.Text("#subtitle"));
    }

    private static async Task<string> Run(OpenPage page)
    {
        await page.Tab.ClickAsync("#start");
        await page.Shows("#run[data-state=finished], #run[data-state=stopped], #alert:not(:empty)");
        Assert.Equal("Finished.", await page.Text("#run-state") + await page.Text("#run-problem") + await page.Text("#alert"));
        return await page.Text("#run-path");
    }

    private static async Task AssertThatTheShownCommandGivesTheSameBytes(OpenPage page, string results)
    {
        await page.AssertSound();
        Skip.If(OperatingSystem.IsWindows(), "Pastes the command into sh.");
        var shown = await page.Text("#run-commands pre");
        Assert.Equal(shown, File.ReadAllText(Path.Combine(results, "command.txt")));
        Assert.Equal(await page.Text("#run-commands div + div pre"), File.ReadAllText(Path.Combine(results, "command.R")));
        using var aside = new TempFolder();
        var ofPage = aside["of-page"];
        Directory.Move(results, ofPage);

        // The shell says where it went and what it made of the words, and this process runs them.
        const string Recorder = """cd /; record=$0; empalign() { printf '%s\n' "$(pwd -P)" "$@" >"$record"; }; """;
        Shell.Run("sh", "-c", Recorder + shown, aside["record"]);
        var recorded = File.ReadAllLines(aside["record"]);
        Assert.Equal(Environment.CurrentDirectory, recorded[0]);
        await InProcess.Expect(0, recorded[1..]);

        SameResults.AssertIn(ofPage, results);
    }
}
