using System.Globalization;
using System.Text;
using Empalign.Analysis.Studies;
using ExcelDataReader;

namespace Empalign.Input.Formats;

/// <summary>The rows of the sheet on which <paramref name="reader"/> stands, with each cell spelled as in a CSV file.</summary>
internal sealed class SheetRows(string path, IExcelDataReader reader) : RowReader
{
    /// <summary>The end of the year 9999, in Excel's days.</summary>
    private const double LastDay = 2_958_465;

    private static readonly HashSet<string> Errors =
    [
        "#NULL!", "#DIV/0!", "#VALUE!", "#REF!", "#NAME?", "#NUM!", "#N/A", "#GETTING_DATA", "#SPILL!", "#CALC!", "#FIELD!", "#BLOCKED!", "#UNKNOWN!",
        "#CONNECT!", "#BUSY!", "#PYTHON!", "#ERROR!",
    ];

    private readonly List<(byte[] Bytes, bool IsNumber, bool IsError)> _cells = [];
    private long _number;

    /// <summary>Where the reader gives an empty cell for an error, counting from 0.</summary>
    public HashSet<(long Row, int Column)> HiddenErrors { get; init; } = [];

    public override long Number => _number;

    public override int Count => _cells.Count;

    public override bool Read() => Workbook.Guarded(path, () =>
    {
        if ((long)reader.RowCount * reader.FieldCount > InputLimits.SheetCells)
        {
            var limit = $"the limit of {Phrase.Count(InputLimits.SheetCells, "cell")}, empty ones included";
            throw new UnreadableException(path, $"the sheet {Phrase.Quote(reader.Name)} spans more than {limit}. Save it as CSV.");
        }

        _cells.Clear();
        if (!reader.Read())
        {
            return false;
        }

        _number++;
        for (var column = 0; column < reader.FieldCount; column++)
        {
            var value = ValueOf(column);
            var isError = value is string text ? Errors.Contains(text) : value is null && HiddenErrors.Contains((_number - 1, column));
            var bytes = isError ? [] : Encoding.UTF8.GetBytes(Spell(value, column));
            if (bytes.Length > InputLimits.CellBytes)
            {
                throw new UnreadableException($"{path}, row {_number}, column {column + 1}", InputLimits.CellTooLarge);
            }

            _cells.Add((bytes, value is double, isError));
        }

        return true;
    });

    public override ReadOnlySpan<byte> Bytes(int column) => column < _cells.Count ? _cells[column].Bytes : [];

    public override bool IsStoredNumber(int column) => column < _cells.Count && _cells[column].IsNumber;

    public override bool IsError(int column) => column < _cells.Count && _cells[column].IsError;

    public override void Dispose() => reader.Dispose();

    /// <summary>Excel keeps a time as a fraction of a day and shows it to the millisecond; finer digits are rounding error.</summary>
    private static string Clock(TimeSpan time)
    {
        var milliseconds = (long)Math.Round(Math.Abs(time.TotalMilliseconds));
        var sign = time < TimeSpan.Zero ? "-" : "";
        return string.Create(CultureInfo.InvariantCulture, $"{sign}{milliseconds / 60_000}:{milliseconds / 1000 % 60:00}.{milliseconds % 1000:000}");
    }

    /// <summary>Whether the date is day zero of one of Excel's calendars, so that the cell is only a time.</summary>
    private static bool IsDayZero(DateTime moment) => moment.Year < 1900 || moment.Date == new DateTime(1904, 1, 1);

    /// <summary>The built-in formats of East Asian and Thai Excel that show a date or a time. The library takes their cells for plain numbers.</summary>
    private static bool IsAsianDateOrTime(int format) => format is (>= 27 and <= 36) or (>= 50 and <= 58) or (>= 71 and <= 81);

    private static DateTime? IsoMoment(string text) =>
        text is ['1', _, _, _, '-', _, _, '-', _, _, 'T', ..] && DateTime.TryParse(text.TrimEnd('Z'), CultureInfo.InvariantCulture, out var moment)
            ? moment
            : null;

    private object? ValueOf(int column) => reader.GetValue(column) switch
    {
        double days when IsAsianDateOrTime(reader.GetNumberFormatIndex(column)) && days is >= 0 and < LastDay =>
            days < 1 ? TimeSpan.FromDays(days) : DateTime.FromOADate(days),

        // A strict workbook spells a time out, on day zero.
        string text when IsoMoment(text) is { } moment && IsDayZero(moment) => moment,
        var value => value,
    };

    /// <summary>The format 000 is how a sheet shows the identifier 007.</summary>
    private string? ZerosFormat(int column) =>
        reader.GetNumberFormatString(column) is ['0', '0', ..] format && !format.AsSpan().ContainsAnyExcept('0') ? format : null;

    private string Spell(object? value, int column) => value switch
    {
        double whole when double.IsInteger(whole) && ZerosFormat(column) is { } format => whole.ToString(format, CultureInfo.InvariantCulture),
        TimeSpan time => Clock(time),
        DateTime moment => IsDayZero(moment) ? Clock(moment.TimeOfDay) : moment.ToString("yyyy-MM-dd HH:mm:ss", CultureInfo.InvariantCulture),
        _ => Convert.ToString(value, CultureInfo.InvariantCulture) ?? "",
    };
}
