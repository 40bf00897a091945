using System.CommandLine;
using Empalign.Analysis.Methods;
using Empalign.Analysis.Planning;
using Empalign.Analysis.Simulation;
using Empalign.Cli.Options;
using Empalign.Cli.Running;
using Empalign.Coordinator.Storage;
using Empalign.Input.Readers;

namespace Empalign.Cli.Commands;

internal sealed class SimulateCommand : CommandWithExample
{
    private const int BuiltInTargets = 4;
    private const long BuiltInTargetSeed = 1;

    private static readonly Option<int?> Design = Flag.Whole("--design", "1: the methods compared. 2: a true lag that is not nu. 3: high, medium and low accuracy.", 1, 3);
    private static readonly Option<string?> Targets = Flag.Text("--targets", "PATH", "Targets' ratings to simulate from. Default: four synthetic ones.");
    private static readonly Option<int?> PerceiverCount = Flag.Whole("--perceiver-count", "Perceivers for each target in each condition. Default: 500.", 1, 10_000_000);
    private static readonly Option<bool> Rounding = Flag.Switch("--rounding", "Round ratings to a 9-point scale every 2 s, then smooth them as real ones are.");

    private static readonly Option<WarpShape?> Shape = Flag.Parsed<WarpShape?>(
        "--warp", "SHAPE", "The true warps: harmonic (the paper's, and the default), rough, delay or none.", "harmonic, rough, delay or none",
        text => text.All(char.IsAsciiLetter) && Enum.TryParse<WarpShape>(text, ignoreCase: true, out var shape) ? shape : null);

    public SimulateCommand()
        : base("simulate", "Run one of the paper's simulation studies.", "empalign simulate --design 1 --targets targets.csv --rounding --out simulation")
    {
        Design.Required = true;
        AddAll([Design, VenueFlags.Out, Targets, PerceiverCount, Shape, Rounding, .. AnalysisFlags.ForSimulation, .. InputFlags.ForRatings, .. VenueFlags.Others]);
    }

    protected override Task<int> RunAsync(ParseResult parsed, CancellationToken interruption) =>
        RunSession.RunAsync(() => Read(parsed), VenueFlags.Read(parsed, parsed.GetValue(VenueFlags.Out)!), interruption);

    private static (RunDefinition, RunNotes) Read(ParseResult parsed)
    {
        var options = new SimulationOptions(
            parsed.GetValue(Design).GetValueOrDefault(), parsed.GetValue(PerceiverCount) ?? 500, parsed.GetValue(Shape) ?? WarpShape.Harmonic, parsed.GetValue(Rounding));
        var analysis = AnalysisFlags.Read(parsed, new AnalysisOptions { NuSeconds = SimulationOptions.DefaultNuSeconds(options.Design) });
        if (parsed.GetValue(Targets) is not { } path)
        {
            var builtIn = SyntheticStudy.Generate(perceiverCount: 0, BuiltInTargets, BuiltInTargetSeed).Study;
            return (new RunDefinition(builtIn, analysis, options), RunNotes.OfRatings(InputFlags.Given(parsed), [], []));
        }

        var reading = StudyReader.ReadTargets(path, InputFlags.Read(parsed));
        return (new RunDefinition(reading.Study, analysis, options), RunNotes.OfRatings(InputFlags.Given(parsed), reading.Files, reading.Warnings));
    }
}
