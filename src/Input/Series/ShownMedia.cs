using System.Text.RegularExpressions;

namespace Empalign.Input.Series;

/// <summary>Browser experiments save the HTML that they showed as the stimulus, and the targets know it by its media file.</summary>
internal static partial class ShownMedia
{
    /// <summary>The first video or sound, or else all the pictures. Null if it shows neither.</summary>
    public static string? NameOf(string html)
    {
        var sourcesByIsPicture = Source().Matches(html).ToLookup(match => match.Groups["picture"].Success, match => match.Groups["source"].Value);
        return sourcesByIsPicture.Count == 0 ? null : sourcesByIsPicture[false].FirstOrDefault() ?? string.Join(" + ", sourcesByIsPicture[true]);
    }

    [GeneratedRegex(
        """<(video|audio|source|(?<picture>img))\b[^<>]{0,1000}?\ssrc=("(?<source>[^"<>]+)"|'(?<source>[^'<>]+)'|(?<source>[^\s"'<>]+))""",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Source();
}
