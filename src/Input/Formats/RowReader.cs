using System.Buffers;
using System.Runtime.CompilerServices;
using System.Text;
using System.Text.Unicode;
using Empalign.Input.Cells;

namespace Empalign.Input.Formats;

/// <summary>Streams the rows of a table, whatever its format. Cells are UTF-8 bytes, so that reading a number allocates nothing.</summary>
internal abstract class RowReader : IDisposable
{
    /// <summary>The current row as an editor or a spreadsheet numbers it.</summary>
    public abstract long Number { get; }

    public abstract int Count { get; }

    /// <summary>The first cell that was not valid UTF-8, as it was read.</summary>
    public (long Row, string Text)? FirstLegacyText { get; private set; }

    public virtual bool StartsWithQuote => false;

    /// <summary>Where the file numbers the samples of each series itself: the row's place in its series, from 0.</summary>
    public virtual int? Slot => null;

    public abstract bool Read();

    /// <summary>Empty past the end of the row. Valid until the next call.</summary>
    public abstract ReadOnlySpan<byte> Bytes(int column);

    /// <summary>Whether the file holds the cell as a number, so that its decimal mark is not in doubt.</summary>
    public virtual bool IsStoredNumber(int column) => false;

    /// <summary>Whether a spreadsheet shows an error, such as #DIV/0!, in a cell that is read as empty.</summary>
    public virtual bool IsError(int column) => false;

    public abstract void Dispose();

    /// <summary>The cell without padding. Of a long list, only the start.</summary>
    public string Text(int column)
    {
        var bytes = Bytes(column);
        bytes = bytes[..Math.Min(bytes.Length, InputLimits.CellBytes + 1)];
        var text = Utf8.IsValid(bytes) ? Encoding.UTF8.GetString(bytes) : DecodeLegacy(bytes);
        int start = 0, end = text.Length;
        while (start < end && IsPadding(text[start]))
        {
            start++;
        }

        while (start < end && IsPadding(text[end - 1]))
        {
            end--;
        }

        return Accents.Compose(text[start..end]);
    }

    public string[] Texts() => [.. Enumerable.Range(0, Count).Select(Text)];

    /// <summary>The first column from <paramref name="start"/> on that holds anything, or -1.</summary>
    [MethodImpl(HotPath.Optimised)]
    public int FirstFilled(int start = 0)
    {
        for (var column = start; column < Count; column++)
        {
            if (Bytes(column) is [var first, ..] && (first is > (byte)' ' and < 0x80 || Text(column).Length > 0))
            {
                return column;
            }
        }

        return -1;
    }

    // Joined files leave byte-order marks inside, and DOS programs end a file with Ctrl-Z.
    private static bool IsPadding(char character) => char.IsWhiteSpace(character) || character is '\0' or '\u001a' or '\ufeff' or '\u200b';

    /// <summary>Takes what is not UTF-8 as Windows-1252, byte by byte, which also mends a file that two editors have saved.</summary>
    private string DecodeLegacy(ReadOnlySpan<byte> bytes)
    {
        var western = CodePagesEncodingProvider.Instance.GetEncoding(1252)!;
        var text = new StringBuilder();
        while (!bytes.IsEmpty)
        {
            var valid = Rune.DecodeFromUtf8(bytes, out var rune, out var length) == OperationStatus.Done;
            text.Append(valid ? rune.ToString() : western.GetString(bytes[..length]));
            bytes = bytes[length..];
        }

        FirstLegacyText ??= (Number, text.ToString());
        return text.ToString();
    }
}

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
