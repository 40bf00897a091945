using System.Text;
using Empalign.Input.Flags;
using Empalign.Input.Formats;

namespace Empalign.Input.Series;

/// <summary>
/// A table with a column of lists for each stimulus, as a table of trials. Each row below the header is given once for each
/// of those columns, which are left empty, and ends with that column's header and its cell.
/// </summary>
internal sealed class StackedLists(RowReader rows, HeadRow header, int[] listColumns) : RowReader
{
    private readonly int _width = header.Cells.Length;
    private readonly byte[][] _stimuli = Array.ConvertAll(listColumns, column => Encoding.UTF8.GetBytes(header[column]));
    private int _index = listColumns.Length;

    public override long Number => rows.Number;

    public override int Count => Math.Max(rows.Count, _width) + 2;

    public static HeadRow HeaderOf(HeadRow header, int[] listColumns) =>
        header with { Cells = [.. header.Cells.Select((label, column) => listColumns.Contains(column) ? "" : label), ColumnChoice.Headers, "ratings"] };

    public override bool Read()
    {
        if (++_index < listColumns.Length)
        {
            return true;
        }

        while (rows.Read())
        {
            if (rows.Number > header.Number && rows.FirstFilled() >= 0)
            {
                _index = 0;
                return true;
            }
        }

        return false;
    }

    public override ReadOnlySpan<byte> Bytes(int column) => (column - _width) switch
    {
        < 0 => listColumns.Contains(column) ? [] : rows.Bytes(column),
        0 => _stimuli[_index],
        1 => rows.Bytes(listColumns[_index]),
        _ => rows.Bytes(column - 2),
    };

    public override void Dispose() => rows.Dispose();
}
