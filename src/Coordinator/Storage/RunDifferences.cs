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

        var curves = CurveDifferences(Curves(stored.Study), Curves(requested.Study)).ToList();
        differences.AddRange(curves.Take(MostCurvesNamed));
        differences.AddRange(curves.Count > MostCurvesNamed ? [$"{curves.Count - MostCurvesNamed:N0} more curves differ"] : []);
        return differences;
    }

    private static IEnumerable<string> CurveDifferences(Dictionary<Curve, Ratings> before, Dictionary<Curve, Ratings> now) =>
        from curve in before.Keys.Union(now.Keys)
        let change = !before.TryGetValue(curve, out var old) ? "is new"
            : !now.TryGetValue(curve, out var current) ? "is gone"
            : old.TimesSeconds.SequenceEqual(current.TimesSeconds) && old.Values.SequenceEqual(current.Values) ? null
            : "has other ratings"
        where change is not null
        select curve.Perceiver is null
            ? $"input --targets: stimulus '{curve.Stimulus}' {change}"
            : $"input --perceivers: '{curve.Perceiver}' on '{curve.Stimulus}' {change}";

    private static Dictionary<Curve, Ratings> Curves(Study study) => study.Stimuli
        .SelectMany(stimulus => stimulus.Responses
            .Select(response => (new Curve(stimulus.Name, response.Key.Perceiver), response.Ratings))
            .Prepend((new Curve(stimulus.Name, null), stimulus.Target)))
        .ToDictionary();

    private sealed record Curve(string Stimulus, string? Perceiver);
}
