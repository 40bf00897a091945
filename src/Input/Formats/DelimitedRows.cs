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

    public override int Count => _filledFields?.Count ?? _reader.FieldCount;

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

        if (_filledFields is not null)
        {
            _filledFields.Clear();
            _filledFields.AddRange(Enumerable.Range(0, _reader.FieldCount).Where(field => !_reader.GetRawSpan(field).IsEmpty));
        }

        return true;
    }

    [MethodImpl(HotPath.Optimised)]
    public override ReadOnlySpan<byte> Bytes(int column)
    {
        if (_filledFields is null)
        {
            return _reader.GetSpan(column);
        }

        return column < _filledFields.Count ? _reader.GetSpan(_filledFields[column]) : [];
    }

    public override void Dispose() => _reader.Dispose();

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
