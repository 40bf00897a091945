using System.Buffers;
using System.Globalization;
using System.Text;

namespace Empalign.Report.Csv;

/// <summary>
/// Writes a table cell by cell, straight to UTF-8 and without allocating, since one may hold a hundred million numbers.
/// Numbers have 12 significant digits, and a missing value is an empty cell.
/// </summary>
internal sealed class CsvWriter(Stream stream)
{
    // Semicolons and tabs are quoted too: some spreadsheets split on them, and what follows could be a formula.
    private static readonly SearchValues<char> NeedQuotes = SearchValues.Create(",\"\n\r;\t");

    private byte[] _buffer = new byte[1 << 16];
    private int _used;
    private int _cells;

    /// <summary>A finite number as a cell shows it.</summary>
    public static string Format(double value)
    {
        Span<byte> room = stackalloc byte[NumberText.LongestBytes];
        return Encoding.UTF8.GetString(room[..NumberText.Write(value, room)]);
    }

    /// <summary>Adds text. Text that a spreadsheet would run as a formula gets an apostrophe in front.</summary>
    public CsvWriter Text(string? text)
    {
        text ??= "";
        if (LooksLikeFormula(text))
        {
            text = "'" + text;
        }

        if (text.AsSpan().ContainsAny(NeedQuotes))
        {
            text = $"\"{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\"";
        }

        var room = StartCell(Encoding.UTF8.GetMaxByteCount(text.Length));
        _used += Encoding.UTF8.GetBytes(text, room);
        return this;
    }

    /// <summary>Adds a number, or an empty cell for null, NaN or an infinity.</summary>
    public CsvWriter Number(double? value)
    {
        var room = StartCell(NumberText.LongestBytes);
        if (value is { } number && double.IsFinite(number))
        {
            _used += NumberText.Write(number, room);
        }

        return this;
    }

    public void EndRow()
    {
        _buffer[_used++] = (byte)'\n';
        _cells = 0;
    }

    public void Flush()
    {
        stream.Write(_buffer, 0, _used);
        _used = 0;
    }

    /// <summary>A name such as -1 is only a number to a spreadsheet, and left alone it still matches the user's other files.</summary>
    private static bool LooksLikeFormula(string text) => text switch
    {
        ['-', >= '0' and <= '9', ..] => !double.TryParse(text.AsSpan(1), NumberStyles.AllowDecimalPoint, CultureInfo.InvariantCulture, out _),
        ['=' or '+' or '-' or '@' or '\t' or '\r', ..] => true,
        _ => false,
    };

    /// <summary>Returns room for a cell, leaving a byte after it for the end of the line.</summary>
    private Span<byte> StartCell(int mostBytes)
    {
        var needed = mostBytes + 2;
        if (_used + needed > _buffer.Length)
        {
            Flush();
            if (needed > _buffer.Length)
            {
                _buffer = new byte[needed];
            }
        }

        if (_cells++ > 0)
        {
            _buffer[_used++] = (byte)',';
        }

        return _buffer.AsSpan(_used);
    }
}
