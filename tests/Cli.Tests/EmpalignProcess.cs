using System.Diagnostics;
using System.Text;
using System.Text.Json;

namespace Empalign.Cli.Tests;

/// <summary>The real program in a process of its own, which ends with the test at the latest.</summary>
internal class EmpalignProcess : IDisposable
{
    private readonly Process _process = new();
    private readonly StringBuilder _output = new(), _errors = new();

    /// <param name="arguments">The program's.</param>
    /// <param name="launcher">A command that runs the program, such as `ip netns exec NAME`.</param>
    /// <param name="environment">Variables to add.</param>
    /// <param name="program">An assembly to run in place of empalign's.</param>
    public EmpalignProcess(IEnumerable<string> arguments, string[] launcher = null, Dictionary<string, string> environment = null, string program = null)
    {
        string[] command = [.. launcher ?? [], "dotnet", program ?? Path.Combine(AppContext.BaseDirectory, "empalign.dll"), .. arguments];
        _process.StartInfo = new ProcessStartInfo(command[0], command[1..])
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        foreach (var (name, value) in environment ?? [])
        {
            _process.StartInfo.Environment[name] = value;
        }

        _process.OutputDataReceived += (_, line) => Append(_output, line.Data);
        _process.ErrorDataReceived += (_, line) => Append(_errors, line.Data);
        _process.Start();
        _process.BeginOutputReadLine();
        _process.BeginErrorReadLine();
    }

    public string Output => Read(_output);

    public string Errors => Read(_errors);

    public bool HasExited => _process.HasExited;

    protected TextWriter Input => _process.StandardInput;

    /// <summary>Runs the program to its end, which must have this exit code.</summary>
    public static async Task<(string Output, string Errors)> Expect(int exitCode, params string[] arguments)
    {
        using var process = new EmpalignProcess(arguments);
        await process.Exits(exitCode);
        return (process.Output, process.Errors);
    }

    public static async Task<JsonElement> Status(string folder) => JsonDocument.Parse((await Expect(0, "status", folder, "--json")).Output).RootElement;

    public async Task Exits(int exitCode)
    {
        await Eventually.True(() => HasExited, () => $"The program did not end:\n{Errors}");
        await _process.WaitForExitAsync();
        Assert.True(_process.ExitCode == exitCode, $"Exit code {_process.ExitCode}, not {exitCode}:\n{Output}\n{Errors}");
        Assert.DoesNotContain("   at ", Errors, StringComparison.Ordinal);
    }

    public Task Says(string text, int times = 1) =>
        Eventually.True(() => Errors.AsSpan().Count(text) >= times, () => $"It did not say '{text}' {times} time(s):\n{Errors}");

    public void Signal(string name) => Shell.Run("sh", "-c", $"kill -{name} {_process.Id}");

    public void Kill()
    {
        _process.Kill(entireProcessTree: true);
        _process.WaitForExit();
    }

    public void Dispose()
    {
        Kill();
        _process.Dispose();
    }

    private static void Append(StringBuilder text, string line)
    {
        lock (text)
        {
            text.Append(line is null ? "" : line + "\n");
        }
    }

    private static string Read(StringBuilder text)
    {
        lock (text)
        {
            return text.ToString();
        }
    }
}
