using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Invocation;
using Empalign.Analysis.Studies;
using Empalign.Cli.Views;
using Empalign.Input;

namespace Empalign.Cli.Commands;

/// <summary>Turns arguments into a command's work, and whatever stops that into a message and an exit code.</summary>
internal static class CommandLine
{
    public static RootCommand Root { get; } = CreateRoot();

    public static async Task<int> RunAsync(string[] arguments, CancellationToken interruption)
    {
        // A path may begin with @, which would otherwise name a file of arguments.
        var parsed = Root.Parse(arguments, new ParserConfiguration { ResponseFileTokenReplacer = null });
        var isMisused = parsed.Action is ParseErrorAction;
        if (isMisused && arguments.Length > 0)
        {
            var command = parsed.CommandResult.Command;
            Terminal.Errors(parsed.Errors.Select(error => error.Message).Distinct());
            Terminal.Note($"See: empalign {(command == Root ? "" : command.Name + " ")}--help");
            return ExitCode.BadInput;
        }

        try
        {
            var configuration = new InvocationConfiguration { EnableDefaultExceptionHandler = false, ProcessTerminationTimeout = null };
            var exitCode = await parsed.InvokeAsync(configuration, interruption);
            return isMisused ? ExitCode.BadInput : exitCode;
        }
        catch (OperationCanceledException) when (interruption.IsCancellationRequested)
        {
            return ExitCode.Interrupted;
        }
        catch (Exception error)
        {
            Terminal.Errors(Explain(error));
            return error is RefusalException ? ExitCode.BadInput : ExitCode.Failed;
        }
    }

    private static IReadOnlyList<string> Explain(Exception error) => error switch
    {
        InputException input => input.Problems,
        RefusalException or IOException or InvalidDataException or UnauthorizedAccessException or TimeoutException => [error.Message],
        OutOfMemoryException => ["This machine ran out of memory. Whatever was committed is kept, and the same command carries on from there."],
        _ => [$"This is a fault in empalign; please report it with these lines. Whatever was committed is kept.\n{error}"],
    };

    private static RootCommand CreateRoot()
    {
        var root = new RootCommand("Measures empathic accuracy after aligning each perceiver's ratings to the target's. To see it work: empalign demo")
        {
            new OpenCommand(),
            new DemoCommand(),
            new CheckCommand(),
            new RunCommand(),
            new SimulateCommand(),
            new WorkerCommand(),
            new StatusCommand(),
            new ReportCommand(),
            new LicencesCommand(),
            new ComputeBatchCommand(),
        };
        root.Options.OfType<HelpOption>().Single().Action = new HelpWithExample();
        return root;
    }
}

internal static class ExitCode
{
    public const int Done = 0;
    public const int Failed = 1;
    public const int BadInput = 2;
    public const int SomeJobsFailed = 3;
    public const int Interrupted = 130;
}
