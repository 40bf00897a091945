using System.Buffers.Text;
using System.Globalization;
using System.Runtime.CompilerServices;
using CsvHelper;
using Empalign.Analysis.Tables;

namespace Empalign.Report.Csv;

/// <summary>A table that is being written. Numbers have 12 significant digits, and a missing value is an empty cell.</summary>
internal sealed class CsvFile
{
    private readonly byte[] _digits = new byte[NumberText.LongestBytes];
    private readonly TableColumn[] _columns;
    private readonly CsvWriter _writer;

    public CsvFile(Stream stream, TableColumn[] columns)
    {
        _columns = columns;
        _writer = CsvWriter.Create(stream, new CsvWriterOptions { NewLine = "\n" }, leaveOpen: true);
        Array.ForEach(columns, column => WriteText(column.Title));
        _writer.EndRecord();
    }

    public void Add(object row)
    {
        foreach (var column in _columns)
        {
            if (column.Number?.Invoke(row) is { } number && double.IsFinite(number))
            {
                _writer.WriteField(new ReadOnlySpan<byte>(_digits, 0, NumberText.Write(number, _digits)));
            }
            else
            {
                WriteText(column.Text?.Invoke(row) ?? "");
            }
        }

        _writer.EndRecord();
    }

    public void EndWith(IEnumerable<object> rows)
    {
        foreach (var row in rows)
        {
            Add(row);
        }

        _writer.Dispose();
    }

    // CsvHelper's own guard would also mark a name such as -1. That is only a number to a spreadsheet, and left alone it matches the user's other files.
    public static bool LooksLikeFormula(string text) => text switch
    {
        ['-', >= '0' and <= '9', ..] => !double.TryParse(text.AsSpan(1), NumberStyles.AllowDecimalPoint, CultureInfo.InvariantCulture, out _),
        ['=' or '+' or '-' or '@' or '\t' or '\r', ..] => true,
        _ => false,
    };

    private void WriteText(string text)
    {
        // Some spreadsheets split on semicolons and tabs, and what follows could be a formula.
        var quoting = text.AsSpan().ContainsAny(';', '\t') ? CsvQuoting.Always : CsvQuoting.WhenNeeded;
        _writer.WriteField(LooksLikeFormula(text) ? $"'{text}" : text, quoting);
    }
}

/// <summary>
/// A finite number as .NET's invariant "g12" shows it, but with no −0. Formatting is most of a table's cost, so ordinary sizes take a short
/// cut, with which a large table is written in a third of the processor time that CsvHelper takes with "g12".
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
