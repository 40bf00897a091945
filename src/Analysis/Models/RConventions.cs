using System.Globalization;

namespace Empalign.Analysis.Models;

/// <summary>How R names and orders what read.csv gives it, so that a refit there has the same coefficients.</summary>
internal static class RConventions
{
    // The order of Unicode's root collation, which R uses in most languages. Letters follow.
    private const string BeforeLetters = "\t _-,;:!?.'\"()[]{}@*/\\&#%`^+<=>|~$0123456789";
    private const string Accented = "áàăâǎåäãąāćčçďéèêěëėęēğíìîïīľłńňñóòôöőõøōřśšşťúùûůüűūýÿźžż";
    private const string Unaccented = "aaaaaaaaaacccdeeeeeeeegiiiiillnnnoooooooorssstuuuuuuuyyzzz";

    private static readonly HashSet<string> Reserved =
    [
        "if", "else", "repeat", "while", "function", "for", "in", "next", "break", "TRUE", "FALSE", "NULL", "Inf", "NaN",
        "NA", "NA_integer_", "NA_real_", "NA_character_", "NA_complex_",
    ];

    private static readonly Comparer<int[]> ByElements = Comparer<int[]>.Create((a, b) => a.AsSpan().SequenceCompareTo(b));

    /// <summary>A column's name as a formula must spell it.</summary>
    public static string Spell(string column)
    {
        var startsWell = column is [var first, ..] && (char.IsLetter(first) || (first == '.' && column is not [_, >= '0' and <= '9', ..]));
        var isPlain = startsWell && column.All(letter => char.IsLetterOrDigit(letter) || letter is '.' or '_') && !Reserved.Contains(column);
        return isPlain ? column : $"`{column.Replace(@"\", @"\\", StringComparison.Ordinal).Replace("`", @"\`", StringComparison.Ordinal)}`";
    }

    public static string Label(double value) => value.ToString("G15", CultureInfo.InvariantCulture);

    public static bool AreNumbers(IEnumerable<string> levels) => levels.All(level => Number(level) is not null);

    /// <summary>The levels in R's order. It reads a column of numbers, or of truth values, as such, and then spells them its own way.</summary>
    public static List<Level> Levels(IReadOnlyCollection<string> levels)
    {
        if (AreNumbers(levels) && levels.DistinctBy(Number).Count() == levels.Count)
        {
            return [.. levels.OrderBy(Number).Select(level => new Level(level, Label(Number(level)!.Value)))];
        }

        if (levels.All(level => Truth(level) is not null) && levels.DistinctBy(Truth).Count() == levels.Count)
        {
            return [.. levels.OrderBy(Truth).Select(level => new Level(level, Truth(level) == true ? "TRUE" : "FALSE"))];
        }

        // Letters decide first, then accents, and only then case, with small letters first.
        var ordered = levels.OrderBy(level => level.Select(LetterRank).ToArray(), ByElements)
            .ThenBy(level => level.Select(letter => Accented.IndexOf(char.ToLowerInvariant(letter))).ToArray(), ByElements)
            .ThenByDescending(level => level, StringComparer.Ordinal);
        return [.. ordered.Select(level => new Level(level, level))];
    }

    private static int LetterRank(char letter)
    {
        var small = char.ToLowerInvariant(letter);
        if (BeforeLetters.IndexOf(small) is >= 0 and var rank)
        {
            return rank;
        }

        return BeforeLetters.Length + (Accented.IndexOf(small) is >= 0 and var accent ? Unaccented[accent] : small);
    }

    public static double? Number(string level) =>
        double.TryParse(level, NumberStyles.Float, CultureInfo.InvariantCulture, out var number) && double.IsFinite(number) ? number : null;

    private static bool? Truth(string level) => level switch
    {
        "T" or "TRUE" or "true" or "True" => true,
        "F" or "FALSE" or "false" or "False" => false,
        _ => null,
    };
}

/// <summary>One level of a category.</summary>
/// <param name="Name">The user's.</param>
/// <param name="InR">What R puts in a coefficient's name.</param>
internal sealed record Level(string Name, string InR);
