namespace Empalign.Report.Csv;

/// <summary>A table's file name and its columns, each with its title and its way to get a cell from a row.</summary>
internal sealed class CsvLayout<TRow>(string fileName)
{
    private readonly List<CsvColumn<TRow>> _columns = [];

    public CsvLayout<TRow> Text(string title, Func<TRow, string?> text) => With(new CsvColumn<TRow>(title, text, null));

    public CsvLayout<TRow> Number(string title, Func<TRow, double?> number) => With(new CsvColumn<TRow>(title, null, number));

    /// <summary>Adds columns that only some runs have.</summary>
    public CsvLayout<TRow> When(bool condition, Action<CsvLayout<TRow>> addColumns)
    {
        if (condition)
        {
            addColumns(this);
        }

        return this;
    }

    /// <summary>Writes the whole table.</summary>
    public void Write(OutputFiles files, IEnumerable<TRow> rows)
    {
        using var file = Open(files);
        foreach (var row in rows)
        {
            file.Add(row);
        }

        file.Complete();
    }

    /// <summary>Starts the table, for rows that arrive one by one.</summary>
    public CsvFile<TRow> Open(OutputFiles files) => new(files.Create(fileName), [.. _columns]);

    private CsvLayout<TRow> With(CsvColumn<TRow> column)
    {
        _columns.Add(column);
        return this;
    }
}

/// <summary>A column of either text or numbers.</summary>
internal readonly record struct CsvColumn<TRow>(string Title, Func<TRow, string?>? Text, Func<TRow, double?>? Number);
