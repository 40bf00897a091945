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

/// <summary>A text file or one sheet of a workbook, as rows of cells.</summary>
internal sealed class Table
{
    public const string CommaAdvice = "A comma inside a name or a number needs quotes around the cell.";

    private const int HeadRows = 200;
    private const int HeadBytes = 4 << 20;

    private readonly FileBytes _file;
    private readonly TextFormat? _text;
    private readonly Workbook? _workbook;

    public Table(FileBytes file, string fileRole, ReadingRules rules)
    {
        _file = file;
        Role = fileRole;
        if (Workbook.IsWorkbook(_file))
        {
            _workbook = new Workbook(_file);
            Sheet = _workbook.ChooseSheet(fileRole, rules);
        }
        else
        {
            _text = TextFormat.Detect(_file, rules);
        }

        Head = ReadHead();
    }

    public string Path => _file.Path;

    /// <summary>A <see cref="FileRole"/>.</summary>
    public string Role { get; }

    /// <summary>Null for a text file.</summary>
    public string? Sheet { get; }

    /// <summary>Null for a sheet.</summary>
    public char? Separator => _text?.Separator;

    public string Format => _text?.Description ?? $"Excel sheet {Phrase.Quote(Sheet!)}";

    /// <summary>The first rows that are not blank, from which the layout is told.</summary>
    public IReadOnlyList<HeadRow> Head { get; }

    /// <summary>Whether some number has the mark that --decimal names, or needed it to be settled.</summary>
    public bool UsedDecimalFlag { get; set; }

    public FileUse Use => new(Role, Sheet is not null, UsedDecimalFlag);

    public string Place(long row) => $"{Path}, row {row}";

    public InputFile Record() => new(Role, Path, _file.Sha256());

    public RowReader Open()
    {
        if (_text is null)
        {
            return _workbook!.OpenSheet(Sheet!);
        }

        var rows = new DelimitedRows(Path, _file.Open(), _text.Encoding, _text.Separator);
        if (_text.HasSeparatorLine)
        {
            rows.Read();
        }

        return rows;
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
        using var rows = Open();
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
