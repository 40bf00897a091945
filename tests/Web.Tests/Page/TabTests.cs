using Empalign.Cli.Tests.Html;

namespace Empalign.Web.Tests.Page;

/// <summary>The tab's token, its controls, and a run that outlives it.</summary>
[Collection(nameof(OpenProgram))]
[Trait("Speed", "Slow")]
public sealed class TabTests(Chromium chromium, OpenProgram program, SharedTab shared) : PageTest(chromium, program, shared)
{
    [SkippableFact]
    public async Task A_run_outlives_its_tab_and_can_be_stopped_and_resumed()
    {
        var page = await Open();
        await using (var first = await OpenPage.Open(page.Tab.Browser, Program.Address))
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
        await using var tab = await (await Chromium.Browser()).NewPageAsync();
        await tab.Client.SendAsync("Network.setBlockedURLs", new { urls = (string[])["*/plotly.js"] });

        await tab.GoToAsync($"http://localhost:{Program.Address.Port}/");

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
}
