using System.Net.Http.Json;
using System.Text.Json.Nodes;
using Empalign.Cli.Tests;

namespace Empalign.Web.Tests;

/// <summary>`empalign open` in a process of its own, on a working folder that has room around it.</summary>
public sealed class OpenProgram : IAsyncLifetime
{
    internal TempFolder Around { get; } = new();

    public string Folder => Around["my study"];

    public Uri Address { get; private set; }

    /// <summary>It holds the cookie.</summary>
    public HttpClient Client { get; private set; }

    internal EmpalignProcess Process { get; private set; }

    public async Task InitializeAsync()
    {
        Process = new EmpalignProcess(["open", Folder, "--no-browser"]);
        await Eventually.True(() => Process.Output.Contains('\n') || Process.HasExited);
        Assert.False(Process.HasExited, Process.Errors);
        Address = new Uri(Process.Output.Split('\n')[0]);
        Client = new HttpClient(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = Address, Timeout = Eventually.Limit };
        (await Client.GetAsync(Address)).EnsureSuccessStatusCode();
    }

    /// <summary>Posts choices, each a flag and its value.</summary>
    public async Task<JsonNode> Post(string path, params (string Flag, string Value)[] choices)
    {
        var response = await Client.PostAsJsonAsync(path, choices.Select(choice => new { choice.Flag, choice.Value }));
        var text = await response.Content.ReadAsStringAsync();
        Assert.True(response.IsSuccessStatusCode, text);
        return text.Length == 0 ? null : JsonNode.Parse(text);
    }

    public Task DisposeAsync()
    {
        Client?.Dispose();
        Process.Dispose();
        Around.Dispose();
        return Task.CompletedTask;
    }
}
