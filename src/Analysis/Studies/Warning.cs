using System.Text.RegularExpressions;

namespace Empalign.Analysis.Studies;

/// <summary>What the cause of a warning can do to the result, the worst first. run.db stores these names.</summary>
internal enum Severity
{
    /// <summary>A number or a conclusion may be wrong.</summary>
    Distortion,

    /// <summary>The numbers hold, but rest on less than was given, or show less than was asked.</summary>
    Omission,

    /// <summary>Most likely nothing: a name was matched in another spelling, or a flag had no effect.</summary>
    Formality,
}

/// <summary>A warning in words, with users' text unescaped.</summary>
internal sealed partial record Warning(Severity Severity, string Text)
{
    private const int MostFormalitiesNamed = 5;

    /// <summary>The worst first. Warnings that say the same of different names, and advise the same flags, become one.</summary>
    public static List<Warning> Arranged(IEnumerable<Warning> warnings) =>
    [
        .. warnings.Distinct()
            .OrderBy(warning => warning.Severity)
            .GroupBy(warning => (warning.Severity, warning.Wording()))
            .Select(alike => alike.First().And([.. alike.Skip(1)])),
    ];

    // The place that a finding opens with, a quoted name with its column's position, a number, or everything from the first flag on.
    [GeneratedRegex(@"(?<place>^[^']+?(?=: ))|(?<name>(column \d+ \()?(?<!\w)'.{0,400}?'(?!\w)\)?)|(?<number>-?\d+([.,]\d+)*)|--.*")]
    private static partial Regex Particular();

    [GeneratedRegex(@"[,.:;](\s|$)|$")]
    private static partial Regex EndOfClause();

    // Only formalities are merged across files, since whatever else is amiss must be mended file by file.
    private bool IsName(Match particular) => particular.Groups["name"].Success || (particular.Groups["place"].Success && Severity == Severity.Formality);

    /// <summary>The names and numbers from the first name on.</summary>
    private List<Match> Particulars() =>
        [.. Particular().Matches(Text).SkipWhile(match => !IsName(match)).Where(match => IsName(match) || match.Groups["number"].Success)];

    /// <summary>The text without its particulars.</summary>
    private string Wording() =>
        Enumerable.Reverse(Particulars()).Aggregate(Text, (text, match) => text.Remove(match.Index, match.Length).Insert(match.Index, "\0"));

    private Warning And(List<Warning> alike)
    {
        var named = Severity == Severity.Formality ? alike.Take(MostFormalitiesNamed).ToList() : alike;
        var differences = string.Join("; ", named.Select(other => other.DifferenceFrom(this)));
        var rest = alike.Count > named.Count ? $"; and {alike.Count - named.Count} more" : "";
        return alike.Count == 0 ? this : this with { Text = $"{Text} Likewise: {differences}{rest}." };
    }

    /// <summary>From the name before the first particular that differs, to the end of the last one's clause. The first name brings its whole clause.</summary>
    private string DifferenceFrom(Warning first)
    {
        var own = Particulars();
        var differing = own.Zip(first.Particulars()).Where(pair => pair.First.Value != pair.Second.Value).Select(pair => pair.First).ToList();
        if (differing.Count == 0)
        {
            return Text;
        }

        var name = own.Last(match => IsName(match) && match.Index <= differing[0].Index);
        var clauseBefore = EndOfClause().Matches(Text[..name.Index]).LastOrDefault(end => end.Length > 0);
        var start = name == own[0] ? (clauseBefore?.Index + clauseBefore?.Length) ?? 0 : name.Index;
        return Text[start..EndOfClause().Match(Text, differing[^1].Index + differing[^1].Length).Index];
    }
}
