using System.Text;
using Empalign.Cli.Commands;

namespace Empalign.Cli.Tests;

/// <summary>The command line without a process of its own, which costs a second less. Each call hears only what it printed itself.</summary>
internal static class InProcess
{
    private static readonly CallersWriter Output = new(), Errors = new();

    static InProcess()
    {
        Console.SetOut(Output);
        Console.SetError(Errors);
    }

    public static async Task<(int ExitCode, string Output, string Errors)> Run(params string[] arguments)
    {
        StringBuilder output = new(), errors = new();
        (Output.Text.Value, Errors.Text.Value) = (output, errors);
        var exitCode = await CommandLine.RunAsync(arguments, CancellationToken.None);
        return (exitCode, output.ToString(), errors.ToString());
    }

    /// <summary>Runs the command to its end, which must have this exit code.</summary>
    public static async Task<(string Output, string Errors)> Expect(int exitCode, params string[] arguments)
    {
        var run = await Run(arguments);
        Assert.True(run.ExitCode == exitCode, $"Exit code {run.ExitCode}, not {exitCode}:\n{run.Output}\n{run.Errors}");
        Assert.DoesNotContain("   at ", run.Errors, StringComparison.Ordinal);
        return (run.Output, run.Errors);
    }

    private sealed class CallersWriter : TextWriter
    {
        public AsyncLocal<StringBuilder> Text { get; } = new();

        public override Encoding Encoding => Encoding.UTF8;

        public override void Write(char value) => Text.Value?.Append(value);
    }
}
