using PuppeteerSharp;

namespace Empalign.Cli.Tests.Html;

/// <summary>One headless Chromium for all the report's tests, and one run of the demo, each started when the first test needs it.</summary>
[CollectionDefinition(nameof(Chromium))]
public sealed class Chromium : IAsyncLifetime, ICollectionFixture<Chromium>
{
    private static readonly string[] Names = ["chromium", "chromium-browser", "google-chrome"];

    private IBrowser _browser;
    private IPage _reportTab;
    private Task<(string Output, string Errors)> _demo;

    internal static ViewPortOptions Window { get; } = new() { Width = 1366, Height = 768 };

    internal TempFolder DemoFolder { get; } = new();

    /// <summary>Runs the program into the folder's "out", and opens its report. Skips the test where there is no browser.</summary>
    internal async Task<ReportPage> Open(TempFolder folder, string[] arguments, int exitCode = 0)
    {
        await Browser();
        await InProcess.Expect(exitCode, [.. arguments, "--out", folder["out"]]);
        return await OpenReport(folder["out"]);
    }

    /// <summary>Opens the demo's report. Its folder is shared, so leave it as it is.</summary>
    internal async Task<ReportPage> OpenDemo()
    {
        await Browser();
        await RunDemo();
        return await OpenReport(DemoFolder.Root);
    }

    /// <summary>All reports share one tab, which shows nothing else, since a new tab would compile plotly.js again.</summary>
    internal async Task<ReportPage> OpenReport(string results)
    {
        _reportTab ??= await (await Browser()).NewPageAsync();
        return await ReportPage.Open(_reportTab, results);
    }

    /// <summary>What the one run of the demo printed. It needs no browser.</summary>
    internal Task<(string Output, string Errors)> RunDemo() => _demo ??= InProcess.Expect(0, "demo", "--model", "training", "--out", DemoFolder.Root);

    public Task InitializeAsync() => Task.CompletedTask;

    public async Task DisposeAsync()
    {
        if (_browser is not null)
        {
            await _browser.DisposeAsync();
        }

        DemoFolder.Dispose();
    }

    /// <summary>Skips the test where there is no browser.</summary>
    internal async Task<IBrowser> Browser()
    {
        var program = (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator)
            .SelectMany(directory => Names.Select(name => Path.Combine(directory, name))).FirstOrDefault(File.Exists);
        Skip.If(program is null, "Needs chromium on PATH.");
        return _browser ??= await Puppeteer.LaunchAsync(new LaunchOptions
        {
            ExecutablePath = program,
            Timeout = (int)Eventually.Limit.TotalMilliseconds,
            DefaultViewport = Window,

            // Chromium will not start as root with its sandbox on.
            Args =
            [
                "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking", "--disable-component-update", "--disable-sync",

                // No test runs a script long enough to repay its optimisation, or needs the window's own pages.
                "--js-flags=--no-opt --no-maglev --single-threaded",
                "--disable-features=SpareRendererForSitePerProcess,WebUIOmniboxPopup,WebUIOmniboxAimPopup,PreloadTopChromeWebUI,InitialWebUI,WebUIReloadButton",
                .. Environment.IsPrivilegedProcess ? ["--no-sandbox"] : Array.Empty<string>(),
            ],
        });
    }
}
