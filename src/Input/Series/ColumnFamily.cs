namespace Empalign.Input.Series;

/// <summary>Columns whose headers differ in one part, as movie1_name and movie2_name do.</summary>
/// <param name="Label">Their header with a * for that part: <c>movie*_name</c>.</param>
/// <param name="Members">In the order of the file.</param>
internal sealed record ColumnFamily(string Label, List<(string Part, int Column)> Members)
{
    /// <summary>A header has a family for each run of its words, and a longer one is the text of a question.</summary>
    private const int LongestHeader = 120;

    private const string Separators = "_-. ";

    public IEnumerable<int> Columns => Members.Select(member => member.Column);

    private bool HasEachPartOnce => Members.DistinctBy(member => member.Part, StringComparer.OrdinalIgnoreCase).Count() == Members.Count;

    /// <summary>Every family that some header is in, even alone. A part is made of whole words and numbers.</summary>
    public static List<ColumnFamily> AllOf(string[] labels)
    {
        var splits =
            from column in Enumerable.Range(0, labels.Length)
            let label = labels[column]
            where label.Length <= LongestHeader
            let cuts = Enumerable.Range(0, label.Length + 1).Where(at => !IsInsideWord(label, at)).ToList()
            from start in cuts
            from end in cuts
            where start < end && !Separators.Contains(label[start]) && !Separators.Contains(label[end - 1])
            select (Label: $"{label[..start]}*{label[end..]}", Member: (label[start..end], column));
        var membersByLabel = splits.GroupBy(split => split.Label, split => split.Member, StringComparer.OrdinalIgnoreCase);
        return [.. membersByLabel.Select(members => new ColumnFamily(members.Key, [.. members]))];
    }

    public ColumnFamily Within(Predicate<int> columns) => this with { Members = Members.FindAll(member => columns(member.Column)) };

    /// <summary>The other families that have this one's parts, each cut down to those. One may lack some of the parts, but has none twice.</summary>
    public List<ColumnFamily> Companions(List<ColumnFamily> families)
    {
        var parts = Members.Select(member => member.Part).ToHashSet(StringComparer.OrdinalIgnoreCase);
        return [.. families.Where(other => other.Label != Label && other.Members.Count >= Math.Min(2, parts.Count))
            .Select(other => other with { Members = other.Members.FindAll(member => parts.Contains(member.Part)) })
            .Where(other => other.Members.Count >= Math.Min(2, parts.Count) && other.HasEachPartOnce)];
    }

    private static bool IsInsideWord(string label, int at)
    {
        if (at == 0 || at == label.Length)
        {
            return false;
        }

        var (before, after) = (label[at - 1], label[at]);
        var isHump = char.IsLower(before) && char.IsUpper(after);
        return (char.IsDigit(before) && char.IsDigit(after)) || (char.IsLetter(before) && char.IsLetter(after) && !isHump);
    }
}
