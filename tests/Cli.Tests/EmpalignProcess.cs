using System.Diagnostics;

namespace Empalign.Cli.Tests;

/// <summary>
/// The real program in a process of its own, for kills, signals, locks and what it takes from its environment.
/// It spends seconds on compiling what <see cref="InProcess"/> has compiled already.
/// </summary>
internal sealed class EmpalignProcess : RunningCommand
{
    private readonly Process _process = new();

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

        // It ends too soon to gain from having its code compiled a second time, which would take a fifth of its processor time.
        _process.StartInfo.Environment["DOTNET_TC_CallCounting"] = "0";
        foreach (var (name, value) in environment ?? [])
        {
            _process.StartInfo.Environment[name] = value;
        }

        _process.OutputDataReceived += (_, line) => PrintedOutput.Add(line.Data is null ? "" : line.Data + "\n");
        _process.ErrorDataReceived += (_, line) => PrintedErrors.Add(line.Data is null ? "" : line.Data + "\n");
        _process.Start();
        _process.BeginOutputReadLine();
        _process.BeginErrorReadLine();
        ExitCode = WaitForExit();
    }

    public TextWriter Input => _process.StandardInput;

    protected override Task<int> ExitCode { get; }

    /// <summary>Runs the program to its end, which must have this exit code.</summary>
    public static async Task<(string Output, string Errors)> Expect(int exitCode, params string[] arguments)
    {
        using var process = new EmpalignProcess(arguments);
        return await process.Exits(exitCode);
    }

    public void Signal(string name) => Shell.Run("sh", "-c", $"kill -{name} {_process.Id}");

    public void Kill()
    {
        _process.Kill(entireProcessTree: true);
        _process.WaitForExit();
    }

    public override void Dispose()
    {
        Kill();
        _process.Dispose();
    }

    private async Task<int> WaitForExit()
    {
        await _process.WaitForExitAsync();
        return _process.ExitCode;
    }
}
