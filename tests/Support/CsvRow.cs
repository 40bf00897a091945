using System.Globalization;
using Microsoft.VisualBasic.FileIO;

namespace Empalign.Tests.Support;

/// <summary>A row of a plain CSV file, read with a parser that the product does not use.</summary>
internal sealed class CsvRow(string[] header, string[] cells)
{
    public string this[string column] => cells[Array.IndexOf(header, column)];

    public static List<CsvRow> ReadAll(string path)
    {
        using var parser = new TextFieldParser(path) { Delimiters = [","], TrimWhiteSpace = false };
        var header = parser.ReadFields();
        var rows = new List<CsvRow>();
        while (parser.ReadFields() is { } cells)
        {
            rows.Add(new CsvRow(header, cells));
        }

        return rows;
    }

    public double Number(string column) => double.Parse(this[column], CultureInfo.InvariantCulture);

    /// <summary>The named cells joined by '|', to match rows across tables.</summary>
    public string Key(params string[] columns) => string.Join('|', columns.Select(column => this[column]));
}
