namespace Empalign.Report.Csv;

/// <summary>A table that is being written. Its last rows reach the disk at <see cref="Complete"/>.</summary>
internal sealed class CsvFile<TRow> : IDisposable
{
    private readonly OutputStream _stream;
    private readonly CsvColumn<TRow>[] _columns;
    private readonly CsvWriter _writer;

    public CsvFile(OutputStream stream, CsvColumn<TRow>[] columns)
    {
        (_stream, _columns, _writer) = (stream, columns, new CsvWriter(stream));
        foreach (var column in columns)
        {
            _writer.Text(column.Title);
        }

        _writer.EndRow();
    }

    public void Add(TRow row)
    {
        foreach (var column in _columns)
        {
            if (column.Number is { } number)
            {
                _writer.Number(number(row));
            }
            else
            {
                _writer.Text(column.Text?.Invoke(row));
            }
        }

        _writer.EndRow();
    }

    public void Complete()
    {
        _writer.Flush();
        _stream.FlushToDisk();
    }

    public void Dispose() => _stream.Dispose();
}
