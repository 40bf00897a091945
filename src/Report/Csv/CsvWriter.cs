using System.Buffers;
using System.Buffers.Text;
using System.Globalization;
using System.Runtime.CompilerServices;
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

/// <summary>
/// A finite number as .NET's invariant "g12" shows it, but with no −0. Formatting is most of a table's cost, so ordinary sizes take a short
/// cut.
/// </summary>
internal static class NumberText
{
    public const int LongestBytes = 24;

    private const int Digits = 12;

    private static ReadOnlySpan<double> PowersOfTen => [1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15];

    /// <summary>Writes the number into at least <see cref="LongestBytes"/> of room, and returns how many it took.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static int Write(double value, Span<byte> room)
    {
        if (value == (int)value)
        {
            Utf8Formatter.TryFormat((int)value, room, out var length);
            return length;
        }

        var size = Math.Abs(value);
        var decimals = PowersOfTen.Length - 1;
        while (decimals > 0 && size * PowersOfTen[decimals] >= 1e12)
        {
            decimals--;
        }

        // The product is off by less than 1e-4, so unless it is near a tie it rounds to the same 12 digits as the exact one.
        double scaled = size * PowersOfTen[decimals], rounded = Math.Round(scaled);
        if (scaled < 1e11 || rounded >= 1e12 || Math.Abs(scaled - rounded) > 0.499)
        {
            value.TryFormat(room, out var length, "g12", CultureInfo.InvariantCulture);
            return length;
        }

        var sign = value < 0 ? 1 : 0;
        room[0] = (byte)'-';
        return sign + WriteDecimal((ulong)rounded, decimals, room[sign..]);
    }

    /// <summary>Writes 12 digits of which the last <paramref name="decimals"/> follow the point, less any trailing zeros.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int WriteDecimal(ulong digits, int decimals, Span<byte> room)
    {
        var whole = Math.Max(1, Digits - decimals);
        while (decimals > 0 && digits % 10 == 0)
        {
            digits /= 10;
            decimals--;
        }

        var length = decimals > 0 ? whole + 1 + decimals : whole;
        for (var i = length - 1; i >= 0; i--)
        {
            (digits, room[i]) = i == whole ? (digits, (byte)'.') : (digits / 10, (byte)('0' + (digits % 10)));
        }

        return length;
    }
}
