using System.Collections.Concurrent;
using System.Text.Json;
using PuppeteerSharp;

namespace Empalign.Cli.Tests.Html;

/// <summary>A report.html in the browser, beside the tables of its run.</summary>
internal sealed class ReportPage(IPage tab, string folder) : IAsyncDisposable
{
    private readonly ConcurrentQueue<string> _faults = [];

    // The same address again would be a reload, which keeps what an earlier test chose.
    private readonly string _address = $"{new Uri(Path.Combine(folder, "report.html")).AbsoluteUri}?{Guid.NewGuid():N}";

    public IPage Tab => tab;

    public long Bytes => new FileInfo(Path.Combine(folder, "report.html")).Length;

    public static async Task<ReportPage> Open(IPage tab, string folder)
    {
        var page = new ReportPage(tab, folder);
        await tab.BringToFrontAsync();
        page.Tab.DefaultTimeout = (int)Eventually.Limit.TotalMilliseconds;
        await page.Tab.SetViewportAsync(Chromium.Window);
        page.Tab.Console += page.NoteLog;
        page.Tab.PageError += page.NoteError;
        page.Tab.Request += page.NoteRequest;

        // Chromium gives a tab that it takes for hidden no frames, and with none a figure never learns that it is in view.
        await page.Tab.Client.SendAsync("Emulation.setFocusEmulationEnabled", new Dictionary<string, bool> { ["enabled"] = true });
        await page.Tab.GoToAsync(page._address);
        return page;
    }

    public List<CsvRow> Table(string name) => CsvRow.ReadAll(Path.Combine(folder, name + ".csv"));

    public Task<string> Text(string selector) => tab.EvaluateFunctionAsync<string>("selector => document.querySelector(selector).textContent", selector);

    public Task<string[]> Texts(string selector) =>
        tab.EvaluateFunctionAsync<string[]>("selector => [...document.querySelectorAll(selector)].map(found => found.textContent)", selector);

    /// <summary>Picks an option by its text, less any remark in brackets.</summary>
    public async Task Choose(string owner, string list, string option)
    {
        var selector = $"#{owner} select[name='{list}']";
        var index = Array.FindIndex(await Texts(selector + " option"), text => text == option || text.StartsWith(option + " (", StringComparison.Ordinal));
        Assert.True(index >= 0, $"{list} does not offer {option}.");
        await tab.SelectAsync(selector, $"{index}");
    }

    /// <summary>Scrolls to a figure, and waits until it is drawn as the lists now stand.</summary>
    public async Task Show(string figure)
    {
        // A figure is drawn only while it is in view, so each look scrolls to it again.
        const string IsDrawn = """
            id => {
              const plot = document.querySelector(`#${id} .plot`);
              plot.scrollIntoView({ block: 'center' });
              return plot.getAttribute('aria-busy') === 'false';
            }
            """;
        try
        {
            await tab.WaitForFunctionAsync(IsDrawn, new WaitForFunctionOptions { PollingInterval = 20 }, figure);
        }
        catch (WaitTaskTimeoutException)
        {
            Assert.Fail($"#{figure} was never drawn: {await StateOf(figure)}\n{string.Join('\n', _faults)}");
        }
    }

    /// <summary>What plotly.js has been given to draw in one panel of a figure, counting panels from 1.</summary>
    public async Task<List<JsonElement>> Traces(string figure, int panel = 1)
    {
        await Show(figure);
        var json = await tab.EvaluateFunctionAsync<string>("id => JSON.stringify(document.querySelector(`#${id} .plot`).data)", figure);
        return [.. JsonDocument.Parse(json).RootElement.EnumerateArray()
            .Where(trace => (trace.TryGetProperty("xaxis", out var axis) ? axis.GetString() : "x") == (panel == 1 ? "x" : $"x{panel}"))];
    }

    public async Task<(double[] X, double[] Y)> Trace(string figure, string name, int panel = 1)
    {
        var trace = (await Traces(figure, panel)).Single(trace => trace.TryGetProperty("name", out var its) && its.GetString() == name);
        return (Numbers(trace, "x"), Numbers(trace, "y"));
    }

    public static double[] Numbers(JsonElement trace, string property) => trace.GetProperty(property).Deserialize<double[]>();

    public async Task ShowEveryFigure()
    {
        foreach (var figure in await tab.EvaluateExpressionAsync<string[]>("[...document.querySelectorAll('figure')].map(figure => figure.id)"))
        {
            await Show(figure);
        }
    }

    /// <summary>Nothing was logged, thrown or fetched, no stray value shows, and nothing is wider than the window.</summary>
    public async Task AssertSound()
    {
        Assert.DoesNotMatch(@"\b(NaN|undefined|null|Infinity)\b", await tab.EvaluateExpressionAsync<string>("document.body.innerText"));
        Assert.True(await tab.EvaluateExpressionAsync<bool>("document.documentElement.scrollWidth <= innerWidth"), "The page scrolls sideways.");
        Assert.Empty(_faults);
    }

    public ValueTask DisposeAsync()
    {
        tab.Console -= NoteLog;
        tab.PageError -= NoteError;
        tab.Request -= NoteRequest;
        return ValueTask.CompletedTask;
    }

    private void NoteLog(object sender, ConsoleEventArgs logged) => _faults.Enqueue($"console: {logged.Message.Text}");

    private void NoteError(object sender, PageErrorEventArgs error) => _faults.Enqueue($"error: {error.Message}");

    private void NoteRequest(object sender, RequestEventArgs sent)
    {
        if (sent.Request.Url != _address && !sent.Request.Url.StartsWith("data:", StringComparison.Ordinal))
        {
            _faults.Enqueue($"request: {sent.Request.Url}");
        }
    }

    // It tells a browser that has stopped from a figure that was never begun, and from one that was begun and never finished.
    private Task<string> StateOf(string figure) => tab.EvaluateFunctionAsync<string>(
        """
        async id => {
          const plot = document.querySelector(`#${id} .plot`);
          const seen = new Promise(resolve => new IntersectionObserver(entries => resolve(entries[0].isIntersecting)).observe(plot));
          const silence = new Promise(resolve => setTimeout(resolve, 10000, 'the browser draws no frames'));
          return JSON.stringify({ inView: await Promise.race([seen, silence]), top: plot.getBoundingClientRect().top, begun: 'data' in plot });
        }
        """,
        figure);
}
