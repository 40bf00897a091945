using System.Globalization;
using System.Text;

namespace Empalign.Input.Cells;

/// <summary>What two spellings of one name have in common.</summary>
internal static class LooseName
{
    private const int ExactDigits = 15;

    private static readonly HashSet<string> MediaExtensions = new(StringComparer.OrdinalIgnoreCase)
    {
        "mp4", "m4v", "mov", "avi", "wmv", "mkv", "webm", "mpg", "mpeg", "flv", "ogv", "ogg",
        "wav", "mp3", "m4a", "wma", "aac", "flac", "csv", "tsv", "txt", "xlsx", "xls",
    };

    /// <summary>The name without its case, its spacing, and the folders and extension of a media file.</summary>
    public static string Key(string name)
    {
        var key = new StringBuilder();
        var afterGap = false;
        foreach (var character in Stem(name))
        {
            if (char.IsWhiteSpace(character) || character is '_' or '-')
            {
                afterGap = true;
                continue;
            }

            // clip1_2 is not clip12.
            if (afterGap && char.IsAsciiDigit(character) && (key.Length == 0 || char.IsAsciiDigit(key[^1])))
            {
                key.Append('_');
            }

            key.Append(char.ToLowerInvariant(character));
            afterGap = false;
        }

        return key.ToString();
    }

    /// <summary>A media file's name without folders and extension; any other name as it is.</summary>
    public static string Stem(string name)
    {
        var dot = name.LastIndexOf('.');
        var start = name.LastIndexOfAny(['/', '\\']) + 1;
        return dot > start && MediaExtensions.Contains(name[(dot + 1)..]) ? name[start..dot] : name;
    }

    /// <summary>The text on either side of a name that stands in a longer one as a word or words of its own. Null if it does not.</summary>
    public static (string Before, string After)? Around(string text, string name)
    {
        for (var start = 0; start + name.Length <= text.Length && name.Length < text.Length; start++)
        {
            var end = start + name.Length;
            var isWhole = (start == 0 || !char.IsLetterOrDigit(text[start - 1])) && (end == text.Length || !char.IsLetterOrDigit(text[end]));
            if (isWhole && text.AsSpan(start..end).Equals(name, StringComparison.OrdinalIgnoreCase))
            {
                return (text[..start], text[end..]);
            }
        }

        return null;
    }

    /// <summary>007 and 7.0 are both 7 once a spreadsheet has had them.</summary>
    public static string AsNumber(string name) =>
        name.Length <= ExactDigits && Numeral.TryParse(name, out var numeral) ? numeral.Value.ToString("R", CultureInfo.InvariantCulture) : name;

    public static string OfFile(string path) => Accents.Compose(Path.GetFileNameWithoutExtension(Unpacked(path))).Trim();

    /// <summary>The path without a last .gz.</summary>
    public static string Unpacked(string path) => path.EndsWith(".gz", StringComparison.OrdinalIgnoreCase) ? path[..^3] : path;

    /// <summary>Whether the text is one identifier such as p01, sub-07 or 113, with no room for a second name.</summary>
    public static bool IsNumberedId(string text)
    {
        var prefix = text.AsSpan().TrimEnd("0123456789");
        return prefix.Length < text.Length && prefix.TrimEnd("_- ").ToString().All(char.IsLetter);
    }
}
