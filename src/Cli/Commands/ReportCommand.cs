using System.CommandLine;
using Empalign.Cli.Options;
using Empalign.Cli.Views;
using Empalign.Engine;

namespace Empalign.Cli.Commands;

internal sealed class ReportCommand : CommandWithExample
{
    private static readonly Argument<string> Folder = new("DIR") { Description = "A finished run's output folder." };

    public ReportCommand()
        : base(
            "report",
            "Write the tables and report again, without aligning. A flag that is not given keeps the run's own value; turn a switch off with `false` after it.",
            "empalign report results --covariates traits.csv --exclude-negative")
    {
        Arguments.Add(Folder);
        AddAll([.. TableFlags.All, .. InputFlags.ForAnyFile, InputFlags.Match]);
    }

    protected override Task<int> RunAsync(ParseResult parsed, CancellationToken interruption)
    {
        using var run = StoredRun.Open(parsed.GetRequiredValue(Folder));
        var result = run.WriteReport(TableFlags.Read(parsed), InputFlags.Read(parsed), interruption);
        Terminal.Messages(result.OpeningMessages);
        return Task.FromResult(TerminalRun.Conclude(result));
    }
}
