using System.Runtime.CompilerServices;
using System.Text;
using CsvHelper;

namespace Empalign.Input.Formats;

/// <summary>The rows of CSV, TSV and the like.</summary>
internal sealed class DelimitedRows : RowReader
{
    private readonly string _path;
    private readonly CsvReader _reader;

    /// <summary>Where spaces separate, a run of them is one separator, and these are the fields that count.</summary>
    private readonly List<int>? _filledFields;

    private int _count;
    private bool _quoteLeftOpen;

    public DelimitedRows(string path, Stream stream, Encoding? encoding, char separator)
    {
        _path = path;
        _filledFields = separator == ' ' ? [] : null;
        _reader = CsvReader.Create(stream, new CsvReaderOptions
        {
            Separator = separator,
            Encoding = encoding,
            HasHeader = false,
            DetectSeparatorHint = false,
            SkipEmptyLines = false,
            TrimWhitespace = separator != ' ',
            TrackLineNumbers = true,
            MaxRecordSize = InputLimits.RowBytes,
            OnMalformedRecord = record => _quoteLeftOpen |= record.Reason != CsvMalformedReason.StrayQuote,
        }, leaveOpen: false);
    }

    /// <summary>False for a table whose cells may hold whole series.</summary>
    public bool LimitsCells { get; init; }

    public override long Number => _reader.LineNumber;

    public override int Count => _count;

    public override bool StartsWithQuote => _reader.RawRecord is [(byte)'"', ..];

    [MethodImpl(HotPath.Optimised)]
    public override bool Read()
    {
        try
        {
            if (!_reader.Read())
            {
                return false;
            }
        }
        catch (CsvFormatException error)
        {
            var cause = $"the row is longer than the limit of {InputLimits.RowBytes >> 20} MB, or a quote in it is never closed.";
            throw new UnreadableException($"{_path}, row {Math.Max(1, error.LineNumber)}", cause);
        }

        if (_quoteLeftOpen || _reader.RawRecord.Length > InputLimits.CellBytes)
        {
            Inspect();
        }

        _count = _filledFields is null ? _reader.FieldCount : FindFilledFields(_filledFields);
        return true;
    }

    [MethodImpl(HotPath.Optimised)]
    public override ReadOnlySpan<byte> Bytes(int column)
    {
        if (column >= _count)
        {
            return [];
        }

        // Decoding takes off only quotes, spaces and tabs, and nearly every cell has none of them at either end.
        var field = _filledFields is null ? column : _filledFields[column];
        var raw = _reader.GetRawSpan(field);
        return raw.IsEmpty || (raw[0] > '"' && raw[^1] > '"') ? raw : _reader.GetSpan(field);
    }

    public override void Dispose() => _reader.Dispose();

    private int FindFilledFields(List<int> fields)
    {
        fields.Clear();
        fields.AddRange(Enumerable.Range(0, _reader.FieldCount).Where(field => !_reader.GetRawSpan(field).IsEmpty));
        return fields.Count;
    }

    private void Inspect()
    {
        // Odd quotes within one line are harmless; across lines they swallow rows.
        if (_quoteLeftOpen && _reader.RawRecord.ContainsAny((byte)'\n', (byte)'\r'))
        {
            const string Cause = "a quote (\") opens here and is not closed, so it hides the rows below. Close or remove it.";
            throw new UnreadableException($"{_path}, row {Number}", Cause);
        }

        _quoteLeftOpen = false;
        for (var field = 0; LimitsCells && field < _reader.FieldCount; field++)
        {
            if (_reader.GetSpan(field).Length > InputLimits.CellBytes)
            {
                throw new UnreadableException($"{_path}, row {Number}, column {field + 1}", InputLimits.CellTooLarge);
            }
        }
    }
}
