using System.Text;
using Empalign.Input.Cells;
using Empalign.Input.Curves;
using Empalign.Input.Flags;
using Empalign.Input.Formats;

namespace Empalign.Input.Series;

/// <summary>Columns whose headers differ in one part, as movie1_name and movie2_name do. Its label has a * for that part.</summary>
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

/// <summary>
/// A table with a group of columns for each trial, as a table with a row for each. Every row is given once for each part of the leading
/// family. The families' own columns are left empty, and the row ends with the part, under "headers", and that part's cell of each family.
/// </summary>
internal sealed class ColumnStack
{
    private readonly byte[][] _parts;
    private readonly bool[] _isEmptied;

    /// <summary>For each family and part, the file's column, or -1.</summary>
    private readonly int[][] _columns;

    private ColumnStack(HeadRow header, List<ColumnFamily> families, List<ColumnChoice> choices)
    {
        Lead = families[0];
        _parts = [.. Lead.Members.Select(member => Encoding.UTF8.GetBytes(member.Part))];
        _columns = [[.. Lead.Columns], .. families.Skip(1).Select(ColumnsOf)];

        // Q1 may be the perceiver, beside a Q2 that makes a family of it.
        var stacked = families.SelectMany(family => family.Columns).ToHashSet();
        _isEmptied = [.. header.Cells.Select((label, column) => stacked.Contains(column) && !IsWanted(label, column))];
        var own = header.Cells.Select((label, column) => _isEmptied[column] ? "" : label);
        Header = header with { Cells = [.. own, ColumnChoice.Headers, .. families.Select(family => family.Label)] };

        bool IsWanted(string label, int column) => choices.Exists(choice => choice.Role != ColumnRole.Rating && TrialScan.Fits(choice, label, column));
    }

    public ColumnFamily Lead { get; }

    public HeadRow Header { get; }

    /// <summary>The column of the parts. The families follow it.</summary>
    public int PartColumn => _isEmptied.Length;

    /// <summary>Null unless --columns asks for it: by a * that fits some headers, or by taking a name from the headers of the lists.</summary>
    public static ColumnStack? Find(TrialScan scan)
    {
        var choices = scan.Choices([ColumnRole.Rating, ColumnRole.Time, .. scan.NameRoles]);
        var patterns = choices.FindAll(choice => choice.Column.Contains('*') && !IsLiteral(choice));
        var asksForHeaders = choices.Exists(choice => TrialScan.Fits(choice, ColumnChoice.Headers) && scan.LackedRoles.Contains(choice.Role));
        var takesHeaders = asksForHeaders && !scan.Header.Cells.Contains(ColumnChoice.Headers);
        if (scan.Tracks.Count == 0 || (patterns.Count == 0 && !takesHeaders))
        {
            return null;
        }

        var families = ColumnFamily.AllOf(scan.Header.Cells);
        var lead = patterns.Select(choice => Fitting(choice, families, scan)).FirstOrDefault(family => family?.Members.Count > 0);
        if ((lead ?? (takesHeaders ? AllLists(scan) : null)) is not { Members.Count: > 0 } found)
        {
            return null;
        }

        // A label such as *_name would pass for the perceiver's. The bare * is the lead itself where whole headers are the parts.
        var companions = found.Companions(families).Where(family => IsChosen(family) || !(SuggestsPerceiver(family) || (lead is null && family.Label == "*")));
        return new(scan.Header, [found, .. companions], choices);

        bool IsLiteral(ColumnChoice choice) => scan.Header.Cells.Any(label => label.Contains('*') && TrialScan.Fits(choice, label));

        bool IsChosen(ColumnFamily family) => patterns.Exists(choice => TrialScan.Fits(choice, family.Label));

        static bool SuggestsPerceiver(ColumnFamily family) => HeaderWords.Meaning(family.Label)?.Role == ColumnRole.Perceiver;
    }

    public RowReader Open(RowReader rows) => new Rows(rows, this);

    private static ColumnFamily? Fitting(ColumnChoice choice, List<ColumnFamily> families, TrialScan scan)
    {
        // The entry may end in the field of a list, as movie*_trace.2 does.
        var withoutField = choice.Column[..Math.Max(0, choice.Column.LastIndexOf('.'))];
        var family = Labelled(choice.Column) ?? Labelled(withoutField);

        // clip* fits clip1_times as well as clip1.
        var byColumn = scan.Tracks.ToLookup(track => track.Column);
        return family?.Within(column => choice.Role != ColumnRole.Rating || !(byColumn.Contains(column) && byColumn[column].All(track => track.IsClock)));

        ColumnFamily? Labelled(string label) => families.Find(each => each.Label.Equals(label, StringComparison.OrdinalIgnoreCase));
    }

    /// <summary>With no *, every column of lists but the times is a trial, and its whole header is the part.</summary>
    private static ColumnFamily AllLists(TrialScan scan)
    {
        var times = scan.Chosen(ColumnRole.Time, scan.Tracks);
        var ratings = scan.Tracks.Except(times).Where(track => track.CouldBeRatings && !track.IsClock && track.LongestCount >= RawCurve.FewestSamples);
        return new("ratings", [.. ratings.Select(track => (track.Header, track.Column)).Distinct().OrderBy(member => member.Column)]);
    }

    private int[] ColumnsOf(ColumnFamily family)
    {
        var columnByPart = family.Members.ToDictionary(member => member.Part, member => member.Column, StringComparer.OrdinalIgnoreCase);
        return [.. Lead.Members.Select(member => columnByPart.GetValueOrDefault(member.Part, -1))];
    }

    public sealed class Rows(RowReader rows, ColumnStack stack) : RowReader
    {
        private int _part = stack._parts.Length;

        public override long Number => rows.Number;

        public override int Count => Math.Max(rows.Count, stack.PartColumn) + 1 + stack._columns.Length;

        /// <summary>The file's column that the present trial has in this place, or -1.</summary>
        public int SourceOf(int column) => (column - stack.PartColumn - 1) switch
        {
            < -1 => stack._isEmptied[column] ? -1 : column,
            -1 => -1,
            var family when family < stack._columns.Length => stack._columns[family][_part],
            _ => column - 1 - stack._columns.Length,
        };

        public override bool Read()
        {
            if (++_part < stack._parts.Length)
            {
                return true;
            }

            _part = 0;
            while (rows.Read())
            {
                if (rows.FirstFilled() >= 0)
                {
                    return true;
                }
            }

            return false;
        }

        public override ReadOnlySpan<byte> Bytes(int column) =>
            SourceOf(column) is >= 0 and var source ? rows.Bytes(source) : column == stack.PartColumn ? stack._parts[_part] : [];

        public override void Dispose() => rows.Dispose();
    }
}
