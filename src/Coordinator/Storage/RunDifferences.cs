using Empalign.Analysis.Methods;
using Empalign.Analysis.Planning;
using Empalign.Analysis.Studies;
using Empalign.Core.Curves;

namespace Empalign.Coordinator.Storage;

/// <summary>Says how a requested run differs from a stored one. It compares ratings, so a file may be moved or saved in another layout.</summary>
internal static class RunDifferences
{
    private const int MostCurvesNamed = 5;

    public static List<string> Between(RunDefinition stored, RunDefinition requested)
    {
        Dictionary<string, string> before = stored.Flags(), now = requested.Flags();
        var differences = before.Keys.Union(now.Keys)
            .Select(flag => (Flag: flag, Before: before.GetValueOrDefault(flag, "not set"), Now: now.GetValueOrDefault(flag, "not set")))
            .Where(option => option.Before != option.Now)
            .Select(option => $"--{option.Flag} was {option.Before}, and is now {option.Now}")
            .ToList();

        List<string> curves =
        [
            .. Changes(Targets(stored.Study), Targets(requested.Study), stimulus => $"input --targets: stimulus '{stimulus}'"),
            .. Changes(Responses(stored.Study), Responses(requested.Study), key => $"input --perceivers: {key}"),
        ];
        differences.AddRange(curves.Take(MostCurvesNamed));
        differences.AddRange(curves.Count > MostCurvesNamed ? [$"{curves.Count - MostCurvesNamed:N0} more curves differ"] : []);
        return differences;
    }

    private static IEnumerable<string> Changes<TKey>(Dictionary<TKey, Ratings> before, Dictionary<TKey, Ratings> now, Func<TKey, string> describe)
        where TKey : notnull =>
        from key in before.Keys.Union(now.Keys)
        let change = Change(before.GetValueOrDefault(key), now.GetValueOrDefault(key))
        where change is not null
        select $"{describe(key)} {change}";

    private static string? Change(Ratings? before, Ratings? now) => (before, now) switch
    {
        (null, _) => "is new",
        (_, null) => "is gone",
        _ when before.TimesSeconds.SequenceEqual(now.TimesSeconds) && before.Values.SequenceEqual(now.Values) => null,
        _ => "has other ratings",
    };

    private static Dictionary<string, Ratings> Targets(Study study) => study.Stimuli.ToDictionary(stimulus => stimulus.Name, stimulus => stimulus.Target);

    private static Dictionary<RatingKey, Ratings> Responses(Study study) =>
        study.Stimuli.SelectMany(stimulus => stimulus.Responses).ToDictionary(response => response.Key, response => response.Ratings);
}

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
            ("effect", simulation?.Effect?.Kind.ToString().ToLowerInvariant()),
            ("lag-difference", simulation?.Effect?.Seconds),
            ("noise", simulation?.Effect?.Noise),
            ("noise-ratio", simulation?.Effect?.NoiseRatio),
            ("studies", simulation?.StudyCount),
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
