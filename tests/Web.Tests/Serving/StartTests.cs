using System.Runtime.Versioning;
using Empalign.Cli.Tests;

namespace Empalign.Web.Tests.Serving;

[Trait("Speed", "Slow")]
public sealed class StartTests
{
    [SkippableFact]
    [UnsupportedOSPlatform("windows")]
    public async Task A_start_from_the_desktop_opens_the_page_from_a_private_file_and_Quit_ends_it()
    {
        using var home = new TempFolder();
        Directory.CreateDirectory(home["snap"]);
        using var process = StartFromDesktop(home, opener: $"echo \"$@\" >'{home["partial"]}' && /bin/mv '{home["partial"]}' '{home["opened"]}'");
        await Eventually.True(() => File.Exists(home["opened"]) && process.Output.Contains('\n'), () => process.Output + process.Errors);

        var address = new Uri(process.Output.Trim());
        var file = File.ReadAllText(home["opened"]).Trim();
        Assert.DoesNotContain(address.Query["?token=".Length..], file);
        Assert.Equal(UnixFileMode.UserRead | UnixFileMode.UserWrite, File.GetUnixFileMode(file));
        Assert.Contains($"url={address}", File.ReadAllText(file));

        // The only kind of place that a browser from a snap can read.
        Assert.StartsWith(home["empalign-"], file);

        using var client = new HttpClient(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = address };
        Assert.Contains("Try the demo", await client.GetStringAsync(address));
        Assert.True(Directory.Exists(home["empalign-studies"]));
        await client.PostAsync($"/quit{address.Query}", null);
        await process.Exits(0);
        Assert.False(File.Exists(file));
        Assert.DoesNotContain("warning", process.Errors);
    }

    [SkippableTheory]
    [InlineData("exit 3", "ended with exit code 3")]
    [InlineData(null, "no program that opens a web page")]
    public async Task An_opener_that_fails_is_reported_and_the_page_stays(string? opener, string cause)
    {
        using var home = new TempFolder();
        using var process = StartFromDesktop(home, opener);

        await process.Says("Open the address above");

        Assert.Contains(cause, process.Errors);
        process.Signal("TERM");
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

    /// <summary>The opener is a line for sh, and the only program on the PATH.</summary>
    private static EmpalignProcess StartFromDesktop(TempFolder home, string? opener)
    {
        Skip.IfNot(OperatingSystem.IsLinux(), "Stands in for a Linux desktop.");
        if (opener is not null)
        {
            Shell.Run("chmod", "+x", home.Write("bin/xdg-open", $"#!/bin/sh\n{opener}\n"));
        }

        var environment = Desktop(home, terminal: "");
        environment["PATH"] = home["bin"];
        environment["TMPDIR"] = Directory.CreateDirectory(home["tmp"]).FullName;
        return new EmpalignProcess([], environment: environment);
    }

    private static Dictionary<string, string> Desktop(TempFolder home, string terminal) =>
        new() { ["HOME"] = home.Root, ["XDG_CURRENT_DESKTOP"] = "test", ["DISPLAY"] = "none", ["TERM"] = terminal };
}
