using System.Diagnostics;

namespace Empalign.Cli.Tests;

/// <summary>The system's own commands, for setting a scene.</summary>
internal static class Shell
{
    public static void Run(params string[] command) => Assert.True(TryRun(command), $"Failed: {string.Join(' ', command)}");

    public static bool TryRun(params string[] command)
    {
        try
        {
            using var process = Process.Start(new ProcessStartInfo(command[0], command[1..]) { RedirectStandardError = true });
            process.StandardError.ReadToEnd();
            process.WaitForExit();
            return process.ExitCode == 0;
        }
        catch (System.ComponentModel.Win32Exception)
        {
            return false;
        }
    }
}
