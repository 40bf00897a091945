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
    private const int FewestToCompare = 4;

    private static readonly Option<string?> Targets = Flag.Text("--targets", "PATH", "Targets' ratings to simulate from. Default: four synthetic ones.");
    private static readonly Option<bool> Rounding = Flag.Switch("--rounding", "Round ratings to a 9-point scale every 2 s, then smooth them as real ones are.");

    private static readonly Option<int?> Design = Flag.Whole(
        "--design",
        "1: the methods compared. 2: a true lag that is not nu. 3: high, medium and low accuracy. 4: raters who behave like people.",
        1,
        SimulationOptions.HumanDesign).AsRequired();

    private static readonly Option<int?> PerceiverCount = Flag.Whole(
        "--perceiver-count", "Perceivers for each target in each condition. Default: 500, or 80 in each of --studies.", 1, 10_000_000);

    private static readonly Option<WarpShape?> Shape = Flag.Parsed(
        "--warp", "SHAPE", "The true warps: harmonic (the paper's, and the default), rough, delay or none.",
        "harmonic, rough, delay or none", Parse<WarpShape>);

    private static readonly Option<double?> LagDifference = Flag.Number(
        "--lag-difference", "SECONDS", "In design 4, how much later the second group is, for the model to find. Default: 0.", "a number from -10 to 10",
        seconds => Math.Abs(seconds) <= 10);

    private static readonly Option<double?> NoiseRatio = NoiseFactor("--noise-ratio", "How many times noisier that group is than the first. Default: 1.");
    private static readonly Option<double?> Noise = NoiseFactor("--noise", "A factor on the noise of both groups. Default: 1.");
    private static readonly Option<int?> Studies = Flag.Whole(
        "--studies", "How many studies compare the groups, each with new people. Default: 200.", 1, 10_000);

    private static readonly Option<EffectKind?> Effect = Flag.Parsed(
        "--effect", "KIND", "What differs: group (the default), session, interaction or slope.", "group, session, interaction or slope", Parse<EffectKind>);

    private static readonly Option[] EffectFlags = [LagDifference, NoiseRatio, Noise, Studies, Effect];

    public SimulateCommand()
        : base("simulate", "Run a simulation study, whose truth is known.", "empalign simulate --design 1 --targets targets.csv --rounding --out simulation")
    {
        AddAll([Design, RunFlags.Out, Targets, PerceiverCount, Shape, Rounding, .. EffectFlags]);
        AddAll([.. AnalysisFlags.ForSimulation, .. InputFlags.ForRatings, .. RunFlags.AllButOut]);
    }

    protected override Task<int> RunAsync(ParseResult parsed, CancellationToken interruption)
    {
        var simulation = ReadSimulation(parsed);
        var defaults = new AnalysisOptions
        {
            NuSeconds = SimulationOptions.DefaultNuSeconds(simulation.Design),
            Methods = simulation switch
            {
                { Effect: not null } => [MethodCatalog.Timing],
                { HasHumanRaters: true } => MethodCatalog.WithTiming,
                _ => MethodCatalog.Defaults,
            },
        };
        var analysis = AnalysisFlags.Read(parsed, defaults);
        if (simulation.Effect is not null && !analysis.HasTiming())
        {
            throw new RefusalException("A difference in lag is found by bayes, so add that to --methods, or leave --methods out.");
        }

        var request = new SimulationRequest(simulation, analysis, parsed.GetValue(Targets), InputFlags.Read(parsed));
        var folder = parsed.GetValue(RunFlags.Out)!;
        return TerminalRun.WatchAsync(RunFlags.Read(parsed, folder), options => StudyEngine.SimulateAsync(request, options, interruption));
    }

    private static SimulationOptions ReadSimulation(ParseResult parsed)
    {
        var effectFlag = Array.Find(EffectFlags, flag => parsed.IsGiven(flag));
        var simulation = new SimulationOptions(
            parsed.GetValue(Design).GetValueOrDefault(),
            parsed.GetValue(PerceiverCount) ?? (effectFlag is null ? 500 : 80),
            parsed.GetValue(Shape) ?? WarpShape.Harmonic,
            parsed.GetValue(Rounding));
        if (simulation.HasHumanRaters && (parsed.IsGiven(Shape) || simulation.Rounded))
        {
            throw new RefusalException("--warp and --rounding belong to designs 1 to 3. The raters of design 4 have lags of their own, and always round.");
        }

        if (effectFlag is null)
        {
            return simulation;
        }

        if (!simulation.HasHumanRaters || simulation.PerceiverCount < FewestToCompare)
        {
            var need = simulation.HasHumanRaters ? $"a --perceiver-count of at least {FewestToCompare}" : "--design 4";
            throw new RefusalException($"{effectFlag.Name} needs {need}.");
        }

        return simulation with
        {
            Effect = new PlantedEffect(
                parsed.GetValue(Effect) ?? EffectKind.Group,
                parsed.GetValue(LagDifference) ?? 0,
                parsed.GetValue(Noise) ?? 1,
                parsed.GetValue(NoiseRatio) ?? 1),
            StudyCount = parsed.GetValue(Studies) ?? 200,
        };
    }

    private static Option<double?> NoiseFactor(string name, string description) =>
        Flag.Number(name, "FACTOR", description, "a number from 0.01 to 100", factor => factor is >= 0.01 and <= 100);

    private static T? Parse<T>(string text)
        where T : struct, Enum => text.All(char.IsAsciiLetter) && Enum.TryParse<T>(text, ignoreCase: true, out var value) ? value : null;
}
