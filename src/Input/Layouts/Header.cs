using Empalign.Analysis.Studies;
using Empalign.Input.Cells;
using Empalign.Input.Flags;
using Empalign.Input.Formats;

namespace Empalign.Input.Layouts;

/// <summary>A table's column names, and what the first rows below them hold.</summary>
internal sealed class Header
{
    private readonly MissingCodes missing;

    /// <param name="table">The table.</param>
    /// <param name="row">Null when there is no header.</param>
    /// <param name="body">The head rows from the first row of data on.</param>
    /// <param name="missing">The codes that are neither text nor number.</param>
    public Header(Table table, HeadRow? row, IReadOnlyList<HeadRow> body, MissingCodes missing)
    {
        (Table, Row, Body, this.missing) = (table, row, body, missing);
        Labels = row is null ? [.. body[0].Cells.Select(_ => "")] : LacksRowNameLabel(row, body) ? ["", .. row.Cells] : row.Cells;
        Meanings = [.. Labels.Select(HeaderWords.Meaning)];
        IsCarma2014 = Labels.Contains("Number of Steps");
    }

    public Table Table { get; }

    public HeadRow? Row { get; }

    public IReadOnlyList<HeadRow> Body { get; }

    /// <summary>One for each column; empty where it has none.</summary>
    public string[] Labels { get; }

    public HeaderMeaning?[] Meanings { get; }

    /// <summary>A row of units between the header and the data.</summary>
    public HeadRow? Units { get; init; }

    /// <summary>That export repeats its settings on every row, starting with the path of the media file.</summary>
    public bool IsCarma2014 { get; }

    public IEnumerable<int> Columns => Enumerable.Range(0, Labels.Length);

    public string Place => Row is null ? Table.Path : Table.Place(Row.Number);

    public long FirstDataRow => Body.Count > 0 ? Body[0].Number : long.MaxValue;

    public string Describe(int column) => Phrase.Column(column, Labels[column]);

    /// <summary>How --columns refers to the column.</summary>
    public string Reference(int column) =>
        Labels[column] is { Length: > 0 } label && !label.All(char.IsAsciiDigit) && Labels.Count(other => other == label) == 1 ? label : $"{column + 1}";

    public IEnumerable<string> Values(int column) => Body.Select(row => row[column]).Where(cell => !missing.Contains(cell));

    public bool IsBlank(int column) => Body.All(row => row[column].Length == 0);

    /// <summary>One number is enough, so that a damaged column of ratings is reported and not passed over as text.</summary>
    public bool HasNumbers(int column) => Values(column).Any(TimeSyntax.IsNumberOrTime);

    public bool IsText(int column) => !HasNumbers(column) && Values(column).Any();

    /// <summary>Whether the column only numbers the rows, from 0 or 1.</summary>
    public bool CountsRows(int column) => Body.Count >= 5 && CountsRows(Body, column);

    /// <summary>Whether the numbers rise from each row to the next, as times do and ratings hardly ever.</summary>
    public bool Rises(int column)
    {
        var values = Values(column).Take(12).Select(cell => Numeral.TryParse(cell, out var numeral) ? numeral.Value : TimeSyntax.TryParseClock(cell, out var time) ? time : double.NaN).ToList();
        return values.Count > 1 && values.Zip(values.Skip(1)).All(pair => pair.First < pair.Second);
    }

    private static bool CountsRows(IReadOnlyList<HeadRow> body, int column) =>
        int.TryParse(body[0][column], out var first) && first is 0 or 1 && body.Index().All(row => row.Item[column] == $"{first + row.Index}");

    /// <summary>R's write.table gives its row names no header cell, which moves every other header one to the left.</summary>
    private static bool LacksRowNameLabel(HeadRow row, IReadOnlyList<HeadRow> body) =>
        body.Count > 1 && body.All(line => line.Cells.Length == row.Cells.Length + 1) && body.Any(line => line.Cells[^1].Length > 0)
        && body.DistinctBy(line => line[0]).Count() == body.Count
        && (body.All(line => line.StartsWithQuote) || (body[0][0] == "1" && CountsRows(body, 0)));
}
