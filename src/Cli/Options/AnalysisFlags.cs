using System.CommandLine;
using Empalign.Analysis.Methods;
using Empalign.Analysis.Planning;
using Empalign.Analysis.Studies;
using Empalign.Cli.Views;
using Empalign.Core.Alignment;
using Empalign.Core.Curves;
using Empalign.Engine.Preparing;

namespace Empalign.Cli.Options;

/// <summary>The flags that decide what workers compute.</summary>
internal static class AnalysisFlags
{
    private static readonly Option<double[]?> Nu = Flag.Parsed(
        "--nu", "LIST", "The largest lags to allow, in seconds: a list, or FROM:TO:STEP. Default: 6,8,10.",
        $"up to {OptionLimits.MostNuValues} times in seconds, none negative, such as 6,8,10 or 2:16:0.5", NuList.Parse);

    private static readonly Option<AlignmentMethod[]?> Methods = Flag.Parsed(
        "--methods", "LIST", "Default: none,fixed,unpenalized,l2,penalized,smooth. There is also bayes.",
        "any of none,fixed,unpenalized,l2,penalized,smooth,bayes", ParseMethods);

    private static readonly Option<bool> Timing = Flag.Switch("--timing", "Add the method bayes, which tells how late each perceiver is, with an interval.");

    private static readonly Option<double?> Lambda = Penalty("--lambda", "The penalty of method l2, as in fdasrvf. Default: 0.01.");
    private static readonly Option<double?> Stiffness = Penalty("--stiffness", "The penalty of method smooth. Default: 5.");

    private static readonly Option<Smoothing?> Smooth = Flag.Parsed<Smoothing?>(
        "--smooth",
        "spline|spline-r|none",
        "R's smoothing spline, refitted where it leaves the scale (the default); R's as it is; or straight lines between samples.",
        "spline, spline-r or none",
        ParseSmoothing);

    private static readonly Option<double?> KnotSpacing = Flag.Positive("--knot-spacing", "S", "Seconds between the spline's knots. Default: R's rule.");

    private static readonly Option<long?> Seed = Flag.Parsed<long?>(
        "--seed", "N", "The seed of every random draw. Default: 1.", "a whole number", text => long.TryParse(text, out var seed) ? seed : null);

    private static readonly Option<int?> GridCount = Flag.Whole(
        "--grid",
        "Points on which curves are compared. Default: 300, or one every 0.5 s if that is more.",
        OptionLimits.FewestGridPoints,
        Planner.MostGridPoints);

    private static readonly Option<double?> MinCoverage = Flag.Number(
        "--min-coverage", "SHARE", "The share of a stimulus that a perceiver and the target must both have rated. Default: 0.9.",
        "a share from 0 to 1", share => share is >= 0 and <= 1);

    private static readonly Option<(int Count, bool All)?> Surrogates = Flag.Parsed(
        "--surrogates",
        "N|all",
        "Surrogate curves for each pair, which give the chance level; all takes each distinct one once. Default: 0.",
        $"a whole number from 0 to {OptionLimits.MostSurrogates}, or all",
        ParseSurrogates);

    public static IReadOnlyList<Option> ForSimulation { get; } = [Nu, Timing, Methods, Lambda, Stiffness, Smooth, KnotSpacing, Seed];

    public static IReadOnlyList<Option> All { get; } = [.. ForSimulation, GridCount, MinCoverage, Surrogates];

    /// <summary>Reads the flags, and warns of any that can have no effect. Call it once for a command.</summary>
    public static AnalysisOptions Read(ParseResult parsed, AnalysisOptions? defaults = null)
    {
        defaults ??= new AnalysisOptions();
        var smoothing = (parsed.GetValue(Smooth) ?? defaults.Smoothing) with { KnotSpacingSeconds = parsed.GetValue(KnotSpacing) };
        if (smoothing is { Spline: false, KnotSpacingSeconds: not null })
        {
            throw new RefusalException("--knot-spacing sets the spline's knots, and --smooth none has no spline. Leave one of them out.");
        }

        var methods = parsed.GetValue(Methods) is [_, ..] named ? named : defaults.Methods;
        var options = new AnalysisOptions
        {
            NuSeconds = parsed.GetValue(Nu) is [_, ..] nus ? nus : defaults.NuSeconds,
            Methods = parsed.GetValue(Timing) ? [.. methods.Union([MethodCatalog.Timing])] : methods,
            Lambda = parsed.GetValue(Lambda) ?? defaults.Lambda,
            Stiffness = parsed.GetValue(Stiffness) ?? defaults.Stiffness,
            GridCount = parsed.GetValue(GridCount),
            Smoothing = smoothing,
            MinCoverage = parsed.GetValue(MinCoverage) ?? defaults.MinCoverage,
            Surrogates = parsed.GetValue(Surrogates)?.Count ?? defaults.Surrogates,
            AllSurrogates = parsed.GetValue(Surrogates)?.All ?? defaults.AllSurrogates,
            Seed = parsed.GetValue(Seed) ?? defaults.Seed,
        };
        Terminal.Warnings(WithoutEffect(parsed, options));
        return options;
    }

    public static IEnumerable<string> WithoutEffect(ParseResult parsed, AnalysisOptions options)
    {
        var command = parsed.CommandResult.Command.Name;
        var nuIsTrueLag = command == "simulate" && parsed.GetValue<int?>("--design") == 1;
        if (parsed.IsGiven(Nu) && !nuIsTrueLag && !options.Methods.Any(method => method.Descriptor().TakesNu))
        {
            var takers = MethodCatalog.All.Where(method => method.TakesNu).Select(method => method.Name);
            yield return $"--nu has no effect: it limits {Phrase.List(takers)}, and none of them is among --methods.";
        }

        if (parsed.IsGiven(Lambda) && !options.Methods.Contains(AlignmentMethod.L2))
        {
            yield return "--lambda has no effect: it is the penalty of l2, which is not among --methods.";
        }

        if (parsed.IsGiven(Stiffness) && !options.Methods.Contains(AlignmentMethod.Smooth))
        {
            yield return "--stiffness has no effect: it is the penalty of smooth, which is not among --methods.";
        }

        var drawsRatings = command is "simulate" or "demo";
        if (parsed.IsGiven(Seed) && !drawsRatings && options.Surrogates == 0)
        {
            yield return $"--seed has no effect: {(options.AllSurrogates ? "with --surrogates all" : "without --surrogates")}, nothing is drawn at random.";
        }
    }

    private static (int Count, bool All)? ParseSurrogates(string text)
    {
        if (text.Equals("all", StringComparison.OrdinalIgnoreCase))
        {
            return (0, true);
        }

        return Flag.ToWhole(text, 0, OptionLimits.MostSurrogates) is { } count ? (count, false) : null;
    }

    private static Smoothing? ParseSmoothing(string text) => text.ToLowerInvariant() switch
    {
        "spline" => Smoothing.Default,
        "spline-r" => new Smoothing(Spline: true, Refits: false),
        "none" => new Smoothing(Spline: false),
        _ => null,
    };

    private static Option<double?> Penalty(string name, string description) =>
        Flag.Number(name, "X", description, $"a number from 0 to {OptionLimits.LargestPenalty:0e0}", value => value is >= 0 and <= OptionLimits.LargestPenalty);

    private static AlignmentMethod[]? ParseMethods(string text)
    {
        var names = text.Split(',', StringSplitOptions.TrimEntries).ToHashSet(StringComparer.OrdinalIgnoreCase);
        AlignmentMethod[] methods = [.. MethodCatalog.All.Where(method => names.Contains(method.Name)).Select(method => method.Id)];
        return methods.Length == names.Count ? methods : null;
    }
}
