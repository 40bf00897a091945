using System.Globalization;
using System.Text.RegularExpressions;

namespace Empalign.Cli.Tests.Deploy;

/// <summary>Runs a service of compose.yaml as Docker would, under its restart policy, with a stand-in for `dotnet`.</summary>
public sealed class ComposeTests
{
    private static readonly string Folder = Path.Combine(TestData.RepositoryRoot, "deploy");

    [SkippableTheory]
    [InlineData("coordinator", 0)]
    [InlineData("coordinator", 1)]
    [InlineData("coordinator", 2)]
    [InlineData("coordinator", 3)]
    [InlineData("coordinator", 130)]
    [InlineData("worker", 2)]
    public async Task A_program_that_exits_is_not_started_again_and_its_code_is_kept(string service, int exitCode)
    {
        using var standIns = new StandIns();
        standIns.Add("dotnet", $"exit {exitCode}");

        Assert.Equal(exitCode, await RunAsync(service, standIns));
        Assert.Single(standIns.CallsOf("dotnet"));
    }

    [SkippableTheory]
    [InlineData("coordinator", "run")]
    [InlineData("worker", "worker")]
    public async Task A_program_that_is_killed_is_started_again(string service, string command)
    {
        using var standIns = new StandIns();
        standIns.Add("dotnet", "[[ $call -eq 3 ]] || kill -KILL $$");

        Assert.Equal(0, await RunAsync(service, standIns));
        Assert.Equal(3, standIns.CallsOf("dotnet").Length);
        Assert.All(standIns.CallsOf("dotnet"), call => Assert.StartsWith($"/app/empalign.dll {command} --", call));
    }

    [SkippableFact]
    public async Task A_coordinator_that_is_killed_every_time_is_given_up()
    {
        using var standIns = new StandIns();
        standIns.Add("dotnet", "kill -KILL $$");

        Assert.Equal(137, await RunAsync("coordinator", standIns));
        Assert.Equal(6, standIns.CallsOf("dotnet").Length);
    }

    [SkippableTheory]
    [InlineData("exit 130", 130)]
    [InlineData("kill -KILL $$", 137)]
    public async Task Stopping_the_container_reaches_the_program_and_is_final(string onSignal, int exitCode)
    {
        using var standIns = new StandIns();
        standIns.Add("dotnet", $$"""
            trap '{{onSignal}}' TERM
            # With no script in between, the parent would be this test.
            grep -q restart-on-crash /proc/$PPID/cmdline && kill -TERM $PPID
            for _ in {1..1000}; do sleep 0.02; done
            """);

        Assert.Equal(exitCode, await RunAsync("coordinator", standIns));
        Assert.Single(standIns.CallsOf("dotnet"));
    }

    [Fact]
    public void The_workers_end_with_the_run_so_that_up_returns() => Assert.DoesNotContain("--stay", Setting("worker", "command").Split(' '));

    private static async Task<int> RunAsync(string service, StandIns standIns)
    {
        var entryPoint = Setting(service, "entrypoint") ?? "dotnet /app/empalign.dll";
        var command = $"{entryPoint} {Setting(service, "command")}".Split(' ').Select(OutsideTheImage).ToArray();
        var policy = Setting(service, "restart") ?? "on-failure:0";
        var restartsLeft = int.Parse(policy["on-failure:".Length..], CultureInfo.InvariantCulture);

        var exitCode = await standIns.RunAsync(command);
        while (exitCode != 0 && restartsLeft-- > 0)
        {
            exitCode = await standIns.RunAsync(command);
        }

        return exitCode;
    }

    /// <summary>A service's own setting, or else the one that all services share.</summary>
    private static string Setting(string service, string name)
    {
        var parts = File.ReadAllText(Path.Combine(Folder, "compose.yaml")).Split("\nservices:\n");
        var own = Regex.Match(parts[1], $@"(?m)^  {service}:\n(    .*\n)+").Value;
        var setting = Regex.Match(own + parts[0], $"(?m)^ +{name}: (.*)$");
        return setting.Success ? setting.Groups[1].Value : null;
    }

    private static string OutsideTheImage(string word)
    {
        var name = Path.GetFileName(word);
        var isCopiedIn = word == $"/app/{name}"
            && File.ReadLines(Path.Combine(Folder, "Dockerfile")).Contains($"COPY deploy/{name} /app/")
            && File.ReadLines(Path.Combine(Folder, "Dockerfile.dockerignore")).Contains($"!deploy/{name}");
        return isCopiedIn ? Path.Combine(Folder, name) : word;
    }
}
