using System.Diagnostics;
using System.Text.Json.Nodes;

namespace Empalign.ReleaseComparison;

/// <summary>A release, or the current program. A command is split at its spaces, so its paths are relative to <paramref name="work"/>.</summary>
internal sealed class BuiltProgram(string path, string work)
{
    private static readonly TimeSpan Limit = TimeSpan.FromMinutes(10);

    /// <param name="command">The program's arguments.</param>
    /// <param name="exitCode">The code that it must end with.</param>
    /// <param name="meanwhile">What to do to the process while it runs.</param>
    public async Task<(string Output, string Errors)> Run(string command, int exitCode, Func<Process, Task>? meanwhile = null)
    {
        // A shell's background job ignores SIGINT, and so would its children.
        string[] arguments = ["--default-signal=INT", path, .. command.Split(' ', StringSplitOptions.RemoveEmptyEntries)];
        using var process = new Process();
        process.StartInfo = new ProcessStartInfo("env", arguments) { WorkingDirectory = work, RedirectStandardOutput = true, RedirectStandardError = true };
        process.Start();
        var output = process.StandardOutput.ReadToEndAsync();
        var errors = process.StandardError.ReadToEndAsync();
        try
        {
            await Task.WhenAll(meanwhile?.Invoke(process) ?? Task.CompletedTask, process.WaitForExitAsync()).WaitAsync(Limit);
        }
        catch (TimeoutException)
        {
            process.Kill(entireProcessTree: true);
            throw new DifferenceException($"`{path} {command}` did not end.");
        }

        DifferenceException.ThrowUnless(process.ExitCode == exitCode, $"`{path} {command}` exits with {process.ExitCode}, not {exitCode}:\n{await errors}");
        return (await output, await errors);
    }

    public async Task<JsonNode> Status(string folder) =>
        JsonNode.Parse((await Run($"status {folder} --json", exitCode: 0)).Output) ?? throw new DifferenceException("status prints null.");
}
