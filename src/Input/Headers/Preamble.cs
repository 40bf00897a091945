using Empalign.Input.Cells;
using Empalign.Input.Flags;
using Empalign.Input.Formats;

namespace Empalign.Input.Headers;

/// <summary>The settings that a rating program writes above its table, each as "Key,value" or "Key: value".</summary>
internal sealed class Preamble(IReadOnlyList<HeadRow> rows)
{
    private const string ContinuumMediaKey = "mediareference";

    private static readonly HashSet<string> RateKeys =
    [
        "samplespersecond", "samplespersec", "samplerate", "sampleratehz", "samplingrate", "samplingratehz", "samplingfrequency", "samplingfrequencyhz",
    ];

    /// <summary>Null unless CARMA, DARMA or Continuum wrote the file.</summary>
    public string? MediaFile => ValueOf("multimediafile") ?? ValueOf(ContinuumMediaKey);

    public bool IsContinuum => ValueOf(ContinuumMediaKey) is not null;

    /// <summary>The samples a second that the file declares, if it does.</summary>
    public double? RateHz => rows.Select(RateOf).FirstOrDefault(rate => rate is not null);

    /// <summary>The "Key: value" lines at the top of a table. One alone may be a question that heads a column, unless it gives the rate.</summary>
    public static int LeadingLines(IEnumerable<HeadRow> head)
    {
        var lines = head.TakeWhile(IsSettingLine).ToList();
        return lines.Count > 1 || lines.Exists(line => RateOf(line) is not null) ? lines.Count : 0;
    }

    /// <summary>The value may hold the separator, as in "Labels: low, high". A header such as "Q1: valence,time" has a role among its later cells.</summary>
    private static bool IsSettingLine(HeadRow row)
    {
        var isKeyAndValue = row[0] is [var first, ..] && char.IsLetter(first) && (row[0].Contains(": ", StringComparison.Ordinal) || row[0].EndsWith(':'));
        var later = row.Cells[1..];
        return isKeyAndValue && later.Length < 3 && !later.Any(cell => HeaderWords.Meaning(cell) is not null || cell.Contains(':'));
    }

    private static Setting? SettingOf(HeadRow row)
    {
        var sides = row[0].Split([':', '='], 2, StringSplitOptions.TrimEntries);
        if (sides is [var key, { Length: > 0 } value])
        {
            // A decimal comma splits the value in two cells.
            return new(HeaderWords.Key(key), row[1].Length > 0 ? $"{value},{row[1]}" : value);
        }

        return row[1].Length > 0 ? new(HeaderWords.Key(row[0]), row[1]) : null;
    }

    private static double? RateOf(HeadRow row)
    {
        if (SettingOf(row) is not var (key, value) || !RateKeys.Contains(key))
        {
            return null;
        }

        var number = value.EndsWith("hz", StringComparison.OrdinalIgnoreCase) ? value[..^2].TrimEnd() : value;
        return Numeral.TryParse(number, out var rate) && ReadingRules.IsUsable(rate.Value) ? rate.Value : null;
    }

    private string? ValueOf(string key) => rows.Select(SettingOf).FirstOrDefault(setting => setting?.Key == key)?.Value;

    private sealed record Setting(string Key, string Value);
}
