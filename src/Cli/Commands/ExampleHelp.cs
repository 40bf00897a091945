using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Invocation;

namespace Empalign.Cli.Commands;

/// <summary>The usual help, followed by the command's example.</summary>
internal sealed class ExampleHelp(HelpAction usual) : SynchronousCommandLineAction
{
    public override bool ClearsParseErrors => true;

    public static void AddTo(RootCommand root)
    {
        root.Options.OfType<HelpOption>().Single().Action = new ExampleHelp(new HelpAction());
    }

    public override int Invoke(ParseResult parseResult)
    {
        var exitCode = usual.Invoke(parseResult);
        if (parseResult.CommandResult.Command is CommandWithExample command)
        {
            parseResult.InvocationConfiguration.Output.WriteLine($"Example:\n  {command.Example}");
        }

        return exitCode;
    }
}
