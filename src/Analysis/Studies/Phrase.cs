using System.Buffers;
using System.Globalization;

namespace Empalign.Analysis.Studies;

/// <summary>The recurring parts of messages. The user's text is shortened, and cannot steer a terminal.</summary>
internal static class Phrase
{
    private const int LongestQuote = 80;

    /// <summary>PowerShell takes typographic quotes for plain ones.</summary>
    private static readonly SearchValues<char> SpecialInQuotes = SearchValues.Create("\"$`!\u201c\u201d\u201e");

    public static string Quote(string text) =>
        $"'{Printable(text.Length > LongestQuote ? text[..LongestQuote] + "..." : text)}'";

    public static string Printable(string text) =>
        text.Any(char.IsControl) ? string.Concat(text.Select(character => char.IsControl(character) ? $"\\x{(int)character:x2}" : $"{character}")) : text;

    public static string Names(IEnumerable<string> names, int most = 8) => List(names.Select(Quote), most);

    public static string List(IEnumerable<string> items, int most = 8)
    {
        var all = items.ToList();
        if (all.Count > most)
        {
            return $"{string.Join(", ", all[..most])} and {all.Count - most} more";
        }

        return all.Count > 1 ? $"{string.Join(", ", all[..^1])} and {all[^1]}" : string.Concat(all);
    }

    public static string Count(long count, string noun, string? plural = null) =>
        string.Create(CultureInfo.InvariantCulture, $"{count:N0} {(count == 1 ? noun : plural ?? noun + "s")}");

    public static string Number(double value) => value.ToString(Math.Abs(value) is >= 1e5 and < 1e15 ? "0" : "G6", CultureInfo.InvariantCulture);

    /// <summary>A column by its position from 1, and by its header if it has one.</summary>
    public static string Column(int index, string label) => label.Length == 0 ? $"column {index + 1}" : $"column {index + 1} ({Quote(label)})";

    /// <summary>A flag and its value, ready to paste into a shell.</summary>
    public static string Flag(string name, string value) => $"{name} {Shell(value)}";

    /// <summary>
    /// One argument, ready to paste into cmd.exe, PowerShell or bash. Text that they treat differently even in double quotes
    /// is quoted for the shells of this system alone.
    /// </summary>
    public static string Shell(string argument)
    {
        var isPlain = argument.Length > 0 && argument.All(character => char.IsLetterOrDigit(character) || "=,._-/:+".Contains(character));
        if (isPlain)
        {
            return argument;
        }

        var text = Printable(argument);
        if (IsPortable(argument))
        {
            return $"\"{text}\"";
        }

        if (!OperatingSystem.IsWindows())
        {
            return $"'{text.Replace("'", @"'\''", StringComparison.Ordinal)}'";
        }

        // Backslashes before the closing quote would escape it, unless they are doubled.
        var trailingBackslashes = text[text.TrimEnd('\\').Length..];
        return $"\"{text.Replace("\"", "\"\"", StringComparison.Ordinal)}{trailingBackslashes}\"";
    }

    /// <summary>Whether cmd.exe, PowerShell and bash all pass the text on unchanged when it stands in double quotes.</summary>
    public static bool IsPortable(string text) =>
        !text.AsSpan().ContainsAny(SpecialInQuotes)
        && text.AsSpan().Count('%') < 2
        && !text.Any(char.IsControl)
        && !text.EndsWith('\\')
        && !text.Contains(@"\\", StringComparison.Ordinal);
}
