using System.IO.Compression;
using Empalign.Cli.Tests;
using Empalign.Cli.Tests.Html;

namespace Empalign.Web.Tests.Page;

/// <summary>How dropped files are sorted, shown and mended.</summary>
[Collection(nameof(OpenProgram))]
[Trait("Speed", "Slow")]
public sealed class DropTests(Chromium chromium, OpenProgram program, SharedTab shared) : PageTest(chromium, program, shared)
{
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
        Assert.Equal(348, CsvRow.ReadAll(Path.Combine(Program.Folder, saved)).Count);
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
        Assert.Equal(3, Directory.GetFiles(Path.Combine(Program.Folder, perceivers)).Length);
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
}
