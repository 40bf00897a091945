using System.Text;
using System.Text.RegularExpressions;
using Empalign.Analysis.Studies;
using Empalign.Engine;

namespace Empalign.Web.Choices;

/// <summary>A flag that the page offers.</summary>
/// <param name="Name">With its hyphens.</param>
/// <param name="Takes">Its value as the help shows it, such as LIST or first|last. Null for a switch.</param>
/// <param name="Description">Its line in the help.</param>
/// <param name="Adds">Whether a further value adds to the earlier ones.</param>
internal sealed record PageFlag(string Name, string? Takes, string Description, bool Adds);

/// <summary>One flag as the user has set it. A switch has no value.</summary>
internal sealed record Choice(string Flag, string? Value);

/// <summary>What the terminal's parser makes of some arguments, with its warnings about flags that have no effect.</summary>
internal sealed record ParsedStudy(StudyRequest Request, IReadOnlyList<string> Warnings);

/// <summary>The page's run as text to paste into a terminal, and into R. Each first goes to the working folder, where the paths start.</summary>
internal sealed record ShownCommands(string Shell, string R);

/// <summary>
/// The terminal's flags and parser, lent to the page. The page's choices are nothing but arguments,
/// so the command that it shows cannot differ from the run that it starts.
/// </summary>
/// <param name="Flags">Those that describe a study.</param>
/// <param name="ParseArguments">Throws a <see cref="RefusalException"/> for what the terminal would refuse.</param>
/// <param name="OptionsFor">How the terminal would run in an output folder.</param>
internal sealed record StudyCommand(IReadOnlyList<PageFlag> Flags, Func<string[], ParsedStudy> ParseArguments, Func<string, RunOptions> OptionsFor)
{
    public ParsedStudy Parse(IReadOnlyList<Choice> choices) => ParseArguments([.. ArgumentsOf(choices)]);

    public ShownCommands Show(IReadOnlyList<Choice> choices, string output)
    {
        // Both cmd.exe and PowerShell know pushd, and cmd.exe's cd would not change the drive.
        var enter = OperatingSystem.IsWindows() ? "pushd" : "cd";
        var folder = Environment.CurrentDirectory;
        string[] arguments = [.. ArgumentsOf(choices), "--out", output];
        return new ShownCommands(
            $"{enter} {Phrase.Shell(folder)}\nempalign run {string.Join(' ', arguments.Select(Phrase.Shell))}\n",
            $"setwd({RCall.Text(folder)})\n{RCall.Of(this, choices, output)}\n");
    }

    /// <exception cref="RefusalException">The page does not offer that flag.</exception>
    public PageFlag FlagOf(Choice choice) =>
        Flags.FirstOrDefault(flag => flag.Name == choice.Flag && (flag.Takes is null) == (choice.Value is null))
        ?? throw new RefusalException($"The page does not take {Phrase.Quote($"{choice.Flag} {choice.Value}".Trim())}.");

    private IEnumerable<string> ArgumentsOf(IReadOnlyList<Choice> choices)
    {
        foreach (var choice in choices)
        {
            yield return FlagOf(choice).Name;
            if (choice.Value is { } value)
            {
                yield return value.Any(char.IsControl) ? throw new RefusalException($"{choice.Flag} cannot hold a tab or a line break.") : value;
            }
        }
    }
}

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
