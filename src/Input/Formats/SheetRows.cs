using System.Globalization;
using System.Text;
using Empalign.Analysis.Studies;
using ExcelDataReader;

namespace Empalign.Input.Formats;

/// <summary>The rows of the sheet on which <paramref name="reader"/> stands, with each cell spelled as in a CSV file.</summary>
internal sealed class SheetRows(string path, IExcelDataReader reader) : RowReader
{
    private readonly List<(byte[] Bytes, bool IsNumber)> cells = [];
    private long number;

    public override long Number => number;

    public override int Count => cells.Count;

    public override bool Read() => Workbook.Guarded(path, () =>
    {
        if ((long)reader.RowCount * reader.FieldCount > InputLimits.SheetCells)
        {
            throw new UnreadableException(path, $"the sheet {Phrase.Quote(reader.Name)} spans more than the limit of {InputLimits.SheetCells:N0} cells, empty ones included. Save it as CSV.");
        }

        cells.Clear();
        if (!reader.Read())
        {
            return false;
        }

        number++;
        for (var column = 0; column < reader.FieldCount; column++)
        {
            var value = reader.GetValue(column);
            var bytes = Encoding.UTF8.GetBytes(Spell(value, column));
            if (bytes.Length > InputLimits.CellBytes)
            {
                throw new UnreadableException($"{path}, row {number}, column {column + 1}", $"the cell is larger than the limit of {InputLimits.CellBytes >> 10} KB.");
            }

            cells.Add((bytes, value is double));
        }

        return true;
    });

    public override ReadOnlySpan<byte> Bytes(int column) => column < cells.Count ? cells[column].Bytes : [];

    public override bool IsStoredNumber(int column) => column < cells.Count && cells[column].IsNumber;

    public override void Dispose() => reader.Dispose();

    /// <summary>Excel keeps a time as a fraction of a day and shows it to the millisecond; finer digits are rounding error.</summary>
    private static string Clock(TimeSpan time)
    {
        var milliseconds = (long)Math.Round(Math.Abs(time.TotalMilliseconds));
        return string.Create(CultureInfo.InvariantCulture, $"{(time < TimeSpan.Zero ? "-" : "")}{milliseconds / 60_000}:{milliseconds / 1000 % 60:00}.{milliseconds % 1000:000}");
    }

    /// <summary>Whether the date is day zero of one of Excel's calendars, so that the cell is only a time.</summary>
    private static bool IsDayZero(DateTime moment) => moment.Year < 1900 || moment.Date == new DateTime(1904, 1, 1);

    private string Spell(object? value, int column) => value switch
    {
        // The format 000 is how a sheet shows the identifier 007.
        double whole when double.IsInteger(whole) && reader.GetNumberFormatString(column) is ['0', '0', ..] format && !format.AsSpan().ContainsAnyExcept('0') =>
            whole.ToString(format, CultureInfo.InvariantCulture),
        TimeSpan time => Clock(time),
        DateTime moment => IsDayZero(moment) ? Clock(moment.TimeOfDay) : moment.ToString("yyyy-MM-dd HH:mm:ss", CultureInfo.InvariantCulture),
        _ => Convert.ToString(value, CultureInfo.InvariantCulture) ?? "",
    };
}
