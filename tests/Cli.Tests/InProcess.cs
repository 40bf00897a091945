using System.Text;
using System.Text.Json;
using Empalign.Cli.Commands;

namespace Empalign.Cli.Tests;

/// <summary>The command line without a process of its own. Each command hears only what it printed itself.</summary>
internal sealed class InProcess : RunningCommand
{
    private static readonly CallersWriter ConsoleOutput = new(), ConsoleErrors = new();

    private readonly CancellationTokenSource _interruption = new();

    static InProcess()
    {
        Console.SetOut(ConsoleOutput);
        Console.SetError(ConsoleErrors);
    }

    /// <param name="main">Takes a way to print a line from any thread, and the token that Ctrl-C would cancel. It gives the exit code.</param>
    public InProcess(Func<Action<string>, CancellationToken, Task<int>> main) => ExitCode = Task.Run(() =>
    {
        ConsoleOutput.Transcript.Value = PrintedOutput;
        ConsoleErrors.Transcript.Value = PrintedErrors;
        return main(line => PrintedErrors.Add(line + "\n"), _interruption.Token);
    });

    protected override Task<int> ExitCode { get; }

    /// <summary>Returns at once, while the command is still starting.</summary>
    public static InProcess Start(params string[] arguments) => new((_, interruption) => CommandLine.RunAsync(arguments, interruption));

    public static async Task<(int ExitCode, string Output, string Errors)> Run(params string[] arguments)
    {
        using var command = Start(arguments);
        return (await command.Ends(), command.Output, command.Errors);
    }

    /// <summary>Runs the command to its end, which must have this exit code.</summary>
    public static async Task<(string Output, string Errors)> Expect(int exitCode, params string[] arguments)
    {
        using var command = Start(arguments);
        return await command.Exits(exitCode);
    }

    public static async Task<JsonElement> Status(string folder) => JsonDocument.Parse((await Expect(0, "status", folder, "--json")).Output).RootElement;

    /// <summary>Interrupts the command, and waits until it has let go of its files and ports.</summary>
    public override void Dispose()
    {
        _interruption.Cancel();
        Task.WaitAny([ExitCode], Eventually.Limit);
    }

    private sealed class CallersWriter : TextWriter
    {
        public AsyncLocal<Transcript> Transcript { get; } = new();

        public override Encoding Encoding => Encoding.UTF8;

        public override void Write(char value) => Transcript.Value?.Add([value]);

        public override void Write(string value) => Transcript.Value?.Add(value);
    }
}
