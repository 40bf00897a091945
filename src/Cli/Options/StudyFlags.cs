using System.CommandLine;
using Empalign.Engine;

namespace Empalign.Cli.Options;

/// <summary>All the flags that make up a study's request.</summary>
internal static class StudyFlags
{
    private const string Consensus = "consensus";

    public static IReadOnlyList<Option> AllButRatingsPaths { get; } = [.. AnalysisFlags.All, .. TableFlags.All, .. InputFlags.ForRatings, InputFlags.Match];

    public static StudyRequest Read(ParseResult parsed, Option<string?> perceiversFlag)
    {
        var targets = parsed.GetValue(InputFlags.Targets)!;
        return new StudyRequest
        {
            Targets = targets == Consensus ? RatingSource.Consensus : RatingSource.FromPath(targets),
            Perceivers = parsed.GetValue(perceiversFlag) is { } perceivers ? RatingSource.FromPath(perceivers) : null,
            Reading = InputFlags.Read(parsed),
            Analysis = AnalysisFlags.Read(parsed),
            Tables = TableFlags.Read(parsed),
        };
    }
}

/// <summary>The flags that shape the tables alone.</summary>
internal static class TableFlags
{
    private static readonly Option<string?> Covariates = Flag.Text("--covariates", "FILE", "Perceivers' traits: a perceiver column, then numbers or text.");
    private static readonly Option<string?> Stimuli = Flag.Text("--stimuli", "FILE", "The columns stimulus and group. Turns on the mixed models.");
    private static readonly Option<string?> Model = Flag.Text(
        "--model", "FORMULA",
        "The study's question, such as \"diagnosis * session + age\", from session and the columns of --covariates and --stimuli; or none.");

    private static readonly Option<string[]> Levels = Flag.Repeatable(
        "--levels", "ORDER", "The order of a category's levels, such as session=pre,post. The first is the model's reference.");

    private static readonly Option<bool> ExcludeNegative = Flag.Switch("--exclude-negative", "Keep pairs whose unaligned r is negative out of the statistics.");
    private static readonly Option<bool> Curves = Flag.Switch("--curves", "Also write curves.csv, with every aligned curve.");
    private static readonly Option<double?> Bin = Flag.Positive("--bin", "S", "Seconds in a bin of raters.csv and agreement.csv. Default: 2.");

    public static IReadOnlyList<Option> AllButFiles { get; } = [Model, Levels, ExcludeNegative, Curves, Bin];

    public static IReadOnlyList<Option> All { get; } = [Covariates, Stimuli, .. AllButFiles];

    public static TableRequest Read(ParseResult parsed) => new()
    {
        CovariatesPath = parsed.GetValue(Covariates),
        StimuliPath = parsed.GetValue(Stimuli),
        Model = parsed.GetValue(Model),
        Levels = Flag.Joined(parsed.GetValue(Levels)),
        ExcludeNegative = SwitchIfGiven(parsed, ExcludeNegative),
        Curves = SwitchIfGiven(parsed, Curves),
        BinSeconds = parsed.GetValue(Bin),
    };

    private static bool? SwitchIfGiven(ParseResult parsed, Option<bool> flag) => parsed.IsGiven(flag) ? parsed.GetValue(flag) : null;
}
