using System.Xml.Linq;
using Empalign.Analysis.Studies;

namespace Empalign.Cli.Tests.Html;

[Collection(nameof(Chromium))]
[Trait("Speed", "Slow")]
public sealed class OddReportTests(Chromium chromium)
{
    private static readonly string[] Names = ["<b>007</b>", "</script>", "<!--", "%{x}", "__proto__", "007", "2024-01-02", "R&D;", "a<br>b"];

    [SkippableFact]
    public async Task Names_stay_text_in_the_page_its_plots_and_their_downloads()
    {
        using var folder = new TempFolder();
        var covariates = folder.Write(
            "covariates.csv", "perceiver,<i>%{y}</i>,arm\n" + string.Concat(Names.Select((name, i) => $"{name},{i},{Names[i % 2]}\n")));
        var groups = folder.Write("stimuli.csv", "stimulus,group\n" + string.Concat(Names.Select((name, i) => $"{name},{Names[i % 2]}\n")));
        var random = new Random(1);
        var study = Study(folder, Names, Names, (p, time) => Math.Sin((time - p) / 5) + (0.2 * random.NextDouble()));
        await using var page = await chromium.Open(folder, [.. study, "--covariates", covariates, "--stimuli", groups, "--model", "arm"]);
        await page.ShowEveryFigure();
        async Task<IEnumerable<string>> Shown(string selector) => (await page.Texts(selector)).Select(WithoutJoiners);

        Assert.Equivalent(Names, await page.Texts("#curves [name=Stimulus] option"), strict: true);
        Assert.Equivalent(Names, await page.Texts("#means td:first-child"), strict: true);
        Assert.Equivalent(Names, await page.Texts("#perceiver-table td:first-child"), strict: true);
        Assert.Equivalent(Names[..2], await Shown("#model-means .ytick text"), strict: true);
        Assert.Contains("for <b>007</b>", await page.Text("#model-lead"), StringComparison.Ordinal);
        Assert.Equivalent(Names, await Shown("#accuracy .ytick text"), strict: true);
        Assert.Subset((await Shown("#phase .annotation-text")).ToHashSet(), Names.ToHashSet());
        Assert.Subset((await Shown("#mixed-boxes .annotation-text")).ToHashSet(), Names[..2].ToHashSet());
        Assert.Contains("Accuracy (Fisher z) per unit of <i>%{y}</i>", await Shown("#slopes .annotation-text"));
        Assert.Contains("regressed on <i>%{y}</i>", await page.Text("#paragraph"), StringComparison.Ordinal);

        List<string> hovered = [];
        await page.Show("scatter");
        for (var point = 0; point < Names.Length; point++)
        {
            await page.Tab.EvaluateFunctionAsync(
                "point => { const plot = document.querySelector('#scatter .plot'); Plotly.Fx.unhover(plot); "
                    + "Plotly.Fx.hover(plot, [{ curveNumber: 1, pointNumber: point }]); }",
                point);
            await page.Tab.WaitForSelectorAsync("#scatter .hovertext");
            hovered.Add((await Shown("#scatter .hovertext .line")).First());
        }

        Assert.Equivalent(Names, hovered, strict: true);

        await page.Choose("curves", "Stimulus", "</script>");
        await page.Choose("curves", "Perceiver", "<b>007</b>");
        await page.Show("curves");
        Assert.StartsWith("<b>007</b> on </script>", await page.Text("#curves .gtitle"), StringComparison.Ordinal);

        await page.Tab.Client.SendAsync("Page.setDownloadBehavior", new Dictionary<string, string> { ["behavior"] = "allow", ["downloadPath"] = folder.Root });
        await page.Show("accuracy");
        await page.Tab.ClickAsync("#accuracy header button");
        await Eventually.True(() => File.Exists(folder["empalign-accuracy.svg"]));
        var labels = XDocument.Load(folder["empalign-accuracy.svg"]).Descendants().Where(node => node.Name.LocalName == "text")
            .Select(node => WithoutJoiners(node.Value));
        Assert.Subset(labels.ToHashSet(), Names.Append("Mean accuracy (r)").ToHashSet());
        await page.AssertSound();
    }

    [SkippableTheory]
    [InlineData("--perceiver-count 1 --stimulus-count 1 --nu 5", "Accuracy against the lag limit ν. Give several values to --nu")]
    [InlineData("--perceiver-count 3 --methods none", "Timing. Give --timing")]
    [InlineData("--perceiver-count 3 --methods l2,smooth --nu 0,4", "Differences from penalized alignment. Name penalized")]
    [InlineData("--perceiver-count 3 --stimulus-count 100 --methods unpenalized --grid 40", "Accuracy against chance. Give --surrogates")]
    public async Task A_section_with_no_data_gives_way_to_the_flag_that_adds_it(string options, string line)
    {
        using var folder = new TempFolder();
        await using var page = await chromium.Open(folder, ["demo", .. options.Split(' ')]);
        await page.ShowEveryFigure();

        Assert.Contains(await page.Texts("#left-out li"), text => text.StartsWith(line, StringComparison.Ordinal));
        Assert.DoesNotContain(line.Split('.')[0], await page.Texts("h2, h3"));
        await page.AssertSound();
    }

    [SkippableFact]
    public async Task Awkward_raters_are_named_with_their_reasons()
    {
        using var folder = new TempFolder();
        await using var page = await chromium.Open(
            folder, ["run", "--targets", TestData.Fixture("awkward/targets.csv"), "--perceivers", TestData.Fixture("awkward/perceivers.csv")]);

        Assert.Contains(
            "2 because the perceiver rated too little of the stimulushole_of_40s on story; stops_at_80s on story", await page.Texts("#exclusions li"));
        Assert.Contains("there is no target for 'unknown'", await page.Text("#warnings"), StringComparison.Ordinal);
        Assert.Contains(await page.Texts("#perceiver-table .flagged"), row => row.Contains("flat0") && row.Contains("1 of 1 excluded; hardly moved"));
        Assert.Equal("Not measured", await page.Text("#how-late .figure"));
        await page.ShowEveryFigure();
        await page.Choose("curves", "Perceiver", "flat");
        Assert.Empty(await page.Traces("curves"));
        Assert.EndsWith("because the perceiver's rating never changes.", await page.Text("#pair-status"), StringComparison.Ordinal);
        await page.Choose("curves", "Stimulus", "unknown");
        Assert.EndsWith("because the stimulus has no target rating.", await page.Text("#pair-status"), StringComparison.Ordinal);
        await page.AssertSound();
    }

    [SkippableFact]
    public async Task With_everyone_excluded_the_page_says_why_and_draws_nothing()
    {
        using var folder = new TempFolder();
        await using var page = await chromium.Open(folder, Study(folder, ["clip"], ["a", "b"], (_, _) => 4), exitCode: 2);

        Assert.Equal("0 of 2 pairs analysed", await page.Text("#analysed"));
        Assert.Equal(["2 because the perceiver's rating never changesa on clip; b on clip"], await page.Texts("#exclusions li"));
        Assert.Empty(await page.Texts("figure"));
        await page.AssertSound();
    }

    [SkippableFact]
    public async Task A_failed_job_is_named_with_its_reason_and_the_others_are_drawn()
    {
        using var folder = new TempFolder();
        var study = Study(folder, ["clip"], ["a", "b", "tiny"], (p, time) => (p == 2 ? 1e-200 : 1) * Math.Sin((time - p - 1) / 5));
        await using var page = await chromium.Open(folder, [.. study, "--smooth", "none"], exitCode: 3);

        Assert.StartsWith("1 because the computation failedtiny on clip (", await page.Text("#exclusions li"), StringComparison.Ordinal);
        Assert.Equal(1, (await page.Trace("accuracy", "After (Penalized, ν = 8 s)")).X.Single(), 0.05);
        await page.Choose("curves", "Perceiver", "tiny");
        Assert.EndsWith("because the computation failed.", await page.Text("#pair-status"), StringComparison.Ordinal);
        await page.ShowEveryFigure();
        await page.AssertSound();
    }

    [SkippableFact]
    public async Task A_very_long_curve_is_thinned_to_points_of_curves_csv_and_the_page_says_so()
    {
        using var folder = new TempFolder();
        await using var page = await chromium.Open(
            folder, ["demo", "--perceiver-count", "1", "--stimulus-count", "1", "--grid", "60001", "--nu", "0.05", "--methods", "penalized", "--curves"]);

        var ((times, aligned), (_, lag)) = (await page.Trace("curves", "Aligned"), await page.Trace("curves", "Lag", panel: 2));
        var rows = page.Table("curves");
        Assert.Contains($"thinned to {times.Length:N0} of their 60,001 points", await page.Text("#pair-note"), StringComparison.Ordinal);
        Assert.Contains("thinned to at most 1,000", await page.Text("#group-lag .note"), StringComparison.Ordinal);
        Assert.Equal(rows[^1].Number("time"), times[^1], 1e-6);
        for (var i = 0; i < times.Length; i++)
        {
            var row = rows[(int)Math.Round(times[i] / times[^1] * 60_000)];
            Assert.Equal(row.Number("aligned"), aligned[i], 1e-3);
            Assert.Equal(row.Number("lag"), lag[i], 1e-5);
        }

        await page.AssertSound();
    }

    [SkippableFact]
    public async Task A_consensus_target_differs_by_perceiver_and_an_excluded_negative_pair_keeps_its_curves()
    {
        using var folder = new TempFolder();
        var study = Study(folder, ["clip"], ["a", "b", "c", "contrary"], (p, time) => (p == 3 ? -1 : 1) * Math.Sin((time - p) / 5));
        await using var page =
            await chromium.Open(folder, ["run", "--targets", "consensus", .. study[^2..], "--exclude-negative", "--methods", "penalized", "--nu", "3"]);

        foreach (var row in page.Table("alignments"))
        {
            await page.Choose("curves", "Perceiver", row["perceiver"]);
            var r = MathNet.Numerics.Statistics.Correlation.Pearson(
                (await page.Trace("curves", "Mean of others")).Y, (await page.Trace("curves", "Aligned")).Y);
            Assert.Equal(row.Number("r"), r, 1e-4);
        }

        Assert.EndsWith("because the unaligned correlation is negative.", await page.Text("#pair-status"), StringComparison.Ordinal);
        await page.AssertSound();
    }

    [SkippableFact]
    public async Task Where_nobody_follows_the_first_screen_gives_no_lag()
    {
        using var folder = new TempFolder();
        var random = new Random(1);
        await using var page = await chromium.Open(
            folder, [.. Study(folder, ["one", "two"], ["a", "b", "c", "d"], (_, _) => random.Next(9)), "--methods", "none,bayes", "--nu", "8"]);

        Assert.Equal("Cannot tell", await page.Text("#how-late.doubtful .figure"));
        Assert.Contains("cannot be shown to do better than chance", await page.Text("#how-accurate.doubtful"), StringComparison.Ordinal);
        Assert.Empty(await page.Texts("#perceiver-lags"));
        await page.ShowEveryFigure();
        await page.AssertSound();
    }

    [SkippableFact]
    public async Task A_session_has_its_own_row_and_lag_and_the_explorer_draws_its_band()
    {
        using var folder = new TempFolder();
        var study = Study(folder, ["clip"], ["a,1", "a,2", "b,1", "b,2", "c,1"], (p, time) => Math.Sin((time - p) / 5), "perceiver,session");
        await using var page = await chromium.Open(folder, [.. study, "--methods", "bayes", "--nu", "8", "--curves"]);

        Assert.StartsWith("3 perceivers rated 1 stimulus in 2 sessions", await page.Text("#subtitle"), StringComparison.Ordinal);
        Assert.Contains("The mean of 3 perceivers", await page.Text("#how-accurate"), StringComparison.Ordinal);
        Assert.Equal(page.Table("perceiver_timing").Select(row => $"{row.Number("lag"):0.0}"), await page.Texts("#perceiver-table td:nth-child(5)"));

        await page.Tab.ClickAsync("#perceiver-table tbody tr:nth-child(4)");
        var rows = page.Table("curves").FindAll(row => row.Key("perceiver", "session") == "b|2");
        var (times, outline) = await page.Trace("curves", "95% band", panel: 2);
        Assert.Equal(rows.Select(row => row.Number("aligned")), (await page.Trace("curves", "Aligned")).Y, (a, b) => Math.Abs(a - b) < 1e-3);
        Assert.All(Enumerable.Range(0, times.Length), i => Assert.Equal(
            rows.Single(row => Math.Abs(row.Number("time") - times[i]) < 1e-6).Number(2 * i < times.Length ? "lag_high" : "lag_low"), outline[i], 1e-3));
        await page.ShowEveryFigure();
        await page.AssertSound();
    }

    private static string WithoutJoiners(string text) => text.Replace("\u2060", "").Replace("\u200b", "");

    /// <summary>
    /// Writes a study in which <paramref name="rating"/> gives each perceiver's number and time a value, and returns the command that runs it.
    /// </summary>
    private static string[] Study(TempFolder folder, string[] stimuli, string[] perceivers, Func<int, double, double> rating, string who = "perceiver")
    {
        var samples = stimuli.SelectMany(stimulus => Enumerable.Range(0, 60).Select(time => (Stimulus: stimulus, Time: (double)time))).ToList();
        var targets = samples.Select(at => $"{at.Stimulus},{at.Time},{Math.Sin(at.Time / 5)}\n");
        var responses = perceivers.SelectMany((name, p) => samples.Select(at => $"{name},{at.Stimulus},{at.Time},{rating(p, at.Time)}\n"));
        return
        [
            "run", "--targets", folder.Write("targets.csv", "stimulus,time,rating\n" + string.Concat(targets)),
            "--perceivers", folder.Write("perceivers.csv", $"{who},stimulus,time,rating\n" + string.Concat(responses)),
        ];
    }
}
