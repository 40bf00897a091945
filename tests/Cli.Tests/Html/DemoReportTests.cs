using System.Text.Json;
using MathNet.Numerics.Statistics;
using PuppeteerSharp;

namespace Empalign.Cli.Tests.Html;

[Collection(nameof(Chromium))]
[Trait("Speed", "Slow")]
public sealed class DemoReportTests(Chromium chromium)
{
    [SkippableFact]
    public async Task The_demos_explorer_plots_what_alignments_csv_holds_with_no_error_and_no_request()
    {
        await using var page = await chromium.OpenDemo();
        var alignments = page.Table("alignments").ToDictionary(row => row.Key("perceiver", "stimulus", "method", "nu"));

        Assert.InRange(page.Bytes, 0, 10_000_000);
        Assert.Equal("484 of 484 pairs analysed", await page.Text("#analysed"));
        Assert.Empty(await page.Texts("#mixed svg"));
        Assert.Contains("not a measure of lateness", Assert.Single(await page.Texts("#phase figcaption")), StringComparison.Ordinal);

        await page.Choose("curves", "Stimulus", "low_negative");
        await page.Choose("curves", "Perceiver", "p076");
        await page.Tab.ClickAsync("#curves .steps button:last-child");
        await page.Choose("curves", "Lag limit ν", "6 s");
        Assert.Equal(121, (await page.Texts("#curves [name=Perceiver] option")).Length);
        var settings = new[] { ("Fixed delay", "fixed|6"), ("Unpenalized", "unpenalized|"), ("Smooth", "smooth|6"), ("Penalized", "penalized|6") };
        foreach (var (label, setting) in settings)
        {
            await page.Choose("curves", "Method", label);
            var row = alignments[$"p077|low_negative|{setting}"];
            var (target, lag) = ((await page.Trace("curves", "Target")).Y, (await page.Trace("curves", "Lag", panel: 2)).Y);
            Assert.Equal(row.Number("r"), Correlation.Pearson(target, (await page.Trace("curves", "Aligned")).Y), 1e-4);
            Assert.Equal(alignments["p077|low_negative|none|"].Number("r"), Correlation.Pearson(target, (await page.Trace("curves", "Perceiver")).Y), 1e-4);
            Assert.Equal(row.Number("mean_lag"), lag.Average(), 1e-8);
            Assert.Equal(row.Number("max_abs_lag"), lag.Max(Math.Abs), 1e-8);
            Assert.Contains($"Aligned r{row.Number("r"):F3}", await page.Text("#readout"), StringComparison.Ordinal);
        }

        await page.ShowEveryFigure();
        await page.AssertSound();

        const string IsRedrawnNarrow = """
            () => {
              document.querySelector('#mixed-correlations .plot').scrollIntoView();
              return document.querySelector('#mixed-correlations svg').clientWidth < 360;
            }
            """;
        await page.Tab.SetViewportAsync(new ViewPortOptions { Width = 360, Height = 740 });
        await page.Tab.WaitForFunctionAsync(IsRedrawnNarrow);
        await page.ShowEveryFigure();
        await page.AssertSound();
    }

    [SkippableFact]
    public async Task Every_figure_plots_its_tables_values_at_the_chosen_nu()
    {
        using var folder = new TempFolder();
        await using var page = await chromium.Open(
            folder, ["demo", "--perceiver-count", "9", "--surrogates", "5", "--methods", "none,fixed,unpenalized,l2,penalized,smooth"]);
        await page.Choose("toolbar", "Lag limit ν", "10 s");
        List<CsvRow> Rows(string table, string columns, string key) => page.Table(table).FindAll(row => row.Key(columns.Split(',')) == key);
        double Cell(string table, string columns, string key, string column) => Rows(table, columns, key).Single().Number(column);
        static void Close(IEnumerable<double> expected, IEnumerable<double> actual) => Assert.Equal(expected, actual, (a, b) => Math.Abs(a - b) < 1e-4);

        // The second stimulus is high_positive, and the second group is positive.
        const string Setting = "stimulus,method,nu", Penalized = "high_positive|penalized|10";
        IEnumerable<double> MeanZ(string setting) => Rows("summary", "method,nu,measure", $"{setting}|fisher_z").Select(row => row.Number("mean"));
        Close(MeanZ("penalized|10").Select(Math.Tanh), (await page.Trace("accuracy", "After (Penalized, ν = 10 s)")).X);
        Close(MeanZ("none|").Select(Math.Tanh), (await page.Trace("accuracy", "Before alignment")).X);
        foreach (var (label, setting) in new[] { ("Penalized", "penalized|10"), ("Unaligned", "none|") })
        {
            var chance = MeanZ(setting).Zip(Rows("chance", "method,nu", setting), (z, row) => Math.Tanh(z - row.Number("mean_excess_z")));
            Close(chance, (await page.Trace("accuracy", $"Chance level ({label})")).X);
        }

        var scatter = await page.Trace("scatter", "Penalized, ν = 10 s", panel: 2);
        Close(Rows("alignments", Setting, "high_positive|none|").Select(row => row.Number("r")), scatter.X);
        Close(Rows("alignments", Setting, Penalized).Select(row => row.Number("r")), scatter.Y);

        var box = (await page.Traces("phase", panel: 2)).Single(trace => trace.TryGetProperty("q3", out _) && ReportPage.Numbers(trace, "y")[0] == 3);
        Close([Cell("summary", Setting + ",measure", Penalized + "|phase_distance", "q3")], ReportPage.Numbers(box, "q3"));

        var difference = Rows("comparisons", Setting + ",measure", "high_positive|none|10|r").Single();
        var interval = (await page.Traces("differences", panel: 2)).Single(trace => trace.GetProperty("name").GetString() == "Unaligned");
        Close([difference.Number("difference")], ReportPage.Numbers(interval, "x"));
        Close([difference.Number("ci_high") - difference.Number("difference")], ReportPage.Numbers(interval.GetProperty("error_x"), "array"));

        Close(
            [Cell("method_correlations", "stimulus,nu,measure,method_a,method_b", "high_positive|10|r|fixed|penalized", "correlation")],
            [(await page.Traces("correlations", panel: 2))[0].GetProperty("z")[3][1].GetDouble()]);
        Close(Rows("sensitivity", "stimulus,method", "high_positive|smooth").Select(row => row.Number("mean_r")),
            (await page.Trace("sweep", "Smooth", panel: 2)).Y);
        Close([Cell("sensitivity", Setting, Penalized, "mean_lag")], [(await page.Trace("group-lag", "Penalized, ν = 10 s", panel: 2)).Y.Average()]);
        Close([Cell("associations", Setting + ",outcome", Penalized + "|fisher_z", "slope")], (await page.Trace("slopes", "Penalized", panel: 2)).X);

        await page.Choose("mixed-scatter", "Measure", "Noise σ");
        Close(Rows("mixed_models", "group,method,nu", "positive|penalized|10").Select(row => row.Number("sigma")),
            (await page.Trace("mixed-scatter", "Penalized, ν = 10 s", panel: 2)).Y);
        Close([Cell("mixed_comparisons", "group,nu,measure,method", "positive|10|beta1|smooth", "difference")],
            (await page.Trace("mixed-differences", "Smooth", panel: 2)).X);
        await page.ShowEveryFigure();
        await page.AssertSound();
    }

    [SkippableTheory]
    [InlineData("1", "eta=8", 1)]
    [InlineData("2", "eta=4", 5)]
    [InlineData("3", "low", 0)]
    public async Task A_simulations_figures_plot_simulation_csv(string design, string condition, int point)
    {
        using var folder = new TempFolder();
        await using var page = await chromium.Open(folder, ["simulate", "--design", design, "--perceiver-count", "2"]);
        await page.Choose("toolbar", "Target", "low_negative");

        var row = page.Table("simulation").Single(row => row.Key("condition", "stimulus", "method") == $"{condition}|low_negative|penalized");
        var (distance, bias) = (await page.Trace("distance", "Penalized"), await page.Trace("bias", "Penalized"));
        var index = Array.IndexOf(distance.X, distance.X.Order().ElementAt(point));
        Assert.Equal(row.Number("d_a"), distance.Y[index], 1e-3);
        Assert.Equal(row.Number("bias"), bias.Y[index], 1e-5);
        await page.ShowEveryFigure();
        await page.AssertSound();
    }

    [SkippableFact]
    public async Task Design_4s_figures_plot_simulation_csv()
    {
        using var folder = new TempFolder();
        await using var page = await chromium.Open(folder, ["simulate", "--design", "4", "--perceiver-count", "3", "--methods", "none,penalized,bayes"]);
        CsvRow Pooled(string condition) => page.Table("simulation").Single(row => row.Key("condition", "stimulus", "method") == $"{condition}||bayes");

        Assert.Contains($"Bayesian, with an error of {Pooled("steady").Number("lag_curve_rmse"):F1} s", await page.Text("#finding"));
        Assert.Equal(Pooled("drifting").Number("lag_curve_rmse"), (await page.Trace("lag-errors", "Bayesian", panel: 2)).X.Single(), 1e-4);
        Assert.Equal(Pooled("unrelated").Number("r_gain"), (await page.Trace("gains", "Bayesian", panel: 4)).X.Single(), 1e-4);
        Assert.Equal($"{Pooled("steady").Number("band_coverage"):0%}", await page.Text("#coverage-table td:nth-child(2)"));
        await page.ShowEveryFigure();
        await page.AssertSound();
    }

    [SkippableFact]
    public async Task The_pages_policy_refuses_even_a_file_beside_it()
    {
        using var folder = new TempFolder();
        await using var page = await chromium.Open(folder, ["demo", "--perceiver-count", "1", "--methods", "none"]);
        folder.Write("out/beside.js", "");

        var outcome = await page.Tab.EvaluateExpressionAsync<JsonElement>("""
            new Promise(resolve => {
              addEventListener("securitypolicyviolation", violation => resolve(violation.originalPolicy));
              document.head.append(Object.assign(document.createElement("script"), { src: "beside.js", onload: () => resolve("loaded") }));
            })
            """);

        Assert.StartsWith("default-src 'none'", outcome.GetString(), StringComparison.Ordinal);
    }

    [Fact]
    public async Task The_same_run_gives_the_same_bytes_in_any_folder_on_any_threads()
    {
        using var folder = new TempFolder();

        // With one perceiver the covariate is constant, and that warning names a file inside the output folder.
        await InProcess.Expect(0, "demo", "--perceiver-count", "1", "--threads", "1", "--out", folder["one"]);
        await InProcess.Expect(0, "demo", "--perceiver-count", "1", "--threads", "2", "--out", folder["two"]);
        await InProcess.Expect(0, "report", folder["two"]);

        Assert.Equal(File.ReadAllBytes(folder["one/report.html"]), File.ReadAllBytes(folder["two/report.html"]));
    }
}
