using System.Text.RegularExpressions;

namespace Empalign.Cli.Tests.Deploy;

/// <summary>An old systemd skips a setting that it does not know, and refuses a unit with a specifier that it does not know.</summary>
public sealed class SystemdUnitTests
{
    private const string SpecifiersOf239 = "bCEfhHiIjJLmnNpPsStTuUvV%";

    private static readonly string[] SettingsOf239 =
    [
        "After", "CacheDirectory", "Description", "DynamicUser", "Environment", "ExecStart", "KillMode", "Nice", "NoNewPrivileges", "PrivateTmp",
        "ProtectHome", "ProtectSystem", "Restart", "RestartPreventExitStatus", "RestartSec", "StartLimitIntervalSec", "StateDirectory",
        "SuccessExitStatus", "User", "WantedBy", "Wants", "WorkingDirectory",
    ];

    [Theory]
    [InlineData("coordinator")]
    [InlineData("worker")]
    public void A_unit_asks_for_nothing_that_RHEL_8_lacks(string role)
    {
        // This one came with 243, and asks for what the versions before it always do.
        var settings = Settings(role).Where(setting => setting != ("OOMPolicy", "continue")).ToList();

        Assert.NotEmpty(settings);
        Assert.All(settings, setting => Assert.Contains(setting.Name, SettingsOf239));
        Assert.All(settings.SelectMany(setting => Regex.Matches(setting.Value, "%(.)")), use => Assert.Contains(use.Groups[1].Value, SpecifiersOf239));
    }

    [Theory]
    [InlineData("coordinator", "2")]
    [InlineData("coordinator", "3")]
    [InlineData("worker", "2")]
    public void A_unit_is_not_restarted_after_an_exit_that_would_only_repeat(string role, string exitCode)
    {
        var settings = Settings(role).ToDictionary();

        Assert.Equal("on-failure", settings["Restart"]);
        Assert.Contains(exitCode, settings["RestartPreventExitStatus"].Split(' '));
    }

    private static IEnumerable<(string Name, string Value)> Settings(string role) =>
        File.ReadLines(Path.Combine(TestData.RepositoryRoot, "deploy", $"empalign-{role}.service"))
            .Where(line => line.Length > 0 && char.IsLetter(line[0]))
            .Select(line => line.Split('=', 2))
            .Select(parts => (parts[0], parts[1]));
}
