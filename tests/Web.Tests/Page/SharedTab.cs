using PuppeteerSharp;

namespace Empalign.Web.Tests.Page;

/// <summary>One tab for all the walks, since loading plotly.js takes longer than most of them. It reaches the program through a tunnel, as localhost.</summary>
public sealed class SharedTab : IAsyncLifetime
{
    private OpenPage _page;

    private Tunnel Tunnel { get; set; }

    public Task InitializeAsync() => Task.CompletedTask;

    public async Task DisposeAsync()
    {
        if (_page is not null)
        {
            await _page.DisposeAsync();
        }

        Tunnel?.Dispose();
    }

    /// <summary>The page with no files and the default choices.</summary>
    internal async Task<OpenPage> Open(IBrowser browser, Uri address)
    {
        Tunnel ??= new Tunnel(address.Port);
        _page ??= await OpenPage.Open(browser, new UriBuilder(address) { Host = "localhost", Port = Tunnel.Port }.Uri);
        await _page.Reset();
        return _page;
    }
}
