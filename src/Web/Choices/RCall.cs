using System.Text;
using System.Text.RegularExpressions;

namespace Empalign.Web.Choices;

/// <summary>A run as a call to the R package, which turns it back into the same flags.</summary>
internal static partial class RCall
{
    private const string Timing = "--timing";

    public static string Of(StudyCommand command, IReadOnlyList<Choice> choices, string output)
    {
        var arguments = choices.Select(choice => $"{choice.Flag[2..].Replace('-', '_')} = {ValueOf(command.FlagOf(choice), choice.Value)}").ToList();

        // Unlike the terminal, the package turns timing on unless it is told not to.
        if (choices.All(choice => choice.Flag != Timing))
        {
            arguments.Add("timing = FALSE");
        }

        arguments.Add($"out = {Text(output)}");
        return $"fit <- empalign::empalign(\n  {string.Join(",\n  ", arguments)}\n)";
    }

    /// <summary>A string that R reads alike in every locale.</summary>
    public static string Text(string text)
    {
        static string Escape(Rune letter) => letter.Value switch
        {
            '"' or '\\' => $"\\{letter}",
            >= ' ' and <= '~' => letter.ToString(),
            _ => $"\\U{letter.Value:x8}",
        };
        return $"\"{string.Concat(text.EnumerateRunes().Select(Escape))}\"";
    }

    private static string ValueOf(PageFlag flag, string? value)
    {
        if (value is null)
        {
            return "TRUE";
        }

        var items = value.Split(',');
        return flag.Takes switch
        {
            "MAP" when items.All(MapEntry().IsMatch) => Vector(items.Select(item => item.Split('=', 2)).Select(sides => $"{sides[0]} = {Text(sides[1])}")),
            "LIST" or "CODE" when items.Length > 1 && items.All(PlainNumber().IsMatch) => Vector(items),
            "LIST" or "CODE" when items.Length > 1 && !items.Contains("") => Vector(items.Select(Text)),
            "PATH" or "FILE" or "NAME" or "PATTERN" => Text(value),
            _ => PlainNumber().IsMatch(value) ? value : Text(value),
        };
    }

    private static string Vector(IEnumerable<string> items) => $"c({string.Join(", ", items)})";

    // Only a number that R prints as it was typed, because a run records some flags as text.
    [GeneratedRegex(@"^(?!-0$|-?0\.000)-?(0|[1-9][0-9]{0,4})(\.[0-9]{0,5}[1-9])?$")]
    private static partial Regex PlainNumber();

    [GeneratedRegex(@"^([a-z]+\.)?(perceiver|stimulus|time|rating|group|session)=.")]
    private static partial Regex MapEntry();
}
