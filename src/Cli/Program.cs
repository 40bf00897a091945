using System.CommandLine;
using Empalign.Analysis.Planning;
using Empalign.Analysis.Studies;
using Empalign.Cli;
using Empalign.Cli.Commands;
using Empalign.Cli.Views;
using Empalign.Input;
using Empalign.Report.Wording;

var root = new RootCommand("Measures empathic accuracy after aligning each perceiver's ratings to the target's. To see it work: empalign demo")
{
    new DemoCommand(),
    new CheckCommand(),
    new RunCommand(),
    new SimulateCommand(),
    new WorkerCommand(),
    new StatusCommand(),
    new ReportCommand(),
    new ComputeBatchCommand(),
};
ExampleHelp.AddTo(root);

// A path may begin with @, which would otherwise name a file of arguments.
var parsed = root.Parse(args, new ParserConfiguration { ResponseFileTokenReplacer = null });
if (parsed.Action is System.CommandLine.Invocation.ParseErrorAction && args.Length > 0)
{
    Terminal.Errors([.. parsed.Errors.Select(error => error.Message).Distinct()]);
    Terminal.Note($"See: empalign {(parsed.CommandResult.Command == root ? "" : parsed.CommandResult.Command.Name + " ")}--help");
    return ExitCode.BadInput;
}

using var interruption = new Interruption();
try
{
    var exitCode = await parsed.InvokeAsync(new InvocationConfiguration { EnableDefaultExceptionHandler = false, ProcessTerminationTimeout = null }, interruption.Token);
    return parsed.Action is System.CommandLine.Invocation.ParseErrorAction ? ExitCode.BadInput : exitCode;
}
catch (InputException error)
{
    Terminal.Errors(error.Problems);
    return ExitCode.BadInput;
}
catch (PlanRefusedException error)
{
    Terminal.Errors([error.Notice.Text()]);
    return ExitCode.BadInput;
}
catch (RefusalException error)
{
    Terminal.Errors([error.Message]);
    return ExitCode.BadInput;
}
catch (OperationCanceledException) when (interruption.Token.IsCancellationRequested)
{
    return ExitCode.Interrupted;
}
catch (Exception error) when (error is IOException or InvalidDataException or UnauthorizedAccessException or TimeoutException)
{
    Terminal.Errors([error.Message]);
    return ExitCode.Failed;
}
catch (OutOfMemoryException)
{
    Terminal.Errors(["This machine ran out of memory. Whatever was committed is kept, and the same command carries on from there."]);
    return ExitCode.Failed;
}
catch (Exception error)
{
    Terminal.Errors([$"This is a fault in empalign; please report it with these lines. Whatever was committed is kept.\n{error}"]);
    return ExitCode.Failed;
}
