using System.Buffers;

namespace Empalign.Input.Formats;

/// <summary>The rows of a table, kept in memory to be read any number of times.</summary>
internal sealed class StoredRows
{
    private readonly ArrayBufferWriter<byte> _text = new();
    private readonly List<(int Start, int Length, bool IsNumber, bool IsError)> _cells = [];
    private readonly List<(long Number, int? Slot, int FirstCell, int Count)> _rows = [];

    /// <summary>Keeps whole rows until it holds <paramref name="mostBytes"/>.</summary>
    public StoredRows(RowReader rows, long mostBytes)
    {
        while (rows.Read() && !(IsCut = _text.WrittenCount + (long)_cells.Count > mostBytes))
        {
            var count = rows.Count;
            _rows.Add((rows.Number, rows.Slot, _cells.Count, count));
            for (var column = 0; column < count; column++)
            {
                _cells.Add((_text.WrittenCount, rows.Bytes(column).Length, rows.IsStoredNumber(column), rows.IsError(column)));
                _text.Write(rows.Bytes(column));
            }
        }
    }

    public bool IsCut { get; }

    public RowReader Open() => new Reader(this);

    private sealed class Reader(StoredRows stored) : RowReader
    {
        private (long Number, int? Slot, int FirstCell, int Count) _row;
        private int _next;

        public override long Number => _row.Number;

        public override int Count => _row.Count;

        public override int? Slot => _row.Slot;

        public override bool Read()
        {
            _row = _next < stored._rows.Count ? stored._rows[_next] : default;
            return _next++ < stored._rows.Count;
        }

        public override ReadOnlySpan<byte> Bytes(int column) => stored._text.WrittenSpan.Slice(Cell(column).Start, Cell(column).Length);

        public override bool IsStoredNumber(int column) => Cell(column).IsNumber;

        public override bool IsError(int column) => Cell(column).IsError;

        public override void Dispose()
        {
        }

        private (int Start, int Length, bool IsNumber, bool IsError) Cell(int column) => column < _row.Count ? stored._cells[_row.FirstCell + column] : default;
    }
}
