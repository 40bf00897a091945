using System.CommandLine;
using Empalign.Cli.Options;
using Empalign.Engine;

namespace Empalign.Cli.Commands;

internal sealed class RunCommand : CommandWithExample
{
    public RunCommand()
        : base(
            "run",
            "Align a study, and write its tables and report.",
            "empalign run --targets targets.csv --perceivers perceivers.csv --nu 6,8,10 --out results") =>
        AddAll([InputFlags.Targets, InputFlags.Perceivers, RunFlags.Out, .. StudyFlags.AllButRatingsPaths, .. RunFlags.AllButOut]);

    protected override Task<int> RunAsync(ParseResult parsed, CancellationToken interruption)
    {
        var study = StudyFlags.Read(parsed, InputFlags.Perceivers);
        return TerminalRun.WatchAsync(RunFlags.Read(parsed, parsed.GetValue(RunFlags.Out)!), options => StudyEngine.RunAsync(study, options, interruption));
    }
}
