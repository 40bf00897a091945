using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Invocation;

namespace Empalign.Cli.Commands;

/// <summary>A command whose help ends with an example.</summary>
internal abstract class CommandWithExample : Command
{
    protected CommandWithExample(string name, string description, string example)
        : base(name, description)
    {
        Example = example;
        SetAction(RunAsync);
    }

    public string Example { get; }

    /// <summary>Does the command's work, and returns the exit code.</summary>
    protected abstract Task<int> RunAsync(ParseResult parsed, CancellationToken interruption);

    protected void AddAll(params IEnumerable<Option> options)
    {
        foreach (var option in options)
        {
            Options.Add(option);
        }
    }
}

/// <summary>The usual help, followed by the command's example.</summary>
internal sealed class HelpWithExample : SynchronousCommandLineAction
{
    public override bool ClearsParseErrors => true;

    public override int Invoke(ParseResult parseResult)
    {
        var exitCode = new HelpAction().Invoke(parseResult);
        if (parseResult.CommandResult.Command is CommandWithExample command)
        {
            parseResult.InvocationConfiguration.Output.WriteLine($"Example:\n  {command.Example}");
        }

        return exitCode;
    }
}
