using System.Diagnostics;

namespace Empalign.Cli.Tests.Deploy;

/// <summary>A folder of shell scripts that take the place of programs, and note each call.</summary>
internal sealed class StandIns : IDisposable
{
    private readonly TempFolder _folder = new();

    public StandIns() => Skip.IfNot(OperatingSystem.IsLinux() && Shell.TryRun("bash", "-c", "true"), "Needs Linux and bash.");

    /// <summary>The script finds in $call how often it has been called, this time included.</summary>
    public void Add(string name, string script)
    {
        var path = _folder.Write(name, $"#!/usr/bin/env bash\necho \"$*\" >>{name}.calls\ncall=$(wc -l <{name}.calls)\n{script}\n");
        Shell.Run("chmod", "+x", path);
    }

    public string[] CallsOf(string name) => File.Exists(_folder[$"{name}.calls"]) ? File.ReadAllLines(_folder[$"{name}.calls"]) : [];

    /// <summary>Runs a command in the folder, with the stand-ins first on the path, and gives its exit code.</summary>
    public async Task<int> RunAsync(params string[] command)
    {
        var start = new ProcessStartInfo("env", [$"PATH={_folder.Root}:{Environment.GetEnvironmentVariable("PATH")}", .. command])
        {
            WorkingDirectory = _folder.Root,
            RedirectStandardError = true,
        };
        using var process = Process.Start(start);
        try
        {
            await process.WaitForExitAsync().WaitAsync(Eventually.Limit);
            return process.ExitCode;
        }
        finally
        {
            process.Kill(entireProcessTree: true);
        }
    }

    public void Dispose() => _folder.Dispose();
}
