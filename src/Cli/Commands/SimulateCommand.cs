using System.CommandLine;
using Empalign.Analysis.Methods;
using Empalign.Analysis.Simulation;
using Empalign.Analysis.Studies;
using Empalign.Cli.Options;
using Empalign.Engine;
using Empalign.Engine.Preparing;

namespace Empalign.Cli.Commands;

internal sealed class SimulateCommand : CommandWithExample
{
    private static readonly Option<string?> Targets = Flag.Text("--targets", "PATH", "Targets' ratings to simulate from. Default: four synthetic ones.");
    private static readonly Option<bool> Rounding = Flag.Switch("--rounding", "Round ratings to a 9-point scale every 2 s, then smooth them as real ones are.");

    private static readonly Option<int?> Design = Flag.Whole(
        "--design",
        "1: the methods compared. 2: a true lag that is not nu. 3: high, medium and low accuracy. 4: raters who behave like people.",
        1,
        SimulationOptions.HumanDesign).AsRequired();

    private static readonly Option<int?> PerceiverCount = Flag.Whole(
        "--perceiver-count", "Perceivers for each target in each condition. Default: 500.", 1, 10_000_000);

    private static readonly Option<WarpShape?> Shape = Flag.Parsed(
        "--warp", "SHAPE", "The true warps: harmonic (the paper's, and the default), rough, delay or none.", "harmonic, rough, delay or none", ParseShape);

    public SimulateCommand()
        : base("simulate", "Run a simulation study, whose truth is known.", "empalign simulate --design 1 --targets targets.csv --rounding --out simulation")
    {
        AddAll([Design, RunFlags.Out, Targets, PerceiverCount, Shape, Rounding]);
        AddAll([.. AnalysisFlags.ForSimulation, .. InputFlags.ForRatings, .. RunFlags.AllButOut]);
    }

    protected override Task<int> RunAsync(ParseResult parsed, CancellationToken interruption)
    {
        var simulation = new SimulationOptions(
            parsed.GetValue(Design).GetValueOrDefault(),
            parsed.GetValue(PerceiverCount) ?? 500,
            parsed.GetValue(Shape) ?? WarpShape.Harmonic,
            parsed.GetValue(Rounding));
        if (simulation.HasHumanRaters && (parsed.IsGiven(Shape) || simulation.Rounded))
        {
            throw new RefusalException("--warp and --rounding belong to designs 1 to 3. The raters of design 4 have lags of their own, and always round.");
        }

        var defaults = new AnalysisOptions
        {
            NuSeconds = SimulationOptions.DefaultNuSeconds(simulation.Design),
            Methods = simulation.HasHumanRaters ? MethodCatalog.WithTiming : MethodCatalog.Defaults,
        };
        var analysis = AnalysisFlags.Read(parsed, defaults);
        var request = new SimulationRequest(simulation, analysis, parsed.GetValue(Targets), InputFlags.Read(parsed));
        var folder = parsed.GetValue(RunFlags.Out)!;
        return TerminalRun.WatchAsync(RunFlags.Read(parsed, folder), options => StudyEngine.SimulateAsync(request, options, interruption));
    }

    private static WarpShape? ParseShape(string text) =>
        text.All(char.IsAsciiLetter) && Enum.TryParse<WarpShape>(text, ignoreCase: true, out var shape) ? shape : null;
}
