using System.Runtime.CompilerServices;
using System.Text;
using System.Text.RegularExpressions;
using CsvHelper;
using Empalign.Analysis.Studies;
using Empalign.Input.Cells;
using Empalign.Input.Flags;

namespace Empalign.Input.Formats;

/// <summary>How a text file is encoded and separated. A null encoding is UTF-8, and a separator line is Excel's <c>sep=;</c>.</summary>
internal sealed partial record TextFormat(Encoding? Encoding, char Separator, bool HasSeparatorLine)
{
    private const int TrialRows = 60;

    /// <summary>In the order that breaks ties: a comma is the likeliest to stand inside a cell.</summary>
    private const string Separators = "\t;|,";

    /// <summary>Whether it is JSON or JSON Lines, which has no separator.</summary>
    public bool IsJson { get; init; }

    public string Description => (IsJson ? "JSON" : $"{SeparatorName}-separated text") + (Encoding is null ? "" : $" in {Encoding.WebName}");

    private string SeparatorName => Separator switch
    {
        ',' => "comma",
        ';' => "semicolon",
        '\t' => "tab",
        ' ' => "space",
        _ => Phrase.Quote(Separator.ToString()),
    };

    public static TextFormat Detect(FileBytes file, ReadingRules rules)
    {
        var encoding = UnicodeEncodingOf(file.Start) ?? (rules.Encoding is null || file.IsUtf8() ? null : rules.Encoding);
        var sample = (encoding ?? Encoding.UTF8).GetString(file.Start).TrimStart('\ufeff');
        if (sample.Count(character => character is < '\t' or (> '\r' and < '\u001a')) > 8 + (sample.Length / 50))
        {
            throw ForeignFile.ByName(file.Path) ?? new UnreadableException(file.Path, "it is neither text nor an Excel workbook. Save it as CSV or xlsx.");
        }

        if (sample.AsSpan().ContainsAny('[', '{') && (FileSet.IsJson(file.Path) || JsonStart().IsMatch(sample)))
        {
            return new(encoding, '\0', HasSeparatorLine: false) { IsJson = true };
        }

        var firstLine = sample.AsSpan().TrimStart('"');
        if (firstLine.StartsWith("sep=", StringComparison.OrdinalIgnoreCase) && firstLine.Length > 4 && $"{Separators} :".Contains(firstLine[4]))
        {
            return new(encoding, firstLine[4], HasSeparatorLine: true);
        }

        return new(encoding, DetectSeparator(sample, rules), HasSeparatorLine: false);
    }

    private static Encoding? UnicodeEncodingOf(ReadOnlySpan<byte> start) => start switch
    {
        [0xff, 0xfe, 0, 0, ..] => Encoding.UTF32,
        [0, 0, 0xfe, 0xff, ..] => new UTF32Encoding(bigEndian: true, byteOrderMark: true),
        [0xff, 0xfe, ..] or [> 0, 0, > 0, 0, ..] => Encoding.Unicode,
        [0xfe, 0xff, ..] or [0, > 0, 0, > 0, ..] => Encoding.BigEndianUnicode,
        _ => null,
    };

    /// <summary>
    /// The separator that reveals a header, and failing that the one that frees the most numbers.
    /// Counting separators would be misled by titles and decimal commas.
    /// </summary>
    private static char DetectSeparator(string sample, ReadingRules rules)
    {
        var present = Separators.Where(sample.Contains).ToList();
        var inFirstLine = Separators.Where(sample.Split('\n', '\r')[0].Contains).ToList();
        if (inFirstLine is [var only] && sample.AsSpan().ContainsAny("[\t;|") && ListStart().IsMatch(sample))
        {
            // The commas of a list would outnumber any separator.
            return only;
        }

        if (present is [','] && rules is { DecimalMark: DecimalMark.Comma, RateHz: not null, Columns: [] } && IsOneColumn(sample))
        {
            return ';';
        }

        if (present.Count < 2 && !sample.Contains(' '))
        {
            return present.FirstOrDefault(',');
        }

        var (best, bestScore) = (',', (false, 0, 0));
        foreach (var separator in present.Append(' '))
        {
            var (headed, numberLength, splitRows, rows) = Trial(sample, separator);
            var plausible = separator != ' ' || (2 * splitRows > rows && (numberLength > 0 || present.Count == 0));
            if (plausible && (headed, numberLength, splitRows).CompareTo(bestScore) > 0)
            {
                (best, bestScore) = (separator, (headed, numberLength, splitRows));
            }
        }

        return best;
    }

    [GeneratedRegex("""^\s*(\{\s*["}]|\[\s*[\[\]{])""")]
    private static partial Regex JsonStart();

    [GeneratedRegex("""[\t;|,"]\[[\[({]?\s*([-'"\d]|None|null|np\.)|[\t;|]"?([-\d.]*,){7}""")]
    private static partial Regex ListStart();

    private static bool HoldsSeparator(string text) => text.AsSpan().ContainsAny(Separators) && !TimeSyntax.IsNumberOrTime(text);

    private static bool IsOneColumn(string sample) =>
        sample.Split(['\r', '\n'], StringSplitOptions.TrimEntries).All(line => !line.Contains(',') || Numeral.TryParse(line, out _));

    private static (bool Headed, int NumberLength, int SplitRows, int Rows) Trial(string sample, char separator)
    {
        int numberLength = 0, splitRows = 0, count = 0, headerWidth = 0;
        var headed = false;
        using var rows = new DelimitedRows("", new MemoryStream(Encoding.UTF8.GetBytes(sample)), null, separator);
        try
        {
            while (count < TrialRows && rows.Read())
            {
                count += rows.FirstFilled() < 0 ? 0 : 1;
                headed |= rows.Count == headerWidth && headerWidth > 1;
                headerWidth = separator != ' ' && rows.Texts().Count(text => HeaderWords.Meaning(text) is not null) > 1 ? rows.Count : 0;

                // Spaces that leave another separator inside a word are only those of a name, such as "take 101 happy".
                if (rows.Count > 1 && !(separator == ' ' && rows.Texts().Any(HoldsSeparator)))
                {
                    splitRows++;
                    numberLength += rows.Texts().Where(TimeSyntax.IsNumberOrTime).Sum(text => text.Length);
                }
            }
        }
        catch (UnreadableException)
        {
            // Quotes that do not pair up under this separator: it is judged on the rows before them.
        }

        return (headed, numberLength, splitRows, count);
    }
}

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
