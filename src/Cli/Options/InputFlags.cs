using System.CommandLine;
using Empalign.Analysis.Studies;
using Empalign.Input;

namespace Empalign.Cli.Options;

/// <summary>The flags that name the rating files and say how to read them.</summary>
internal static class InputFlags
{
    private static readonly Option<string[]> Columns = Flag.Repeatable(
        "--columns", "MAP",
        "Which column is which, such as perceiver=PID,time=Second,session=Day, or by position: rating=1,time=2. "
        + "The perceiver, stimulus and session may also be headers, sheets, files or folders, as in stimulus=sheets, and the time may be headers. "
        + "partner=COLUMN is for --targets partner, and ignore=COLUMN leaves a column out.");

    private static readonly Option<string?> Names = Flag.Text(
        "--names", "PATTERN", "How the perceivers' column or file names are built, such as \"{perceiver}_{stimulus}\". It may hold {session} and {partner}.")
        .LastCounts();

    private static readonly Option<string?> TargetNames = Flag.Text(
        "--target-names", "PATTERN", "How the targets' column or file names are built, such as \"{stimulus}_self*\".").LastCounts();

    private static readonly Option<double?> Rate = Flag.Positive("--rate", "HZ", "Samples a second, for files with no time column.").LastCounts();

    private static readonly Option<double?> Hold = Flag.Positive("--hold", "S", "Fill in a log of changes, with a sample every S seconds.").LastCounts();

    private static readonly Option<double?> HoldLimit = Flag.Positive("--hold-limit", "S", "Under --hold, the longest silence that counts as rated.")
        .LastCounts();

    private static readonly Option<string?> Keep = Flag.Text("--keep", "first|last|longest", "Which try counts when a rating was repeated.").LastCounts();

    private static readonly Option<string?> TimeUnit = Flag.Text(
        "--time-unit", "UNIT", "The unit of the times, where their header gives none: s, ms, min, day, or a number of seconds.").LastCounts();

    private static readonly Option<string?> TimeFrom = Flag.Text("--time-from", "first", "Count time from each curve's first row.").LastCounts();

    private static readonly Option<double?> Skip = Flag.Number(
        "--skip", "S", "Drop everyone's first S seconds.", "a number of seconds, 0 or more", seconds => seconds >= 0).LastCounts();

    private static readonly Option<string?> Span = Flag.Text(
        "--span", "target|shared", "With shared, a stimulus ends where its median perceiver ends, if that is earlier than its target.").LastCounts();

    private static readonly Option<string[]> Missing = new("--missing")
    {
        Description = "Codes for a missing value, such as -99 or -99,999.",
        HelpName = "CODE",
    };

    private static readonly Option<string?> Encoding = Flag.Text(
        "--encoding", "NAME", "The code page of text files that are not Unicode, such as windows-1251.").LastCounts();

    private static readonly Option<string?> DecimalMark = Flag.Text(
        "--decimal", "point|comma", "The decimal mark, where a number such as 1,234 leaves it in doubt.").LastCounts();

    private static readonly Option<string[]> Sheet = Flag.Repeatable(
        "--sheet", "NAME", "The sheet to read in a workbook, or targets=NAME,perceivers=NAME. \"*\" reads every sheet.");

    private static readonly Option<string[]> Recording = Flag.Repeatable(
        "--recording", "KIND", "The kind of recording to read in a BIDS data set, such as Fear or physio, or targets=KIND,perceivers=KIND.");

    public static Option<string?> Match { get; } = Flag.Text(
        "--match", "numbers", "Match the rows of --covariates and --stimuli to the ratings by the numbers in their names, as 7 to P07.").LastCounts();

    public static Option<string?> Targets { get; } = RatingsPath(
        "--targets",
        "The targets' own ratings: a file, folder or glob. Or `consensus`, for the mean of the other perceivers, or `partner`, for each one's partner.")
        .AsRequired();

    public static Option<string?> Perceivers { get; } = RatingsPath("--perceivers", "The perceivers' ratings: a file, folder or glob.").AsRequired();

    /// <summary>For `check`, which can look at the targets alone.</summary>
    public static Option<string?> OptionalPerceivers { get; } = RatingsPath(Perceivers.Name, Perceivers.Description!);

    /// <summary>Those that apply to any file, covariates and stimuli too.</summary>
    public static IReadOnlyList<Option> ForAnyFile { get; } = [Columns, Missing, Sheet, Encoding, DecimalMark];

    /// <summary>All that say how to read ratings.</summary>
    public static IReadOnlyList<Option> ForRatings { get; } =
        [Names, TargetNames, Rate, Hold, HoldLimit, Keep, TimeUnit, TimeFrom, Skip, Span, Recording, .. ForAnyFile];

    public static InputOptions Read(ParseResult parsed) => new()
    {
        Columns = Flag.Joined(parsed.GetValue(Columns)),
        Names = parsed.GetValue(Names),
        TargetNames = parsed.GetValue(TargetNames),
        RateHz = parsed.GetValue(Rate),
        HoldSeconds = parsed.GetValue(Hold),
        HoldLimitSeconds = parsed.GetValue(HoldLimit),
        Keep = parsed.GetValue(Keep),
        TimeUnit = parsed.GetValue(TimeUnit),
        TimeFrom = parsed.GetValue(TimeFrom),
        SkipSeconds = parsed.GetValue(Skip),
        Span = parsed.GetValue(Span),
        Missing = parsed.GetValue(Missing) ?? [],
        Sheet = Flag.Joined(parsed.GetValue(Sheet)),
        Recording = Flag.Joined(parsed.GetValue(Recording)),
        Match = parsed.GetValue(Match),
        Encoding = parsed.GetValue(Encoding),
        DecimalMark = parsed.GetValue(DecimalMark),
    };

    /// <summary>Takes in all the paths of a glob that the shell has expanded, to say so in one line.</summary>
    private static Option<string?> RatingsPath(string name, string description) => new(name)
    {
        Description = description,
        HelpName = "PATH",
        Arity = ArgumentArity.OneOrMore,
        AllowMultipleArgumentsPerToken = true,
        CustomParser = result =>
        {
            // A hint may add --targets partner. Any other second path would leave the first unread.
            var takesHint = name == "--targets" && result.Tokens is [_, { Value: "partner" }];
            if (!takesHint && result.Tokens is not [{ Value.Length: > 0 }])
            {
                var stray = result.Tokens.Skip(1).FirstOrDefault(token => token.Value.StartsWith('-'));
                var paths = Phrase.Names(result.Tokens.Select(token => token.Value), most: 3);
                result.AddError(stray is not null
                    ? $"Unrecognized command or argument '{stray.Value}'."
                    : $"{name} takes one file, folder or glob, not {paths}. Put a glob in quotes, as in \"ratings/*.csv\".");
            }

            return result.Tokens[^1].Value;
        },
    };
}
