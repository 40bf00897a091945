using System.CommandLine;
using Empalign.Engine;

namespace Empalign.Cli.Options;

/// <summary>The flags that shape the tables alone.</summary>
internal static class TableFlags
{
    private static readonly Option<string?> Covariates = Flag.Text("--covariates", "FILE", "Perceivers' traits: a perceiver column, then numbers or text.");
    private static readonly Option<string?> Stimuli = Flag.Text("--stimuli", "FILE", "The columns stimulus and group. Turns on the mixed models.");
    private static readonly Option<string?> Model = Flag.Text(
        "--model", "FORMULA",
        "The study's question, such as \"diagnosis * session + age\", from session and the columns of --covariates and --stimuli; or none.");

    private static readonly Option<bool> ExcludeNegative = Flag.Switch("--exclude-negative", "Keep pairs whose unaligned r is negative out of the statistics.");
    private static readonly Option<bool> Curves = Flag.Switch("--curves", "Also write curves.csv, with every aligned curve.");
    private static readonly Option<double?> Bin = Flag.Positive("--bin", "S", "Seconds in a bin of raters.csv and agreement.csv. Default: 2.");

    /// <summary>Those that name no file.</summary>
    public static IReadOnlyList<Option> Choices { get; } = [Model, ExcludeNegative, Curves, Bin];

    public static IReadOnlyList<Option> All { get; } = [Covariates, Stimuli, .. Choices];

    public static TableRequest Read(ParseResult parsed) => new()
    {
        CovariatesPath = parsed.GetValue(Covariates),
        StimuliPath = parsed.GetValue(Stimuli),
        Model = parsed.GetValue(Model),
        ExcludeNegative = Given(parsed, ExcludeNegative),
        Curves = Given(parsed, Curves),
        BinSeconds = parsed.GetValue(Bin),
    };

    private static bool? Given(ParseResult parsed, Option<bool> flag) => parsed.IsGiven(flag) ? parsed.GetValue(flag) : null;
}
