using System.Net;
using System.Net.Http.Json;
using System.Net.NetworkInformation;
using Empalign.Cli.Tests;

namespace Empalign.Web.Tests.Serving;

[Collection(nameof(OpenProgram))]
[Trait("Speed", "Slow")]
public sealed class GuardTests(OpenProgram program)
{
    [Fact]
    public void It_listens_on_the_loopback_address_alone()
    {
        var listeners = IPGlobalProperties.GetIPGlobalProperties().GetActiveTcpListeners().Where(listener => listener.Port == program.Address.Port);

        Assert.Equal([IPAddress.Loopback], listeners.Select(listener => listener.Address));
    }

    [Theory]
    [InlineData("GET", "/?token=")]
    [InlineData("GET", "/?token=wrong")]
    [InlineData("GET", "/page/main.js?token=wrong")]
    [InlineData("GET", "/setup")]
    [InlineData("GET", "/runs")]
    [InlineData("GET", "/runs/kept/files/summary.csv")]
    [InlineData("GET", "/runs/kept/files/summary.csv?key=wrong")]
    [InlineData("POST", "/")]
    [InlineData("POST", "/drops")]
    [InlineData("POST", "/quit")]
    public async Task A_request_without_the_token_is_refused(string method, string path)
    {
        using var withCookie = new HttpRequestMessage(new HttpMethod(method), path);
        withCookie.Headers.Add("Cookie", $"empalign-{program.Address.Port}={program.Token}");
        using var withWrongToken = new HttpRequestMessage(new HttpMethod(method), path);
        withWrongToken.Headers.Add("Empalign-Token", "wrong");

        Assert.Equal(HttpStatusCode.Forbidden, (await program.Stranger.SendAsync(withCookie)).StatusCode);
        Assert.Equal(HttpStatusCode.Forbidden, (await program.Stranger.SendAsync(withWrongToken)).StatusCode);
    }

    [Theory]
    [InlineData("/")]
    [InlineData("/page/server.js")]
    public async Task The_files_of_the_page_tell_a_stranger_nothing(string path)
    {
        var text = await program.Stranger.GetStringAsync(path);

        Assert.DoesNotContain(program.Token, text);
        Assert.DoesNotContain("my study", text);
    }

    [Theory]
    [InlineData("/")]
    [InlineData("/setup")]
    [InlineData("/runs/kept/files/report.html")]
    public async Task The_token_in_an_address_works_every_time_and_sets_no_cookie(string path)
    {
        program.PlantRun("kept", ("report.html", ""));
        var address = new Uri(program.Address, path + program.Address.Query);

        HttpResponseMessage[] responses = [await program.Stranger.GetAsync(address), await program.Stranger.GetAsync(address)];

        Assert.All(responses, response => Assert.Equal((HttpStatusCode.OK, address), (response.StatusCode, response.RequestMessage.RequestUri)));
        Assert.All(responses, response => Assert.False(response.Headers.Contains("Set-Cookie")));
    }

    [Fact]
    public async Task A_browser_gets_a_report_at_an_address_whose_key_opens_nothing_else()
    {
        program.PlantRun("é #1", ("report.html", "first"), ("summary.csv", ""));
        program.PlantRun("kept", ("report.html", ""));
        const string Run = "/runs/%C3%A9%20%231";
        using var request = new HttpRequestMessage(HttpMethod.Get, $"{Run}/files/report.html{program.Address.Query}");
        request.Headers.Add("Sec-Fetch-Mode", "navigate");

        var report = await program.Stranger.SendAsync(request);

        Assert.Equal("first", await report.Content.ReadAsStringAsync());
        var query = report.RequestMessage.RequestUri.Query;
        Assert.DoesNotContain(program.Token, query);
        string[] others = [$"{Run}/files/summary.csv{query}", $"/runs/kept/files/report.html{query}", $"{Run}{query}", $"/runs{query.Replace("key", "token")}"];
        await Assert.AllAsync(others, async other => Assert.Equal(HttpStatusCode.Forbidden, (await program.Stranger.GetAsync(other)).StatusCode));
    }

    [Theory]
    [InlineData("Host", "127.0.0.1:PORT", HttpStatusCode.OK)]
    [InlineData("Host", "localhost:8000", HttpStatusCode.OK)]
    [InlineData("Host", "[::1]:8000", HttpStatusCode.OK)]
    [InlineData("Host", "other.invalid:PORT", HttpStatusCode.Forbidden)]
    [InlineData("Host", "localhost.other.invalid:PORT", HttpStatusCode.Forbidden)]
    [InlineData("Origin", "http://127.0.0.1:PORT", HttpStatusCode.OK)]
    [InlineData("Origin", "http://127.0.0.1:1", HttpStatusCode.Forbidden)]
    [InlineData("Origin", "http://other.invalid", HttpStatusCode.Forbidden)]
    [InlineData("Origin", "null", HttpStatusCode.Forbidden)]
    public async Task A_foreign_host_or_origin_is_refused_even_with_the_token(string header, string value, HttpStatusCode expected)
    {
        using var request = new HttpRequestMessage(HttpMethod.Get, program.Address);
        request.Headers.Add(header, value.Replace("PORT", $"{program.Address.Port}"));

        Assert.Equal(expected, (await program.Client.SendAsync(request)).StatusCode);
    }

    [Theory]
    [InlineData("../escaped.csv")]
    [InlineData("a/../../../escaped.csv")]
    [InlineData(@"..\escaped.csv")]
    [InlineData("AROUND/escaped.csv")]
    [InlineData("escaped.csv\n")]
    public async Task An_uploaded_name_cannot_leave_its_folder(string name)
    {
        var response = await Upload(await NewDrop(), name.Replace("AROUND", program.Around.Root), "1");

        Assert.Equal(HttpStatusCode.BadRequest, response.StatusCode);
        Assert.Empty(Directory.GetFiles(program.Around.Root, "*escaped*", SearchOption.AllDirectories));
    }

    [Fact]
    public async Task An_upload_replaces_nothing_and_enters_no_folder_of_the_users()
    {
        var folder = await NewDrop();
        var own = Directory.CreateDirectory(Path.Combine(program.Folder, "own"));

        Assert.True((await Upload(folder, "é 1/a&b.csv", "first")).IsSuccessStatusCode);
        Assert.False((await Upload(folder, "é 1/a&b.csv", "second")).IsSuccessStatusCode);
        Assert.False((await Upload(own.Name, "a.csv", "third")).IsSuccessStatusCode);

        Assert.Equal("first", File.ReadAllText(Path.Combine(program.Folder, folder, "é 1", "a&b.csv")));
        Assert.Empty(own.GetFiles());
    }

    [Fact]
    public async Task An_upload_beyond_the_limit_is_refused_before_it_is_sent()
    {
        var folder = await NewDrop();
        using var request = new HttpRequestMessage(HttpMethod.Put, new Uri(program.Address, $"/drops/{folder}{program.Address.Query}&name=large.csv"))
        {
            Content = new StreamContent(Stream.Null) { Headers = { ContentLength = (2L << 30) + 1 } },
            Headers = { ExpectContinue = true },
        };
        using var patient = new HttpClient(new SocketsHttpHandler { UseProxy = false, Expect100ContinueTimeout = Eventually.Limit });

        Assert.Equal(HttpStatusCode.RequestEntityTooLarge, (await patient.SendAsync(request)).StatusCode);
        Assert.Empty(Directory.GetFiles(Path.Combine(program.Folder, folder)));
    }

    [Theory]
    [InlineData("/runs/kept/files/summary.csv", HttpStatusCode.OK)]
    [InlineData("/runs/kept/files/diary.txt", HttpStatusCode.NotFound)]
    [InlineData("/runs/kept/files/..%2F..%2Foutside.csv", HttpStatusCode.NotFound)]
    [InlineData("/runs/..%2F/files/outside.csv", HttpStatusCode.BadRequest)]
    public async Task Only_the_tables_of_a_run_can_be_fetched(string path, HttpStatusCode expected)
    {
        program.PlantRun("kept", ("summary.csv", ""), ("diary.txt", ""));
        program.PlantRun("..", ("outside.csv", ""));

        Assert.Equal(expected, (await program.Client.GetAsync(path)).StatusCode);
    }

    [Theory]
    [InlineData("--out", "elsewhere", "does not take")]
    [InlineData("--overwrite", null, "does not take")]
    [InlineData("--nu", "soon", "--nu takes")]
    public async Task A_run_takes_only_the_flags_of_a_study_as_the_terminal_would(string flag, string? value, string refusal)
    {
        var before = Directory.GetDirectories(program.Folder);

        var response = await program.Client.PostAsJsonAsync("/runs", new[] { new { flag = "--targets", value = "t.csv" }, new { flag, value } });

        Assert.Equal(HttpStatusCode.BadRequest, response.StatusCode);
        Assert.Contains(refusal, await response.Content.ReadAsStringAsync());
        Assert.Empty(Directory.GetDirectories(program.Folder).Except(before));
    }

    [Fact]
    public async Task A_port_that_is_taken_is_named()
    {
        var (_, errors) = await InProcess.Expect(2, "open", program.Folder, "--no-browser", "--port", $"{program.Address.Port}");

        Assert.Contains($"Port {program.Address.Port} cannot be used", errors);
    }

    private async Task<string> NewDrop() => (string)(await program.Post("/drops"))["folder"];

    private Task<HttpResponseMessage> Upload(string folder, string name, string text) =>
        program.Client.PutAsync($"/drops/{folder}?name={Uri.EscapeDataString(name)}", new StringContent(text));
}
