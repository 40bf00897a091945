using System.CommandLine;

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
