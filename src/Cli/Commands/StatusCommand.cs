using System.CommandLine;
using Empalign.Cli.Options;
using Empalign.Cli.Views;
using Empalign.Engine;

namespace Empalign.Cli.Commands;

internal sealed class StatusCommand : CommandWithExample
{
    private static readonly Argument<string> Folder = new("DIR") { Description = "The run's output folder." };
    private static readonly Option<bool> Json = Flag.Switch("--json", "Print JSON, for scripts.");

    public StatusCommand()
        : base("status", "Say how far a run has come, and its means so far, also while it runs.", "empalign status results --json")
    {
        Arguments.Add(Folder);
        AddAll(Json);
    }

    protected override Task<int> RunAsync(ParseResult parsed, CancellationToken interruption)
    {
        var folder = parsed.GetRequiredValue(Folder);
        using var run = StoredRun.Open(folder);
        if (parsed.GetValue(Json))
        {
            StatusView.PrintJson(run.ReadStatus());
        }
        else
        {
            StatusView.Print(folder, run.ReadStatus());
        }

        return Task.FromResult(ExitCode.Done);
    }
}
