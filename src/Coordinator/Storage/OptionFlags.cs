using Empalign.Analysis.Methods;
using Empalign.Analysis.Planning;

namespace Empalign.Coordinator.Storage;

internal static class OptionFlags
{
    /// <summary>A run's options as they would be typed, by flag name. Equal options give equal text.</summary>
    public static Dictionary<string, string> Flags(this RunDefinition definition)
    {
        var (study, analysis, simulation) = definition;
        var surrogates = analysis.AllSurrogates ? "all" : $"{analysis.Surrogates}";
        (string Flag, object? Value)[] flags =
        [
            ("targets", study.Consensus ? "consensus" : null),
            ("design", simulation?.Design),
            ("perceiver-count", simulation?.PerceiverCount),
            ("warp", simulation?.Shape.ToString().ToLowerInvariant()),
            ("rounding", simulation?.Rounded.ToString().ToLowerInvariant()),
            ("nu", string.Join(',', analysis.NuSeconds.Distinct().Order())),
            ("methods", string.Join(',', analysis.Methods.Distinct().Order().Select(method => method.Name()))),
            ("lambda", analysis.Lambda),
            ("stiffness", analysis.Stiffness),
            ("grid", analysis.GridCount),
            ("smooth", analysis.Smoothing switch { { Spline: false } => "none", { Refits: true } => "spline", _ => "spline-r" }),
            ("knot-spacing", analysis.Smoothing.KnotSpacingSeconds),
            ("min-coverage", simulation is null ? analysis.MinCoverage : null),
            ("surrogates", simulation is null ? surrogates : null),
            ("seed", analysis.Seed),
        ];
        return flags.Where(option => option.Value is not null).ToDictionary(option => option.Flag, option => $"{option.Value}");
    }
}
