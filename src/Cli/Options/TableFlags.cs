using System.CommandLine;
using Empalign.Engine;

namespace Empalign.Cli.Options;

/// <summary>The flags that shape the tables alone.</summary>
internal static class TableFlags
{
    private static readonly Option<string?> Covariates = Flag.Text("--covariates", "FILE", "Perceivers' traits: a perceiver column, then numeric columns.");
    private static readonly Option<string?> Stimuli = Flag.Text("--stimuli", "FILE", "The columns stimulus and group. Turns on the mixed models.");
    private static readonly Option<bool> ExcludeNegative = Flag.Switch("--exclude-negative", "Keep pairs whose unaligned r is negative out of the statistics.");
    private static readonly Option<bool> Curves = Flag.Switch("--curves", "Also write curves.csv, with every aligned curve.");
    private static readonly Option<double?> Bin = Flag.Positive("--bin", "S", "Seconds in a bin of raters.csv and agreement.csv. Default: 2.");

    public static IReadOnlyList<Option> Switches { get; } = [ExcludeNegative, Curves, Bin];

    public static IReadOnlyList<Option> All { get; } = [Covariates, Stimuli, .. Switches];

    public static TableRequest Read(ParseResult parsed) => new()
    {
        CovariatesPath = parsed.GetValue(Covariates),
        StimuliPath = parsed.GetValue(Stimuli),
        ExcludeNegative = Given(parsed, ExcludeNegative),
        Curves = Given(parsed, Curves),
        BinSeconds = parsed.GetValue(Bin),
    };

    private static bool? Given(ParseResult parsed, Option<bool> flag) => parsed.IsGiven(flag) ? parsed.GetValue(flag) : null;
}
