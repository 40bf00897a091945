using MathNet.Numerics.Statistics;

namespace Empalign.Cli.Tests.Html;

[Collection(nameof(Chromium))]
[Trait("Speed", "Slow")]
public sealed class DemoAnswersTests(Chromium chromium)
{
    [SkippableFact]
    public async Task The_answers_are_those_of_the_tables_at_the_chosen_nu()
    {
        await using var page = await chromium.OpenDemo();
        await page.Choose("toolbar", "Lag limit ν", "10 s");
        List<CsvRow> Rows(string table, string columns, string key) => page.Table(table).FindAll(row => row.Key(columns.Split(',')) == key);
        double Overall(string setting) => Math.Tanh(page.Table("perceiver_scores").Average(row => row.Number($"z_{setting}")));
        static void Close(IEnumerable<double> expected, IEnumerable<double> actual) => Assert.Equal(expected, actual, (a, b) => Math.Abs(a - b) < 1e-4);

        Assert.Equal($"r = {Overall("bayes_10"):F2}", await page.Text("#how-accurate .figure"));
        Assert.Contains($"{Overall("none"):F2} as rated and {Overall("penalized_10"):F2} by the published method", await page.Text("#how-accurate"));

        var lags = Rows("perceiver_timing", "nu", "10");
        var following = lags.Where(row => row["note"] == "" || row["note"].Contains("near the limit"));
        Assert.Equal($"{following.Select(row => row.Number("lag")).Median():F1} s late", await page.Text("#how-late .figure"));
        Close(lags.Where(row => row["note"] == "").Select(row => row.Number("lag")).Order(), (await page.Trace("perceiver-lags", "Lag")).Y);

        const string Fit = "outcome,method,nu", Accuracy = "fisher_z|bayes|10";
        var test = Rows("model_tests", Fit, Accuracy)[0];
        Assert.StartsWith("Accuracy differed by training: r = ", await page.Text("#model-answer p"), StringComparison.Ordinal);
        Assert.Contains($") = {test.Number("f"):F2}, p", await page.Text("#model-answer p"), StringComparison.Ordinal);
        var plotted = (await page.Traces("model-means")).Select(trace => ReportPage.Numbers(trace, "x")[0]).ToList();
        Assert.NotEmpty(plotted);
        Close(Rows("model_means", Fit, Accuracy).TakeLast(plotted.Count).Select(row => Math.Tanh(row.Number("mean"))), plotted);

        Close(Rows("reliability", "method,nu", "penalized|10").Select(row => row.Number("reliability")), (await page.Trace("consistency", "Penalized")).X);
        await page.AssertSound();
    }

    [SkippableFact]
    public async Task A_figure_can_be_waited_for_while_another_tab_is_in_front()
    {
        await using var page = await chromium.OpenDemo();
        await using var other = await (await chromium.Browser()).NewPageAsync();

        Assert.NotEmpty(await page.Traces("consistency"));
    }

    [SkippableFact]
    public async Task The_table_sorts_and_opens_the_explorer_by_keyboard()
    {
        await using var page = await chromium.OpenDemo();
        var slowest = page.Table("perceiver_timing").Where(row => row["nu"] == "8").OrderByDescending(row => row.Number("lag")).ToList();

        await page.Tab.FocusAsync("#perceiver-table th:nth-child(6) button");
        await page.Tab.Keyboard.PressAsync("Enter");
        await page.Tab.Keyboard.PressAsync("Enter");
        Assert.Equal("Lag (s)", await page.Text("#perceiver-table [aria-sort=descending]"));
        Assert.Equal(slowest.Select(row => row["perceiver"]), await page.Texts("#perceiver-table td:first-child"));

        await page.Tab.FocusAsync("#perceiver-table th:last-child button");
        foreach (var key in new[] { "Tab", "ArrowDown", "Enter" })
        {
            await page.Tab.Keyboard.PressAsync(key);
        }

        await page.Show("curves");
        Assert.StartsWith($"{slowest[1]["perceiver"]} on ", await page.Text("#curves .gtitle"), StringComparison.Ordinal);
        Assert.Equal("Perceiver", await page.Tab.EvaluateExpressionAsync<string>("document.activeElement.name"));
        await page.AssertSound();
    }
}
