using System.IO.Compression;
using System.Net;
using Empalign.Cli.Tests;
using Empalign.Cli.Tests.Html;

namespace Empalign.Web.Tests.Page;

[Collection(nameof(OpenProgram))]
[Trait("Speed", "Slow")]
public sealed class WalkTests(Chromium chromium, OpenProgram program, SharedTab shared) : IClassFixture<SharedTab>
{
    private const string FirstRemedy = "#findings .remedy button";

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
            Assert.DoesNotContain(program.Token, await report.EvaluateExpressionAsync<string>("location.href + document.referrer + name"));

            await report.ClickAsync("nav a:last-child");
            await report.WaitForFunctionAsync("() => location.hash");
            Assert.Equal(HttpStatusCode.OK, (await report.ReloadAsync()).Status);
        }

        var link = await page.Tab.EvaluateExpressionAsync<string>("document.querySelector('#tables a[href*=\"/summary.csv\"]').href");
        Assert.Equal(File.ReadAllBytes(Path.Combine(results, "summary.csv")), await program.Stranger.GetByteArrayAsync(link));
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
    public async Task A_wrong_role_is_mended_from_its_list_and_names_stay_text()
    {
        const string Markup = "<img src=x onerror=alert(1)>";
        using var files = new TempFolder();
        string Rows(string names) => string.Concat(Enumerable.Range(0, 30).Select(i => $"{names},{i},{i % 5},{100 + (i % 7)}\n"));
        var page = await Open();
        await page.Drop(
            files.Write("a.csv", "stimulus,time,rating,other\n" + Rows(Markup)),
            files.Write("b.csv", $"perceiver,stimulus,time,rating,{Markup}\n" + Rows($"{Markup},{Markup}")));
        await page.Checked("ready");

        await page.Tab.SelectAsync("#role-perceivers-5", "rating");
        await page.Checked("ready");

        Assert.Equal(["stimulus", "time", "rating", "", "perceiver", "stimulus", "time", "", "rating"], await page.Values("#previews select"));
        Assert.Equal(new[] { 100, 0 }, await page.Tab.EvaluateExpressionAsync<int[]>("plot.data.map(trace => trace.y[0])"));
        Assert.Contains(Markup, await page.Text("#previews"));
        Assert.Null(await page.Tab.QuerySelectorAsync("img"));
        await page.AssertSound();
    }

    [SkippableFact]
    public async Task Json_gzip_and_the_parts_of_a_bids_data_set_are_sorted_and_described()
    {
        using var files = new TempFolder();
        var ratings = string.Join('\n', Enumerable.Range(0, 30).Select(i => i % 7));
        var targets = Pack("targets.csv.gz", "stimulus,time,rating\n" + string.Concat(Enumerable.Range(0, 30).Select(i => $"sad,{i},{i % 5}\n")));
        var sidecar = files.Write("set/task-sad_stim.json", """{"SamplingFrequency": 1, "StartTime": 0, "Columns": ["Fear"]}""");
        var people = files.Write("set/participants.tsv", "participant_id\tage\nsub-1\t20\nsub-2\t30");
        var recording = Pack("set/sub-1/beh/sub-1_task-sad_stim.tsv.gz", ratings);
        Pack("set/sub-2/beh/sub-2_task-sad_stim.tsv.gz", ratings);
        var samples = string.Join(',', Enumerable.Range(0, 30).Select(i => $"[{i},{i % 4}]"));
        var trials = files.Write("export.json", $$"""[{"subject": "p1", "stimulus": "sad", "time_elapsed": 9, "response": 1, "ratings": [{{samples}}]}]""");
        var page = await Open();

        await page.Drop(files["set"]);
        await Expect("2 perceivers", "BIDS", targets);
        await Expect("1 perceiver", "BIDS", recording, sidecar, targets);
        await Expect("2 perceivers", "BIDS", files["set/sub-1"], files["set/sub-2"], people, sidecar, targets);
        await Expect("1 perceiver", "one row a trial", trials, targets);
        Assert.Equal(["perceiver", "stimulus", "", "", "", "time", "rating"], await page.Values("#previews select[id^=role-perceivers]"));
        await page.AssertSound();

        string Pack(string name, string text)
        {
            using var writer = new StreamWriter(new GZipStream(File.Create(files.Write(name, "")), CompressionLevel.Fastest));
            writer.Write(text);
            return files[name];
        }

        async Task Expect(string count, string layout, params string[] paths)
        {
            var before = await page.Values("#flag--targets");
            await page.Drop(paths);
            await page.Tab.WaitForFunctionAsync("before => document.getElementById('flag--targets').value !== before", before[0]);
            await page.Checked("ready");
            Assert.Contains(count, await page.Text("#status"));
            Assert.Contains(layout, await page.Text("#previews"));
        }
    }

    [SkippableFact]
    public async Task The_ratings_can_be_saved_as_they_were_read()
    {
        var page = await Open();
        await page.Drop(TestData.Fixture("layouts/row-each"));
        await page.Checked("ready");

        await page.Press("#tidy");
        await page.Tab.WaitForFunctionAsync("() => byId('tidy-files').textContent.startsWith('Saved')");

        var saved = Path.Join("tidy-1", "perceivers.csv");
        Assert.Contains(saved, await page.Text("#tidy-files"));
        Assert.Equal(348, CsvRow.ReadAll(Path.Combine(program.Folder, saved)).Count);
        await page.AssertSound();
    }

    [SkippableFact]
    public async Task A_drop_inherits_neither_the_demos_files_nor_its_flags()
    {
        var page = await Open();
        await page.Press("#demo");
        await page.Checked("ready");
        await page.Enter("--skip", "2");
        await page.Checked("ready");

        await page.Drop(TestData.Fixture("layouts/long/perceivers.csv"));
        await page.Tab.WaitForFunctionAsync("() => !byId('flag--perceivers').value.includes('synthetic')");

        Assert.Equal(["", "", "", ""], await page.Values("#flag--targets, #flag--covariates, #flag--stimuli, #flag--skip"));
    }

    [SkippableTheory]
    [InlineData("ratings/", "")]
    [InlineData("ratings/", "ratings/")]
    [InlineData("", "")]
    public async Task Any_dropped_table_can_be_chosen_as_the_traits_and_is_then_no_rating(string ratingsFolder, string traitsFolder)
    {
        using var files = new TempFolder();
        string Rows(string names, int period) => string.Concat(Enumerable.Range(0, 30).Select(i => $"{names},{i},{i % period}\n"));
        files.Write("study/Targets stacked.csv", "stimulus,time,rating\n" + Rows("sad", 5));
        files.Write($"study/{traitsFolder}SPSS export.csv", "ID,Age\nP1,20\nP2,30\nP3,25\n");
        foreach (var p in new[] { 1, 2, 3 })
        {
            files.Write($"study/{ratingsFolder}P{p}.csv", "perceiver,stimulus,time,rating\n" + Rows($"P{p},sad", 5 + p));
        }

        var page = await Open();
        await page.Drop(files["study"]);
        await page.Shows("#reading:not([hidden])[aria-busy=false]");
        Assert.Equal(ratingsFolder != traitsFolder, (await page.Text("#unused")).Contains("SPSS export.csv"));

        var drop = (await page.Values("#flag--targets"))[0].Split('/')[0];
        var offered = (await page.Values("#flag--covariates option")).Where(path => path.StartsWith($"{drop}/")).ToList();
        var traits = Assert.Single(offered, path => path.EndsWith("SPSS export.csv"));

        // A rating that is chosen by mistake must not stay left out.
        await page.Tab.SelectAsync("#flag--covariates", Assert.Single(offered, path => path.EndsWith("P2.csv")));
        await page.Tab.WaitForFunctionAsync("drop => !byId('flag--perceivers').value.startsWith(`${drop}/`)", drop);
        await page.Tab.SelectAsync("#flag--covariates", traits);
        await page.Tab.WaitForFunctionAsync("() => bar.dataset.state === 'ready' && previews.textContent.includes('and 2 more files')");

        var perceivers = (await page.Values("#flag--perceivers"))[0];
        Assert.Equal(3, Directory.GetFiles(Path.Combine(program.Folder, perceivers)).Length);
        Assert.Contains(traits, await page.Text("#commands pre"));
        Assert.Equal("", await page.Text("#unused"));
        await page.AssertSound();
    }

    [SkippableFact]
    public async Task A_warning_about_the_traits_has_a_button()
    {
        using var files = new TempFolder();
        var page = await Open();
        await page.Drop(TestData.Fixture("layouts/long/targets.csv"), TestData.Fixture("layouts/long/perceivers.csv"),
            files.Write("traits.csv", "id,age\np01,20\np02,-99\np03,25"));
        await page.Checked("ready");

        await page.Press(FirstRemedy);

        Assert.Equal(["-99"], await page.Values("#flag--missing"));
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
        await using var report = await chromium.OpenReport(await Run(page));
        Assert.Contains("their partner’s", await report.Text("#subtitle"));
    }

    [SkippableFact]
    public async Task Unused_recordings_are_named_in_one_line_and_a_button_reads_them()
    {
        var page = await Open();
        await page.Drop(TestData.Fixture("faults/bids/luminance"), TestData.Fixture("faults/bids/t.csv"));
        await page.Checked("ready");
        Assert.Matches(@"4 recordings \(it is of the kind 'recording-dial_physio'\): .* and 1 other\.", await page.Text("#findings"));

        await page.Press(FirstRemedy);
        await page.Checked("ready");

        Assert.Equal(["dial"], await page.Values("#flag--recording"));
        Assert.Contains("4 recordings (it is of the kind 'stim')", await page.Text("#findings"));
        await page.AssertSound();
    }

    [SkippableFact]
    public async Task A_run_outlives_its_tab_and_can_be_stopped_and_resumed()
    {
        var page = await Open();
        await using (var first = await OpenPage.Open(page.Tab.Browser, program.Address))
        {
            await first.Press("#demo");
            await first.Checked("ready");
            await first.Tab.ClickAsync("#flag--timing");
            await first.Enter("--nu", "1:12");
            await first.Enter("--methods", "smooth");
            await first.Tab.SelectAsync("#flag--surrogates", "99");
            await first.Press("#start");
            await first.Shows("#run[data-state=running]");
        }

        await page.Tab.ReloadAsync();
        await page.Shows("#run[data-state=running] #means td");
        await page.Press("#stop");
        await page.Shows("#run[data-state=stopped]");
        var done = await page.Tab.EvaluateExpressionAsync<double>("progress.value");
        Assert.True(done > 0);

        File.AppendAllText(Path.Combine(await page.Text("#run-path"), "run.log"), "mine\n");
        await page.Press("#resume");
        await page.Tab.WaitForFunctionAsync("done => progress.value > done", done);
        Assert.Contains("kept as run.kept-1.log", await page.Text("#run-warnings"));
        await page.Press("#stop");
        await page.Shows("#run[data-state=stopped]");

        Assert.Contains($"Resuming with {done:N0} of", File.ReadAllText(Path.Combine(await page.Text("#run-path"), "run.log")));
        await page.Tab.WaitForFunctionAsync("() => runs.querySelector('tbody tr').textContent.includes('stopped')");
        await page.AssertSound();
    }

    [SkippableFact]
    public async Task The_token_is_in_no_cookie_and_leaves_the_address()
    {
        var page = await Open();

        Assert.Empty(await page.Tab.GetCookiesAsync());
        Assert.Equal("/", new Uri(page.Tab.Url).PathAndQuery);
    }

    [SkippableFact]
    public async Task A_page_that_never_had_the_token_asks_for_it()
    {
        await using var tab = await (await chromium.Browser()).NewPageAsync();
        await tab.Client.SendAsync("Network.setBlockedURLs", new { urls = (string[])["*/plotly.js"] });

        await tab.GoToAsync($"http://localhost:{program.Address.Port}/");

        var message = await tab.WaitForSelectorAsync("main > p:only-child");
        Assert.StartsWith("Open the whole address", await message.EvaluateFunctionAsync<string>("message => message.textContent"));
    }

    [SkippableFact]
    public async Task No_control_leaves_the_pointer_when_a_check_returns()
    {
        var page = await Open();
        await page.Drop(TestData.Fixture("layouts/long"));
        await page.Checked("ready");

        // Each is tried at an end of the page, beyond which no scrolling could make up for what comes and goes.
        foreach (var (control, scroll) in new[] { ("#start", 1e6), ("#flag--timing", 1e6), ("#role-perceivers-1", 0) })
        {
            await Choose("--nu", "soon", "problem");
            await page.Tab.EvaluateExpressionAsync($"scrollTo(0, {scroll})");
            await page.Tab.HoverAsync(control);
            var place = await PlaceOf(control);

            await Choose("--nu", "", "ready");
            Assert.Equal(place, await PlaceOf(control), (one, other) => Math.Abs(one - other) < 1);
            await Choose("--nu", "soon", "problem");
            Assert.Equal(place, await PlaceOf(control), (one, other) => Math.Abs(one - other) < 1);
        }

        // Pressing a button ends the typing, and so starts a check, whose answer comes before the button is let go.
        await Choose("--nu", "", "ready");
        await Choose("--grid", "50", "ready");
        await page.Tab.TypeAsync("#flag--nu", "3");
        await page.Tab.HoverAsync("#in-use button");
        var answer = page.Tab.WaitForResponseAsync(response => response.Url.EndsWith("/check", StringComparison.Ordinal));
        await page.Tab.Mouse.DownAsync();
        await (await answer).TextAsync();
        await page.Tab.Mouse.UpAsync();
        await page.Checked("ready");
        Assert.Equal(["3", ""], await page.Values("#flag--nu, #flag--grid"));

        async Task Choose(string flag, string value, string outcome)
        {
            await page.Tab.EvaluateFunctionAsync(
                "(id, value) => Object.assign(window[id], { value }).dispatchEvent(new Event('change'))", $"flag{flag}", value);
            await page.Checked(outcome);
        }

        Task<double[]> PlaceOf(string control) => page.Tab.EvaluateFunctionAsync<double[]>(
            "control => ['x', 'y'].map(axis => document.querySelector(control).getBoundingClientRect()[axis])", control);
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

    private async Task<OpenPage> Open() => await shared.Open(await chromium.Browser(), program.Address);
}
