using Empalign.Analysis.Methods;
using Empalign.Analysis.Simulation;
using Empalign.Analysis.Studies;

namespace Empalign.Analysis.Planning;

/// <summary>Everything that decides a run's results. In a simulation, the study holds targets alone.</summary>
internal sealed record RunDefinition(Study Study, AnalysisOptions Analysis, SimulationOptions? Simulation = null)
{
    /// <summary>The options as they would be typed, by flag name. Equal options give equal text.</summary>
    public Dictionary<string, string> Flags()
    {
        (string Flag, object? Value)[] flags =
        [
            ("targets", Study.Consensus ? "consensus" : null),
            ("design", Simulation?.Design),
            ("perceiver-count", Simulation?.PerceiverCount),
            ("warp", Simulation?.Shape.ToString().ToLowerInvariant()),
            ("rounding", Simulation?.Rounded.ToString().ToLowerInvariant()),
            ("nu", string.Join(',', Analysis.NuSeconds.Distinct().Order())),
            ("methods", string.Join(',', Analysis.Methods.Distinct().Order().Select(method => method.Name()))),
            ("lambda", Analysis.Lambda),
            ("stiffness", Analysis.Stiffness),
            ("grid", Analysis.GridCount),
            ("smooth", Analysis.Smoothing switch { { Spline: false } => "none", { Refits: true } => "spline", _ => "spline-r" }),
            ("knot-spacing", Analysis.Smoothing.KnotSpacingSeconds),
            ("min-coverage", Simulation is null ? Analysis.MinCoverage : null),
            ("surrogates", Simulation is null ? Analysis.Surrogates : null),
            ("seed", Analysis.Seed),
        ];
        return flags.Where(option => option.Value is not null).ToDictionary(option => option.Flag, option => $"{option.Value}");
    }
}
