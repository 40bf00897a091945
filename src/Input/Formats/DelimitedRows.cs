using System.Runtime.CompilerServices;
using System.Text;
using CsvHelper;

namespace Empalign.Input.Formats;

/// <summary>The rows of CSV, TSV and the like.</summary>
internal sealed class DelimitedRows : RowReader
{
    private readonly string path;
    private readonly CsvReader reader;

    /// <summary>Where spaces separate, a run of them is one separator, and these are the fields that count.</summary>
    private readonly List<int>? filledFields;

    private bool quoteLeftOpen;

    public DelimitedRows(string path, Stream stream, Encoding? encoding, char separator)
    {
        this.path = path;
        filledFields = separator == ' ' ? [] : null;
        reader = CsvReader.Create(stream, new CsvReaderOptions
        {
            Separator = separator,
            Encoding = encoding,
            HasHeader = false,
            DetectSeparatorHint = false,
            SkipEmptyLines = false,
            TrimWhitespace = separator != ' ',
            TrackLineNumbers = true,
            MaxRecordSize = InputLimits.RowBytes,
            OnMalformedRecord = record => quoteLeftOpen |= record.Reason != CsvMalformedReason.StrayQuote,
        }, leaveOpen: false);
    }

    public override long Number => reader.LineNumber;

    public override int Count => filledFields?.Count ?? reader.FieldCount;

    public override bool StartsWithQuote => reader.RawRecord is [(byte)'"', ..];

    [MethodImpl(HotPath.Optimised)]
    public override bool Read()
    {
        try
        {
            if (!reader.Read())
            {
                return false;
            }
        }
        catch (CsvFormatException error)
        {
            throw new UnreadableException($"{path}, row {Math.Max(1, error.LineNumber)}", $"the row is longer than the limit of {InputLimits.RowBytes >> 20} MB, or a quote in it is never closed.");
        }

        if (quoteLeftOpen || reader.RawRecord.Length > InputLimits.CellBytes)
        {
            Inspect();
        }

        if (filledFields is not null)
        {
            filledFields.Clear();
            filledFields.AddRange(Enumerable.Range(0, reader.FieldCount).Where(field => !reader.GetRawSpan(field).IsEmpty));
        }

        return true;
    }

    [MethodImpl(HotPath.Optimised)]
    public override ReadOnlySpan<byte> Bytes(int column) =>
        filledFields is null ? reader.GetSpan(column) : column < filledFields.Count ? reader.GetSpan(filledFields[column]) : [];

    public override void Dispose() => reader.Dispose();

    private void Inspect()
    {
        // Odd quotes within one line are harmless; across lines they swallow rows.
        if (quoteLeftOpen && reader.RawRecord.ContainsAny((byte)'\n', (byte)'\r'))
        {
            throw new UnreadableException($"{path}, row {Number}", "a quote (\") opens here and is not closed, so it hides the rows below. Close or remove it.");
        }

        quoteLeftOpen = false;
        for (var field = 0; field < reader.FieldCount; field++)
        {
            if (reader.GetSpan(field).Length > InputLimits.CellBytes)
            {
                throw new UnreadableException($"{path}, row {Number}, column {field + 1}", $"the cell is larger than the limit of {InputLimits.CellBytes >> 10} KB.");
            }
        }
    }
}
