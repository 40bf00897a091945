using System.Collections.Concurrent;
using PuppeteerSharp;

namespace Empalign.Web.Tests.Page;

/// <summary>The page in a tab of its own, worked as a user works it.</summary>
internal sealed class OpenPage(IPage tab) : IAsyncDisposable
{
    private readonly ConcurrentQueue<string> _faults = [];

    public IPage Tab => tab;

    public static async Task<OpenPage> Open(IBrowser browser, Uri address)
    {
        var page = new OpenPage(await browser.NewPageAsync());
        page.Tab.DefaultTimeout = (int)Eventually.Limit.TotalMilliseconds;
        page.Tab.Console += (_, logged) => page._faults.Enqueue($"console: {logged.Message.Text}");
        page.Tab.PageError += (_, error) => page._faults.Enqueue($"error: {error.Message}");
        page.Tab.Request += (_, sent) =>
        {
            if (new Uri(sent.Request.Url) is { Scheme: not "data" } url && url.Authority != address.Authority)
            {
                page._faults.Enqueue($"request: {url}");
            }
        };
        await page.Tab.GoToAsync(address.AbsoluteUri);
        await page.Shows("body[data-ready]");
        return page;
    }

    /// <summary>Forgets what an earlier test chose, ran and logged.</summary>
    public async Task Reset()
    {
        await tab.BringToFrontAsync();
        await tab.Mouse.MoveAsync(0, 0);
        await tab.EvaluateFunctionAsync("""
            async () => {
              sessionStorage.clear();
              (await import('/page/choices.js')).restore();
              byId('more').open = false;
              byId('run').dataset.state = byId('alert').textContent = '';
              scrollTo(0, 0);
            }
            """);
        _faults.Clear();
    }

    /// <summary>Drags files and folders onto the page, as from the desktop.</summary>
    public async Task Drop(params string[] paths)
    {
        var data = new { items = Array.Empty<object>(), files = paths, dragOperationsMask = 1 };
        foreach (var type in new[] { "dragEnter", "dragOver", "drop" })
        {
            await tab.Client.SendAsync("Input.dispatchDragEvent", new { type, x = 600, y = 200, data });
        }
    }

    public Task Shows(string selector) => tab.WaitForSelectorAsync(selector);

    /// <summary>Waits until the latest choices are checked, and expects this outcome.</summary>
    public async Task Checked(string state)
    {
        await Shows("#reading:not([hidden])[aria-busy=false]");
        Assert.True(await tab.QuerySelectorAsync($"#bar[data-state={state}]") is not null, await Text("#findings"));
    }

    /// <summary>Presses a button with the keyboard.</summary>
    public async Task Press(string selector)
    {
        await tab.FocusAsync(selector);
        await tab.Keyboard.PressAsync("Enter");
    }

    public async Task Enter(string flag, string value)
    {
        await tab.EvaluateExpressionAsync("document.getElementById('more').open = true");
        await tab.TypeAsync($"#flag{flag}", value);
        await tab.Keyboard.PressAsync("Tab");
    }

    public Task<string> Text(string selector) => tab.EvaluateFunctionAsync<string>("selector => document.querySelector(selector).textContent", selector);

    public Task<string[]> Values(string selector) =>
        tab.EvaluateFunctionAsync<string[]>("selector => [...document.querySelectorAll(selector)].map(found => found.value)", selector);

    /// <summary>Nothing was logged, thrown or fetched from elsewhere, no stray value shows, and nothing is wider than the window.</summary>
    public async Task AssertSound()
    {
        Assert.Empty(_faults);
        Assert.Equal("", await Text("#alert"));
        Assert.DoesNotMatch(@"\b(NaN|undefined|null|Infinity)\b", await tab.EvaluateExpressionAsync<string>("document.body.innerText"));
        Assert.True(await tab.EvaluateExpressionAsync<bool>("document.documentElement.scrollWidth <= innerWidth"), "The page scrolls sideways.");
    }

    public ValueTask DisposeAsync() => tab.DisposeAsync();
}
