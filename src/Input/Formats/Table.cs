using System.Text;
using Empalign.Analysis.Studies;
using Empalign.Input.Flags;

namespace Empalign.Input.Formats;

/// <summary>A row from the top of a table.</summary>
internal sealed record HeadRow(long Number, string[] Cells, bool StartsWithQuote)
{
    public string this[int column] => column < Cells.Length ? Cells[column] : "";

    public int FilledCount => Cells.Count(cell => cell.Length > 0);
}

/// <summary>Which of the flags that serve all kinds of file one file had a use for.</summary>
internal sealed record FileUse(string Role, bool IsWorkbook, bool UsedDecimalFlag);

/// <summary>Where a table of trials has its samples, once each has been given a row. The time is null if a rate gives it.</summary>
internal sealed record SeriesColumns(int Rating, int? Time, bool IsFromBrowser);

/// <summary>A text file, JSON, or one sheet of a workbook, as rows of cells.</summary>
internal sealed class Table
{
    public const string CommaAdvice = "A comma inside a name or a number needs quotes around the cell.";

    public const string SeriesShapes = "A cell may hold a series as one list of numbers, of pairs, or of records whose values are no lists.";

    public const int HeadRows = 200;

    private const int HeadBytes = 4 << 20;

    private readonly FileBytes _file;
    private readonly TextFormat? _text;
    private readonly OrderedDictionary<string, int> _jsonKeys = [];

    /// <summary>Gives the rows of a sheet, or those that are kept in memory.</summary>
    private Func<RowReader>? _openStored;
    private Func<RowReader>? _openSamples;

    private Table(FileBytes file, string fileRole, ReadingRules rules)
    {
        (_file, Role, Name) = (file, fileRole, file.Path);
        Recording = Recording.Of(Path);
        _text = Recording is null ? TextFormat.Detect(_file, rules) : new(null, '\t', HasSeparatorLine: false);
        if (IsJson)
        {
            // Any object may bring a new key.
            using var rows = OpenStored();
            while (rows.Read())
            {
            }
        }

        Head = ReadHead();
    }

    private Table(FileBytes file, string fileRole, string sheet, Func<RowReader> open, List<string> siblings)
    {
        (_file, Role, Sheet, _openStored, Siblings) = (file, fileRole, sheet, open, siblings);
        Name = siblings.Count > 1 ? Workbook.Place(file.Path, sheet) : file.Path;
        Head = ReadHead();
    }

    /// <summary>Its path, with its sheet if several are read.</summary>
    public string Name { get; }

    /// <summary>Whether it is a sheet that is read with others.</summary>
    public bool IsOneOfSeveral => Name != Path;

    /// <summary>The sheets of its workbook that are read for this role.</summary>
    public IReadOnlyList<string> Siblings { get; } = [];

    /// <summary>The other sheets that hold something, and whether each starts as this one does.</summary>
    public IReadOnlyList<(string Name, bool IsAlike)> OtherSheets { get; private init; } = [];

    /// <summary>Whether it is a sample that lacks the last rows.</summary>
    public bool IsCut { get; private set; }

    public string Path => _file.Path;

    /// <summary>A <see cref="FileRole"/>.</summary>
    public string Role { get; }

    /// <summary>Null for a text file.</summary>
    public string? Sheet { get; }

    /// <summary>Null for a sheet.</summary>
    public char? Separator => _text?.Separator;

    public bool IsJson => _text is { IsJson: true };

    /// <summary>Null unless it is a BIDS continuous recording.</summary>
    public Recording? Recording { get; }

    /// <summary>Null unless its cells hold series.</summary>
    public SeriesColumns? Series { get; private set; }

    /// <summary>Whether the first of <see cref="Head"/> is known to be the header.</summary>
    public bool StartsWithHeader => IsJson || Recording is not null || Series is not null;

    public string Format => (_text?.Description ?? SheetFormat) + (_file.IsGzip ? ", packed with gzip" : "");

    /// <summary>The first rows that are not blank, from which the layout is told.</summary>
    public IReadOnlyList<HeadRow> Head { get; private set; }

    /// <summary>Whether some number has the mark that --decimal names, or needed it to be settled.</summary>
    public bool UsedDecimalFlag { get; set; }

    public FileUse Use => new(Role, Sheet is not null, UsedDecimalFlag);

    private string SheetFormat => IsOneOfSeveral ? "Excel sheet" : $"Excel sheet {Phrase.Quote(Sheet!)}";

    /// <summary>The tables that a file holds for a role: itself, or the chosen sheets of a workbook.</summary>
    public static IEnumerable<Table> AllOf(FileBytes file, string fileRole, ReadingRules rules)
    {
        if (ForeignFile.ByContent(file) is { } refusal)
        {
            throw refusal;
        }

        if (!Workbook.IsWorkbook(file))
        {
            return [new(file, fileRole, rules)];
        }

        var workbook = new Workbook(file);
        var (sheets, others) = workbook.ChooseSheets(fileRole, rules);
        var opened = sheets is [var only] ? [(only, () => workbook.OpenSheet(only))] : workbook.Store(sheets);
        return opened.Select(sheet => new Table(file, fileRole, sheet.Name, sheet.Open, sheets) { OtherSheets = others });
    }

    /// <summary>A copy whose first rows are kept in memory, so that it can be read under many flags.</summary>
    public Table Sample(long mostBytes)
    {
        using var rows = OpenStored();
        var (stored, sample) = (new StoredRows(rows, mostBytes), Copy());
        (sample._openStored, sample.IsCut) = (stored.Open, stored.IsCut);
        return sample;
    }

    /// <summary>One that can be expanded without changing this.</summary>
    public Table Copy() => (Table)MemberwiseClone();

    /// <summary>Row 0 is a header that the file does not hold as a row.</summary>
    public string Place(long row) => row == 0 ? Name : $"{Name}, {(IsJson ? "record" : "row")} {row}";

    public InputFile Record() => new(Role, Path, _file.Sha256());

    public IEnumerable<InputFile> SidecarRecords() => Recording?.Sidecars.Select(sidecar => new InputFile(Role, sidecar.Path, sidecar.Sha256())) ?? [];

    /// <summary>From now on it has a row for each sample of its series.</summary>
    public void Expand(SeriesColumns series, Func<RowReader> open, IReadOnlyList<HeadRow> head) => (Series, _openSamples, Head) = (series, open, head);

    public RowReader Open() => _openSamples?.Invoke() ?? OpenStored(limitsCells: true);

    /// <summary>The rows as the file has them.</summary>
    public RowReader OpenStored(bool limitsCells = false)
    {
        if (_openStored is not null)
        {
            return _openStored();
        }

        if (_text!.IsJson)
        {
            var stream = _text.Encoding is null ? _file.Open() : Encoding.CreateTranscodingStream(_file.Open(), _text.Encoding, Encoding.UTF8);
            return new JsonRows(Path, stream, _jsonKeys);
        }

        var rows = new DelimitedRows(Path, _file.Open(), _text.Encoding, _text.Separator) { LimitsCells = limitsCells };
        if (_text.HasSeparatorLine)
        {
            rows.Read();
        }

        return Recording?.WithHeader(rows) ?? rows;
    }

    public void WarnOfLegacyText(RowReader rows, Findings findings)
    {
        if (rows.FirstLegacyText is var (row, cell))
        {
            findings.Warn(
                Place(row),
                $"the text is not UTF-8, so its encoding was taken to be Windows-1252, which gives {Phrase.Quote(cell)}.",
                Remedy.Ask(FlagName.Encoding, "NAME", "If that is garbled, and NAME is the code page (such as windows-1251)"));
        }
    }

    private List<HeadRow> ReadHead()
    {
        var head = new List<HeadRow>();
        using var rows = OpenStored();
        for (long size = 0; head.Count < HeadRows && (size < HeadBytes || head.Count < 3) && rows.Read();)
        {
            if (rows.FirstFilled() >= 0)
            {
                head.Add(new HeadRow(rows.Number, rows.Texts(), rows.StartsWithQuote));
                size += head[^1].Cells.Sum(cell => cell.Length + 1L);
            }
        }

        return head;
    }
}

/// <summary>The files of SPSS, R and MATLAB, which R reads better than we could.</summary>
internal static class ForeignFile
{
    private static readonly Kind[] Kinds =
    [
        new("an SPSS file", [".sav", ".zsav"], ["$FL2", "$FL3"], "haven::read_sav(FILE)"),
        new("a saved R object", [".rds"], ["X\n\0\0\0"], "readRDS(FILE)"),
        new("a saved R workspace", [".rdata", ".rda"], ["RDX2\n", "RDX3\n"], "get(load(FILE)[1])"),
        new("a MATLAB file", [".mat"], ["MATLAB 5.0 MAT-file", "MATLAB 7.3 MAT-file"], "R.matlab::readMat(FILE)[[1]]"),
    ];

    /// <summary>Null unless its first bytes say that it is one.</summary>
    public static UnreadableException? ByContent(FileBytes file)
    {
        var start = System.Text.Encoding.Latin1.GetString(file.Start, 0, Math.Min(32, file.Start.Length));
        return Refusal(file.Path, Array.Find(Kinds, kind => kind.Signatures.Any(signature => start.StartsWith(signature, StringComparison.Ordinal))));
    }

    /// <summary>Null unless its extension says that it is one.</summary>
    public static UnreadableException? ByName(string path) =>
        Refusal(path, Array.Find(Kinds, kind => kind.Extensions.Contains(Path.GetExtension(path), StringComparer.OrdinalIgnoreCase)));

    private static UnreadableException? Refusal(string path, Kind? kind)
    {
        if (kind is null)
        {
            return null;
        }

        var table = kind.Reading.Replace("FILE", StringInR(path), StringComparison.Ordinal);
        return new(path, $"it is {kind.Name}. To make CSV of it, run this in R: write.csv({table}, {StringInR(path + ".csv")}, row.names = FALSE)");
    }

    private static string StringInR(string path) =>
        $"\"{path.Replace(@"\", @"\\", StringComparison.Ordinal).Replace("\"", "\\\"", StringComparison.Ordinal)}\"";

    private sealed record Kind(string Name, string[] Extensions, string[] Signatures, string Reading);
}
