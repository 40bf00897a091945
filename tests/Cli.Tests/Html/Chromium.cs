using PuppeteerSharp;

namespace Empalign.Cli.Tests.Html;

/// <summary>One headless Chromium for a class of tests, started when the first of them needs it.</summary>
public sealed class Chromium : IAsyncLifetime
{
    private static readonly string[] Names = ["chromium", "chromium-browser", "google-chrome"];

    private IBrowser _browser;

    /// <summary>Runs the program into the folder's "out", and opens its report. Skips the test where there is no browser.</summary>
    internal async Task<ReportPage> Open(TempFolder folder, string[] arguments, int exitCode = 0)
    {
        var browser = await Browser();
        await EmpalignProcess.Expect(exitCode, [.. arguments, "--out", folder["out"]]);
        return await ReportPage.Open(browser, folder["out"]);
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
            DefaultViewport = new ViewPortOptions { Width = 1366, Height = 768 },

            // Chromium will not start as root with its sandbox on.
            Args =
            [
                "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking", "--disable-component-update", "--disable-sync",
                .. Environment.IsPrivilegedProcess ? ["--no-sandbox"] : Array.Empty<string>(),
            ],
        });
    }

    public Task InitializeAsync() => Task.CompletedTask;

    public async Task DisposeAsync()
    {
        if (_browser is not null)
        {
            await _browser.DisposeAsync();
        }
    }
}
