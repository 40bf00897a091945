using System.Globalization;
using Empalign.Analysis.Studies;

namespace Empalign.Input;

/// <summary>How to read a study's ratings. One set serves every file, and each option applies to the files that it fits.</summary>
public sealed record InputOptions
{
    /// <summary>Which column is which, by header or by position from 1, such as <c>perceiver=PID,time=2</c>.</summary>
    public string? Columns { get; init; }

    /// <summary>How the perceivers' headers or file names are built, such as <c>{perceiver}_{stimulus}</c>.</summary>
    public string? Names { get; init; }

    /// <summary>How the targets' headers or file names are built, such as <c>{stimulus}_self*</c>.</summary>
    public string? TargetNames { get; init; }

    /// <summary>Samples a second, for files with no time column.</summary>
    public double? RateHz { get; init; }

    /// <summary>The step at which a log of changes is filled in.</summary>
    public double? HoldSeconds { get; init; }

    /// <summary>With <see cref="HoldSeconds"/>, the longest silence that counts as rated. By default any does.</summary>
    public double? HoldLimitSeconds { get; init; }

    /// <summary>Which try counts when a rating was repeated: <c>first</c>, <c>last</c> or <c>longest</c>. By default a repeat is refused.</summary>
    public string? Keep { get; init; }

    /// <summary>The unit of times whose header gives none: <c>s</c>, <c>ms</c>, <c>min</c>, <c>day</c>, or a number of seconds.</summary>
    public string? TimeUnit { get; init; }

    /// <summary><c>first</c> counts time from each curve's first row. By default times count from the start of the stimulus.</summary>
    public string? TimeFrom { get; init; }

    /// <summary>Drops every rating from before this time. The others keep their times.</summary>
    public double? SkipSeconds { get; init; }

    /// <summary><c>shared</c> ends a stimulus where its median perceiver ends, if that is earlier than its target. The default is <c>target</c>.</summary>
    public string? Span { get; init; }

    /// <summary>Further codes for a missing value, such as <c>-99</c>.</summary>
    public IReadOnlyList<string> Missing { get; init; } = [];

    /// <summary>The sheet to read in a workbook, or one for each kind of file: <c>targets=Self,perceivers=Raters</c>.</summary>
    public string? Sheet { get; init; }

    /// <summary>The kind of BIDS recording to read, such as <c>Fear</c>, or one for each side: <c>targets=stim,perceivers=dial</c>.</summary>
    public string? Recording { get; init; }

    /// <summary><c>numbers</c> matches the rows of the covariates and the stimuli to the ratings by the numbers in their names, as 7 to P07.</summary>
    public string? Match { get; init; }

    /// <summary>The code page of text files that are not Unicode, such as <c>windows-1251</c>.</summary>
    public string? Encoding { get; init; }

    /// <summary><c>point</c> or <c>comma</c>, where a number such as 1,234 leaves it in doubt.</summary>
    public string? DecimalMark { get; init; }

    /// <summary>The reverse of <see cref="ToFlags"/>. Keys that are no input flags are passed over.</summary>
    /// <exception cref="InputException">A flag that takes a number has something else.</exception>
    internal static InputOptions FromFlags(IReadOnlyDictionary<string, string> flags) => new()
    {
        Columns = flags.GetValueOrDefault(FlagName.Columns),
        Names = flags.GetValueOrDefault(FlagName.Names),
        TargetNames = flags.GetValueOrDefault(FlagName.TargetNames),
        RateHz = NumberOf(flags, FlagName.Rate),
        HoldSeconds = NumberOf(flags, FlagName.Hold),
        HoldLimitSeconds = NumberOf(flags, FlagName.HoldLimit),
        Keep = flags.GetValueOrDefault(FlagName.Keep),
        TimeUnit = flags.GetValueOrDefault(FlagName.TimeUnit),
        TimeFrom = flags.GetValueOrDefault(FlagName.TimeFrom),
        SkipSeconds = NumberOf(flags, FlagName.Skip),
        Span = flags.GetValueOrDefault(FlagName.Span),
        Missing = flags.GetValueOrDefault(FlagName.Missing)?.Split(',') ?? [],
        Sheet = flags.GetValueOrDefault(FlagName.Sheet),
        Recording = flags.GetValueOrDefault(FlagName.Recording),
        Match = flags.GetValueOrDefault(FlagName.Match),
        Encoding = flags.GetValueOrDefault(FlagName.Encoding),
        DecimalMark = flags.GetValueOrDefault(FlagName.DecimalMark),
    };

    /// <summary>The options that are set, by their <see cref="FlagName"/>, in the order in which runs store them.</summary>
    internal Dictionary<string, string> ToFlags()
    {
        (string Name, string? Value)[] flags =
        [
            (FlagName.Names, Names),
            (FlagName.TargetNames, TargetNames),
            (FlagName.Rate, RateHz?.ToString(CultureInfo.InvariantCulture)),
            (FlagName.Hold, HoldSeconds?.ToString(CultureInfo.InvariantCulture)),
            (FlagName.HoldLimit, HoldLimitSeconds?.ToString(CultureInfo.InvariantCulture)),
            (FlagName.Keep, Keep),
            (FlagName.TimeUnit, TimeUnit),
            (FlagName.TimeFrom, TimeFrom),
            (FlagName.Skip, SkipSeconds?.ToString(CultureInfo.InvariantCulture)),
            (FlagName.Span, Span),
            (FlagName.Columns, Columns),
            (FlagName.Missing, Missing is { Count: > 0 } ? string.Join(',', Missing) : null),
            (FlagName.Sheet, Sheet),
            (FlagName.Encoding, Encoding),
            (FlagName.DecimalMark, DecimalMark),
            (FlagName.Recording, Recording),
            (FlagName.Match, Match),
        ];
        return flags.Where(flag => flag.Value is not null).ToDictionary(flag => flag.Name, flag => flag.Value!);
    }

    private static double? NumberOf(IReadOnlyDictionary<string, string> flags, string name)
    {
        if (!flags.TryGetValue(name, out var text))
        {
            return null;
        }

        return double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number)
            ? number
            : throw new InputException(new Finding($"--{name}", $"{Phrase.Quote(text)} is not a number.", []));
    }
}

/// <summary>The names of the input flags, without dashes, as remedies give them and runs store them.</summary>
internal static class FlagName
{
    /// <summary>No reading flag, but a remedy may change it.</summary>
    public const string Targets = "targets";
    public const string Columns = "columns";
    public const string Names = "names";
    public const string TargetNames = "target-names";
    public const string Rate = "rate";
    public const string Hold = "hold";
    public const string HoldLimit = "hold-limit";
    public const string Keep = "keep";
    public const string TimeUnit = "time-unit";
    public const string TimeFrom = "time-from";
    public const string Skip = "skip";
    public const string Span = "span";
    public const string Missing = "missing";
    public const string Sheet = "sheet";
    public const string Recording = "recording";
    public const string Match = "match";
    public const string Encoding = "encoding";
    public const string DecimalMark = "decimal";
}
