using Empalign.Input.Cells;
using Empalign.Input.Flags;
using Empalign.Input.Formats;

namespace Empalign.Input.Layouts;

/// <summary>Finds the header of a ratings table among titles, export details and units.</summary>
internal sealed class HeaderFinder(Table table, ReadingRules rules, Findings findings)
{
    private readonly List<HeadRow> head = [.. table.Head.Where(row => !IsRemark(row.Cells))];

    /// <summary>Whether the row is a comment, a code fence, or the line that CARMA and DARMA put under their header.</summary>
    public static bool IsRemark(string[] cells) =>
        cells is [['%', '%', '%', ..], ..]
        || (cells is [['#', ' ' or '#', ..] or ['`', '`', '`', ..], .. var rest] && !rest.Any(TimeSyntax.IsNumberOrTime));

    /// <summary>Null when the table is empty.</summary>
    public Header? Find()
    {
        if (head.Count == 0)
        {
            return null;
        }

        var index = ByNames() ?? ByShape();
        if (index is not { } found)
        {
            // With no header to vouch for it, only a row without any number can be taken for a title.
            var body = head.SkipWhile(row => !HasNumber(row) && !HasMissingCode(row)).ToList();
            return body.Count == 0 ? new Header(table, head[0], [], rules.Missing) : new Header(table, null, body, rules.Missing);
        }

        var below = head[(found + 1)..];
        var header = new Header(table, head[found], below, rules.Missing);
        var captions = below.TakeWhile(row => IsCaption(row, header)).Take(2).ToList();
        foreach (var caption in captions.Where(row => !IsUnits(row)))
        {
            findings.Warn(table.Place(caption.Number), "this row has words where the rows below have numbers. It was taken as part of the header.");
        }

        return captions.Count == 0 ? header : new Header(table, head[found], below[captions.Count..], rules.Missing) { Units = captions[0] };
    }

    private static int Filled(HeadRow row) => row.Cells.Count(cell => cell.Length > 0);

    private static bool HasNumber(HeadRow row) => row.Cells.Any(TimeSyntax.IsNumberOrTime);

    private static bool IsUnits(HeadRow row) =>
        row.Cells.Any(cell => cell is "-" or "unit" or "units" or ['(' or '[', .., ')' or ']'] || TimeSyntax.SecondsPerUnit(cell) is not null);

    private bool HasMissingCode(HeadRow row) => row.Cells.Any(cell => cell.Length > 0 && rules.Missing.Contains(cell));

    private bool IsCaption(HeadRow row, Header header) =>
        !HasNumber(row) && !HasMissingCode(row) && header.Columns.Any(column => row[column].Length > 0 && header.Meanings[column]?.Role is not (ColumnRole.Perceiver or ColumnRole.Stimulus) && header.HasNumbers(column));

    private ColumnRole? RoleOf(string cell) =>
        rules.Columns.FirstOrDefault(choice => choice.Position is null && choice.Column.Equals(cell, StringComparison.OrdinalIgnoreCase))?.Role ?? HeaderWords.Meaning(cell)?.Role;

    private List<ColumnRole> Roles(HeadRow row) => [.. row.Cells.Select(RoleOf).OfType<ColumnRole>().Where(role => role != ColumnRole.Group).Distinct()];

    /// <summary>"Values" or "Rating task" is as likely a title as a header, except for a lone word over a lone column.</summary>
    private int RoleCount(HeadRow row, int width) => row.Cells.Count(cell => RoleOf(cell) is { } role && (role != ColumnRole.Rating || (width == 1 && !cell.Contains(' '))));

    /// <summary>The first row that names both the time and the rating.</summary>
    private int? ByNames()
    {
        var index = head.FindIndex(row => !HasNumber(row) && Roles(row) is var roles && roles.Contains(ColumnRole.Time) && roles.Contains(ColumnRole.Rating));
        if (index < 0)
        {
            return null;
        }

        // Sorting a file can move its header below rows of data, and taking it would drop them.
        var numberColumns = head[index].Cells.Index().Where(cell => RoleOf(cell.Item) is ColumnRole.Time or ColumnRole.Rating).ToList();
        return head[..index].Exists(row => numberColumns.Count(cell => TimeSyntax.IsNumberOrTime(row[cell.Index])) > 1) ? null : index;
    }

    /// <summary>Of the rows above the numbers, the one that spans the table and looks most like names.</summary>
    private int? ByShape()
    {
        var candidates = new List<int>();
        var end = 0;
        for (; end < head.Count; end++)
        {
            var row = head[end];

            // A header may hold numbers: times, or perceivers such as 101. Under a full row of names, such a row is data.
            if (IsData(row) && !candidates.Exists(index => Filled(head[index]) >= Filled(row)) && (IsTimesAcross(end) || Roles(row).Contains(ColumnRole.Time)))
            {
                return end;
            }

            if (IsData(row))
            {
                break;
            }

            if (HasNumber(row) ? Roles(row).Contains(ColumnRole.Time) : !HasMissingCode(row))
            {
                candidates.Add(end);
            }
        }

        var width = end < head.Count ? head[end..].Take(20).Max(Filled) : 2;
        var fewest = Math.Min(2, width);
        var ranked = candidates.Where(index => Filled(head[index]) >= Math.Max(fewest, width / 2) || head[index].Cells is ["", _]).OrderByDescending(index =>
        {
            // A column of row names has no header, so one empty cell does not count against a row.
            var row = head[index];
            return (Filled(row) >= Math.Max(fewest, width - 1), !HasNumber(row), RoleCount(row, width), !IsUnits(row), Filled(row) >= width, index);
        }).ToList();
        if (ranked is [var best, var rival, ..] && rival == best - 1 && width > 2 && Roles(head[best]).Count == 0 && head[rival].Cells.Distinct().Count() >= width)
        {
            findings.Warn(table.Place(head[rival].Number), $"this row and the next both look like headers. The names were taken from row {head[best].Number}.");
        }

        return ranked.Count == 0 ? null : ranked[0];
    }

    /// <summary>A key and its value, as in "Number of Steps,9", is not data.</summary>
    private static bool IsData(HeadRow row) =>
        HasNumber(row) && (Filled(row) > 2 || TimeSyntax.IsNumberOrTime(Array.Find(row.Cells, cell => cell.Length > 0)!));

    /// <summary>Rising numbers after a header word or an empty corner, above a row that starts with a name.</summary>
    private bool IsTimesAcross(int index)
    {
        var row = head[index];
        if (HeaderSeries.Find(row.Cells) is not { } series)
        {
            return false;
        }

        var leading = row.Cells[..series.Columns[0]];
        return leading.Any(cell => RoleOf(cell) is ColumnRole.Perceiver or ColumnRole.Stimulus)
            || (index + 1 < head.Count && !leading.Any(TimeSyntax.IsNumberOrTime) && (series.Columns.Count >= 12 || leading.All(cell => cell.Length == 0))
                && head[index + 1].Cells.Take(leading.Length).Any(cell => cell.Length > 0 && !TimeSyntax.IsNumberOrTime(cell)));
    }
}
