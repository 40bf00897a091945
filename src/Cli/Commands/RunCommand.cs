using System.CommandLine;
using Empalign.Analysis.Planning;
using Empalign.Cli.Options;
using Empalign.Cli.Running;
using Empalign.Coordinator.Storage;
using Empalign.Input.Readers;

namespace Empalign.Cli.Commands;

internal sealed class RunCommand : CommandWithExample
{
    public RunCommand()
        : base("run", "Align a study, and write its tables and report.", "empalign run --targets targets.csv --perceivers perceivers.csv --nu 6,8,10 --out results") =>
        AddAll([InputFlags.Targets, InputFlags.Perceivers, VenueFlags.Out, .. AnalysisFlags.All, .. TableFlags.All, .. InputFlags.ForRatings, .. VenueFlags.Others]);

    /// <summary>Reads a study as the flags say.</summary>
    public static (RunDefinition Definition, RunNotes Notes) Read(ParseResult parsed, string targets, string perceivers)
    {
        var analysis = AnalysisFlags.Read(parsed);
        var reading = StudyReader.Read(targets, perceivers, InputFlags.Read(parsed));
        var notes = RunNotes.OfRatings(InputFlags.Given(parsed), reading.Files, reading.Warnings);
        return (new RunDefinition(reading.Study, analysis), TableFlags.Apply(parsed, reading.Study, notes));
    }

    protected override Task<int> RunAsync(ParseResult parsed, CancellationToken interruption) => RunSession.RunAsync(
        () => Read(parsed, parsed.GetValue(InputFlags.Targets)!, parsed.GetValue(InputFlags.Perceivers)!),
        VenueFlags.Read(parsed, parsed.GetValue(VenueFlags.Out)!),
        interruption);
}
