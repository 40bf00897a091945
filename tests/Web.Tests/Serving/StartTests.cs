using Empalign.Cli.Tests;

namespace Empalign.Web.Tests.Serving;

public sealed class StartTests
{
    [SkippableFact]
    public async Task A_start_from_the_desktop_opens_the_page_and_Quit_ends_it()
    {
        Skip.IfNot(OperatingSystem.IsLinux(), "Stands in for a Linux desktop.");
        using var home = new TempFolder();
        var browser = home.Write("bin/xdg-open", $"#!/bin/sh\necho \"$1\" >'{home["partial"]}' && mv '{home["partial"]}' '{home["opened"]}'\n");
        Shell.Run("chmod", "+x", browser);
        var environment = Desktop(home, terminal: "");
        environment["PATH"] = $"{home["bin"]}:{Environment.GetEnvironmentVariable("PATH")}";
        using var process = new EmpalignProcess([], environment: environment);
        await Eventually.True(() => File.Exists(home["opened"]), () => process.Output + process.Errors);

        using var client = new HttpClient(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = new Uri(File.ReadAllText(home["opened"])) };
        Assert.Contains("Try the demo", await client.GetStringAsync(client.BaseAddress));
        Assert.True(Directory.Exists(home["empalign-studies"]));
        await client.PostAsync("/quit", null);
        await process.Exits(0);
    }

    [Fact]
    public async Task In_a_terminal_the_program_alone_prints_its_help()
    {
        using var home = new TempFolder();
        using var process = new EmpalignProcess([], environment: Desktop(home, terminal: "xterm"));

        await process.Exits(2);

        Assert.Contains("open <FOLDER>", process.Output);
    }

    private static Dictionary<string, string> Desktop(TempFolder home, string terminal) =>
        new() { ["HOME"] = home.Root, ["XDG_CURRENT_DESKTOP"] = "test", ["DISPLAY"] = "none", ["TERM"] = terminal };
}
