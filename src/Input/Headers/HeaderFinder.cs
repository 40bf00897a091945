using Empalign.Input.Cells;
using Empalign.Input.Flags;
using Empalign.Input.Formats;

namespace Empalign.Input.Headers;

/// <summary>Finds the header of a ratings table among titles, export details and units.</summary>
internal sealed class HeaderFinder(Table table, ReadingRules rules, Findings findings)
{
    private const int MostCaptions = 2;
    private const int WidthRows = 20;
    private const int LongSeries = 12;

    private readonly List<HeadRow> _head = BelowSettings([.. table.Head.Where(row => !IsRemark(row.Cells))]);

    /// <summary>Whether the row is a comment, a code fence, or the line that CARMA and DARMA put under their header.</summary>
    public static bool IsRemark(string[] cells) =>
        cells is [['%', '%', '%', ..], ..]
        || (cells is [['#', ' ' or '#', ..] or ['`', '`', '`', ..], .. var rest] && !rest.Any(TimeSyntax.IsNumberOrTime));

    /// <summary>Whether a row could name several columns: its cells all differ, and those that are numbers are whole.</summary>
    public static bool CouldBeNames(HeadRow row) =>
        row.Cells.Length > 1 && row.Cells.Distinct().Count(cell => cell.All(char.IsAsciiDigit) || !TimeSyntax.IsNumberOrTime(cell)) == row.Cells.Length;

    /// <summary>Null when the table is empty.</summary>
    public Header? Find()
    {
        if (_head.Count == 0)
        {
            return null;
        }

        if (table.StartsWithHeader)
        {
            return new Header(table, table.Head[0], [.. table.Head.Skip(1)], rules.Missing);
        }

        return (ByNames() ?? ByFlaggedTimes() ?? ByShape() ?? ByFlaggedNames()) is { } index ? HeaderAt(index) : WithoutHeader();
    }

    /// <summary>Rows of data may start with a name such as "Clip 1: sad", and then such lines go on to the end.</summary>
    private static List<HeadRow> BelowSettings(List<HeadRow> head) => Preamble.LeadingLines(head) is var count && count < head.Count ? head[count..] : head;

    private static bool HasNumber(HeadRow row) => row.Cells.Any(TimeSyntax.IsNumberOrTime);

    private static bool IsUnits(HeadRow row) =>
        row.Cells.Any(cell => cell is "-" or "unit" or "units" or ['(' or '[', .., ')' or ']'] || TimeSyntax.SecondsPerUnit(cell) is not null);

    /// <summary>A key and its value, as in "Number of Steps,9", is not data.</summary>
    private static bool IsData(HeadRow row) =>
        HasNumber(row) && (row.FilledCount > 2 || TimeSyntax.IsNumberOrTime(Array.Find(row.Cells, cell => cell.Length > 0)!));

    /// <summary>With no header to vouch for it, only a row without any number can be taken for a title.</summary>
    private Header WithoutHeader()
    {
        var body = _head.SkipWhile(IsAllWords).ToList();
        return body.Count == 0 ? new Header(table, _head[0], [], rules.Missing) : new Header(table, null, body, rules.Missing);
    }

    private Header HeaderAt(int index)
    {
        var below = _head[(index + 1)..];
        var header = new Header(table, _head[index], below, rules.Missing);
        var captions = below.TakeWhile(row => IsCaption(row, header)).Take(MostCaptions).ToList();
        foreach (var caption in captions.Where(row => !IsUnits(row)))
        {
            findings.Warn(table.Place(caption.Number), "this row has words where the rows below have numbers. It was taken as part of the header.");
        }

        return captions.Count == 0 ? header : new Header(table, _head[index], below[captions.Count..], rules.Missing) { Units = captions[0] };
    }

    private bool IsAllWords(HeadRow row) => !HasNumber(row) && !row.Cells.Any(cell => cell.Length > 0 && rules.Missing.Contains(cell));

    private bool IsCaption(HeadRow row, Header header)
    {
        return IsAllWords(row) && header.Columns.Any(column => row[column].Length > 0 && !HoldsNames(column) && header.HasNumbers(column));

        bool HoldsNames(int column) => header.Meanings[column]?.Role is ColumnRole.Perceiver or ColumnRole.Stimulus;
    }

    private ColumnRole? RoleOf(string cell)
    {
        var chosen = rules.Columns.FirstOrDefault(choice => choice.Position is null && choice.Column.Equals(cell, StringComparison.OrdinalIgnoreCase));
        return chosen?.Role ?? HeaderWords.Meaning(cell)?.Role;
    }

    private bool Names(HeadRow row, ColumnRole role) => row.Cells.Any(cell => RoleOf(cell) == role);

    /// <summary>"Values" or "Rating task" is as likely a title as a header, except for a lone word over a lone column.</summary>
    private int RoleCount(HeadRow row, int width) =>
        row.Cells.Count(cell => RoleOf(cell) is { } role && (role != ColumnRole.Rating || (width == 1 && !cell.Contains(' '))));

    private bool IsInHeaders(ColumnRole role) => rules.Choices(table.Role, role).Exists(choice => choice.MeansHeaders);

    private int? ByFlaggedTimes() =>
        IsInHeaders(ColumnRole.Time) && _head.FindIndex(row => HeaderSeries.Find(row.Cells) is not null) is >= 0 and var index ? index : null;

    /// <summary>Names may be numbers, and then only the flag tells them from a row of ratings.</summary>
    private int? ByFlaggedNames()
    {
        var first = _head.FindIndex(row => !IsAllWords(row));
        var isFlagged = FileRole.NameRoles(table.Role).Any(IsInHeaders);
        return isFlagged && first >= 0 && CouldBeNames(_head[first]) ? first : null;
    }

    /// <summary>The first row that names both the time and the rating.</summary>
    private int? ByNames()
    {
        var index = _head.FindIndex(row => !HasNumber(row) && Names(row, ColumnRole.Time) && Names(row, ColumnRole.Rating));
        if (index < 0)
        {
            return null;
        }

        // Sorting a file can move its header below rows of data, and taking it would drop them.
        var header = _head[index];
        var numberColumns = Enumerable.Range(0, header.Cells.Length).Where(column => RoleOf(header[column]) is ColumnRole.Time or ColumnRole.Rating);
        var hasDataAbove = _head[..index].Exists(row => numberColumns.Count(column => TimeSyntax.IsNumberOrTime(row[column])) > 1);
        return hasDataAbove ? null : index;
    }

    /// <summary>Of the rows above the numbers, the one that spans the table and looks most like names.</summary>
    private int? ByShape()
    {
        var firstData = _head.FindIndex(IsData);
        var candidates = Enumerable.Range(0, firstData < 0 ? _head.Count : firstData).Where(index => CouldBeHeader(_head[index])).ToList();
        if (firstData < 0)
        {
            return Likeliest(candidates, width: 2);
        }

        // A header may hold numbers: times, or perceivers such as 101. Under a full row of names, such a row is data.
        var isUnderFullRow = candidates.Exists(index => _head[index].FilledCount >= _head[firstData].FilledCount);
        if (!isUnderFullRow && (IsTimesAcross(firstData) || Names(_head[firstData], ColumnRole.Time)))
        {
            return firstData;
        }

        return Likeliest(candidates, width: _head[firstData..].Take(WidthRows).Max(row => row.FilledCount));
    }

    private bool CouldBeHeader(HeadRow row) => HasNumber(row) ? Names(row, ColumnRole.Time) : IsAllWords(row);

    private int? Likeliest(List<int> candidates, int width)
    {
        var fewest = Math.Min(2, width);
        var ranked = candidates.Where(index => IsWideEnough(_head[index])).OrderByDescending(Merit).ToList();
        if (ranked is [var best, var rival, ..] && rival == best - 1 && width > 2 && LookAlike(_head[best], _head[rival]))
        {
            var cause = $"this row and the next both look like headers. The names were taken from row {_head[best].Number}.";
            findings.Warn(table.Place(_head[rival].Number), cause);
        }

        return ranked.Count == 0 ? null : ranked[0];

        bool IsWideEnough(HeadRow row) => row.FilledCount >= Math.Max(fewest, width / 2) || row.Cells is ["", _];

        bool LookAlike(HeadRow chosen, HeadRow above) =>
            chosen.Cells.All(cell => RoleOf(cell) is null or ColumnRole.Group) && above.Cells.Distinct().Count() >= width;

        // A column of row names has no header, so one empty cell does not count against a row.
        (bool NearlySpans, bool IsWords, int Roles, bool IsNotUnits, bool Spans, int Lowest) Merit(int index)
        {
            var row = _head[index];
            var nearlySpans = row.FilledCount >= Math.Max(fewest, width - 1);
            return (nearlySpans, !HasNumber(row), RoleCount(row, width), !IsUnits(row), row.FilledCount >= width, index);
        }
    }

    /// <summary>Rising numbers after a header word or an empty corner, above a row that starts with a name.</summary>
    private bool IsTimesAcross(int index)
    {
        var row = _head[index];
        if (HeaderSeries.Find(row.Cells) is not { } series)
        {
            return false;
        }

        var leading = row.Cells[..series.Columns[0]];
        if (leading.Any(cell => RoleOf(cell) is ColumnRole.Perceiver or ColumnRole.Stimulus))
        {
            return true;
        }

        if (index + 1 == _head.Count || leading.Any(TimeSyntax.IsNumberOrTime))
        {
            return false;
        }

        var nextStartsWithName = _head[index + 1].Cells.Take(leading.Length).Any(cell => cell.Length > 0 && !TimeSyntax.IsNumberOrTime(cell));
        return series.HasUnit || (nextStartsWithName && (series.Columns.Count >= LongSeries || leading.All(cell => cell.Length == 0)));
    }
}

/// <summary>Headers that are one rising run of numbers: 0, 2, 4 or 0:00, 0:02 or t1, t2, t3 or sample_500ms, sample_1000ms.</summary>
/// <param name="Columns">From the first of the run to the last.</param>
/// <param name="Prefix">The letters before each number.</param>
/// <param name="Numbers">Those that fit the run.</param>
/// <param name="HasUnit">Whether each has its unit of time or is a clock time.</param>
internal sealed record HeaderSeries(List<int> Columns, string Prefix, List<double> Numbers, bool HasUnit)
{
    private const int Shortest = 3;

    /// <summary>Whether they go 1, 2, 3 or 0, 1, 2 with no unit, and so may count samples rather than seconds.</summary>
    public bool CountsSamples => !HasUnit && Numbers[0] is 0 or 1 && Numbers.Index().All(number => number.Item == Numbers[0] + number.Index);

    /// <summary>Whether the numbers can be times. R puts an X before a header that is a number.</summary>
    public bool MeansTime => HasUnit || HeaderWords.Key(Prefix) is "" or "x" or "t" or "time" || HeaderWords.SecondsPerUnit(Prefix) is not null;

    public static HeaderSeries? Find(string[] labels)
    {
        var numbered = labels.Select(Split).OfType<NumberedLabel>().ToList();
        if (numbered.Count < Shortest)
        {
            return null;
        }

        var run = numbered.GroupBy(label => label.Prefix).MaxBy(group => group.Count())!.ToList();
        var numbers = run.ConvertAll(label => label.Number);
        var columns = Enumerable.Range(run[0].Column, run[^1].Column - run[0].Column + 1).ToList();

        // A few faults in a long run are reported as such later, rather than hiding the layout.
        var faults = numbers.Zip(numbers.Skip(1)).Count(pair => pair.First >= pair.Second) + columns.Count - run.Count;
        if (run.Count < Shortest || faults > run.Count / 10)
        {
            return null;
        }

        return new(columns, run[0].Prefix, numbers, HasUnit: run.Skip(1).All(label => label.HasUnit));
    }

    private static NumberedLabel? Split(string label, int column)
    {
        var start = TimeSyntax.IsNumberOrTime(label) ? 0 : label.AsSpan().IndexOfAnyInRange('0', '9');
        if (start < 0)
        {
            return null;
        }

        var (prefix, rest) = (label[..start], label[start..]);
        if (Numeral.TryParse(rest, out var numeral))
        {
            return new(column, prefix, numeral.Value, HasUnit: false);
        }

        if (TimeSyntax.TryParseWithUnit(rest, out numeral, out _))
        {
            return new(column, prefix, numeral.Value, HasUnit: true);
        }

        return TimeSyntax.TryParseClock(rest, out var seconds) ? new(column, prefix, seconds, HasUnit: true) : null;
    }

    private sealed record NumberedLabel(int Column, string Prefix, double Number, bool HasUnit);
}
