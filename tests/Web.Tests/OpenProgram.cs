using System.Net.Http.Json;
using System.Text.Json.Nodes;
using Empalign.Cli.Options;
using Empalign.Cli.Tests.Html;
using Empalign.Engine;
using Empalign.Web.Serving;

namespace Empalign.Web.Tests;

/// <summary>
/// The server of `empalign open` in this process, on a working folder that has room around it. That folder is the process's current directory,
/// and one run at a time can be under way there, so the tests that use it take turns.
/// </summary>
[CollectionDefinition(nameof(OpenProgram))]
public sealed class OpenProgram : IAsyncLifetime, ICollectionFixture<OpenProgram>, ICollectionFixture<Chromium>
{
    private Task _serving;

    internal TempFolder Around { get; } = new();

    public string Folder => Around["my study"];

    /// <summary>As it is printed.</summary>
    public Uri Address { get; private set; }

    public string Token => Address.Query["?token=".Length..];

    /// <summary>It shows the token as the page does.</summary>
    public HttpClient Client { get; private set; }

    /// <summary>It shows nothing unless the address does.</summary>
    public HttpClient Stranger { get; private set; }

    public async Task InitializeAsync()
    {
        Environment.CurrentDirectory = Directory.CreateDirectory(Folder).FullName;
        var announced = new TaskCompletionSource<string>(TaskCreationOptions.RunContinuationsAsynchronously);

        // A long run must leave a core for the browser that is to stop it.
        var command = PageFlags.Lend(folder => new RunOptions { Folder = folder, Threads = 1 });
        _serving = PageServer.ServeAsync(command, port: 0, (address, _) => Task.FromResult(announced.TrySetResult(address)), CancellationToken.None);
        await await Task.WhenAny(announced.Task, _serving);
        Address = new Uri(await announced.Task);
        (Client, Stranger) = (NewClient(), NewClient());
        Client.DefaultRequestHeaders.Add("Empalign-Token", Token);

        HttpClient NewClient() => new(new SocketsHttpHandler { UseProxy = false, UseCookies = false }) { BaseAddress = Address, Timeout = Eventually.Limit };
    }

    /// <summary>Posts choices, each a flag and its value.</summary>
    public async Task<JsonNode> Post(string path, params (string Flag, string Value)[] choices)
    {
        var response = await Client.PostAsJsonAsync(path, choices.Select(choice => new { choice.Flag, choice.Value }));
        var text = await response.Content.ReadAsStringAsync();
        Assert.True(response.IsSuccessStatusCode, text);
        return text.Length == 0 ? null : JsonNode.Parse(text);
    }

    /// <summary>Makes a folder count as a run, with these files in it.</summary>
    public void PlantRun(string name, params (string Name, string Text)[] files)
    {
        foreach (var file in files.Append((Name: "choices.json", Text: "[]")))
        {
            Around.Write($"my study/{name}/{file.Name}", file.Text);
        }
    }

    public async Task DisposeAsync()
    {
        await Post("/quit");
        await _serving;
        Client.Dispose();
        Stranger.Dispose();
        Environment.CurrentDirectory = AppContext.BaseDirectory;
        Around.Dispose();
    }
}
