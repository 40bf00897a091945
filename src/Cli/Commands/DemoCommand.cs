using System.CommandLine;
using Empalign.Analysis.Planning;
using Empalign.Analysis.Simulation;
using Empalign.Analysis.Studies;
using Empalign.Cli.Options;
using Empalign.Cli.Running;
using Empalign.Cli.Views;
using Empalign.Coordinator.Storage;
using Empalign.Input;

namespace Empalign.Cli.Commands;

internal sealed class DemoCommand : CommandWithExample
{
    private const int MostPairs = 500_000;

    private static readonly Option<string?> Out = Flag.Text("--out", "DIR", "The folder for the synthetic study and its results. Default: empalign-demo.");
    private static readonly Option<int?> PerceiverCount = Flag.Whole("--perceiver-count", "Default: 121.", 1, MostPairs);
    private static readonly Option<int?> StimulusCount = Flag.Whole("--stimulus-count", "Default: 4.", 1, MostPairs);

    public DemoCommand()
        : base("demo", "Write a synthetic study, then run it.", "empalign demo --out demo --surrogates 99") =>
        AddAll([Out, PerceiverCount, StimulusCount, .. AnalysisFlags.All, .. TableFlags.Switches, .. VenueFlags.Others]);

    protected override Task<int> RunAsync(ParseResult parsed, CancellationToken interruption)
    {
        var venue = VenueFlags.Read(parsed, parsed.GetValue(Out) ?? "empalign-demo");
        return RunSession.RunAsync(() => WriteAndRead(parsed, venue), venue, interruption);
    }

    private static (RunDefinition, RunNotes) WriteAndRead(ParseResult parsed, Venue venue)
    {
        int perceivers = parsed.GetValue(PerceiverCount) ?? 121, stimuli = parsed.GetValue(StimulusCount) ?? 4;
        if ((long)perceivers * stimuli > MostPairs)
        {
            throw new RefusalException($"--perceiver-count times --stimulus-count can be at most {MostPairs:N0}.");
        }

        var files = DemoFiles.Write(SyntheticStudy.Generate(perceivers, stimuli, AnalysisFlags.ReadSeed(parsed)), venue);
        Terminal.Note($"A synthetic study of {perceivers:N0} perceivers and {stimuli:N0} stimuli is in {files.Folder}.");
        var (definition, notes) = RunCommand.Read(parsed, files.Targets, files.Perceivers);
        return (definition, files.WithoutFolder(TableFlags.WithFiles(notes, definition.Study, files.Covariates, files.Stimuli, new InputOptions())));
    }
}
