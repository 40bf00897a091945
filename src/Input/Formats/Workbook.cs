using System.IO.Compression;
using System.Text;
using Empalign.Analysis.Studies;
using Empalign.Input.Cells;
using Empalign.Input.Flags;
using ExcelDataReader;

namespace Empalign.Input.Formats;

/// <summary>An Excel file: chooses its sheet and opens it.</summary>
internal sealed class Workbook
{
    private const int TrialRows = 60;
    private const int MostOffered = 4;

    private readonly FileBytes _file;

    /// <summary>Read in place of the file, if it needs a <see cref="WorkbookCopy"/>.</summary>
    private readonly byte[]? _converted;

    private readonly HashSet<(long Row, int Column)> _xlsErrors = [];

    public Workbook(FileBytes file)
    {
        _file = file.IsGzip ? throw new UnreadableException(file.Path, "it is a workbook inside a gzip file. Unpack it first.") : file;
        _converted = Guarded(file.Path, () =>
        {
            using var stream = file.Open();
            using var archive = file.Start[0] == 'P' ? new ZipArchive(stream) : null;

            // The declared sizes can be trusted, because no entry is ever unpacked beyond its own.
            if ((archive?.Entries.Sum(entry => (double)entry.Length) ?? stream.Length) > InputLimits.WorkbookBytes)
            {
                var cause = $"the workbook unpacks to more than the limit of {InputLimits.WorkbookBytes >> 20} MB. Save the sheet as CSV.";
                throw new UnreadableException(file.Path, cause);
            }

            _xlsErrors.UnionWith(archive is null ? XlsErrors.Find(stream) : []);
            return archive is null ? null : WorkbookCopy.Of(archive);
        });
    }

    /// <summary>By content, since a file's extension is often wrong: xlsx is a zip archive and xls a compound file.</summary>
    public static bool IsWorkbook(FileBytes file) => file.Start is [(byte)'P', (byte)'K', 3, 4, ..] or [0xd0, 0xcf, 0x11, 0xe0, ..];

    public static bool IsSameSheet(string name, string wanted) =>
        Accents.Compose(name.Trim()).Equals(Accents.Compose(wanted.Trim()), StringComparison.OrdinalIgnoreCase);

    /// <summary>The library reports a damaged workbook through exceptions of any type.</summary>
    public static T Guarded<T>(string path, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception error) when (error is not UnreadableException)
        {
            var cause = $"it is damaged, protected by a password, or not an Excel workbook ({error.Message.TrimEnd('.')}).";
            throw new UnreadableException(path, $"{cause} Save it again as xlsx or CSV.");
        }
    }

    public SheetRows OpenSheet(string sheet) => Guarded(_file.Path, () =>
    {
        var reader = Open();
        while (reader.Name != sheet && reader.NextResult())
        {
        }

        return new SheetRows(_file.Path, reader) { HiddenErrors = _xlsErrors };
    });

    /// <summary>The sheet that --sheet names, or that is named after the file's role, or that alone holds a table.</summary>
    public string ChooseSheet(string fileRole, ReadingRules rules) => Guarded(_file.Path, () =>
    {
        using var reader = Open();
        var names = new List<string>();
        do
        {
            names.Add(reader.Name ?? throw new InvalidDataException("It has no sheet."));
        }
        while (reader.NextResult());

        if (rules.Sheet.Own(fileRole) is { } own)
        {
            var cause = $"it has no sheet {Phrase.Quote(own)}, only {Phrase.Names(names)}.";
            return Named(own) ?? throw new UnreadableException(_file.Path, cause, Choices(fileRole, names));
        }

        var holdsRatings = fileRole is FileRole.Targets or FileRole.Perceivers;
        var named = holdsRatings ? Named(rules.Sheet.Shared) ?? Named(fileRole) : Named(fileRole) ?? Named(rules.Sheet.Shared);
        return named ?? (names.Count == 1 ? names[0] : OnlyTable(reader, fileRole));

        string? Named(string? wanted) => wanted is null ? null : names.Find(name => IsSameSheet(name, wanted));
    });

    /// <summary>Each is for one kind of file, since one workbook may hold the targets and the perceivers.</summary>
    private static List<Remedy> Choices(string fileRole, List<string> sheets) =>
        [.. sheets.Take(MostOffered).Select(sheet => Remedy.Use(FlagName.Sheet, $"{fileRole}={sheet}"))];

    /// <summary>0 for an empty sheet, 1 for notes, 2 for a table.</summary>
    private static int Likeness(SheetRows rows, string fileRole)
    {
        int filledRows = 0, tableCells = 0;
        while (filledRows < TrialRows && rows.Read())
        {
            var texts = rows.Texts().Where(text => text.Length > 0).ToList();
            filledRows += Math.Min(1, texts.Count);

            // The stimuli's table holds only words.
            var wordCells = texts.Count > 1 ? texts.Count : 0;
            tableCells += fileRole == FileRole.Stimuli ? wordCells : texts.Count(TimeSyntax.IsNumberOrTime);
        }

        return tableCells >= 3 ? 2 : Math.Min(1, filledRows);
    }

    private IExcelDataReader Open()
    {
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        var stream = _converted is null ? _file.Open() : new MemoryStream(_converted, writable: false);
        try
        {
            return ExcelReaderFactory.CreateReader(stream);
        }
        catch
        {
            stream.Dispose();
            throw;
        }
    }

    private string OnlyTable(IExcelDataReader reader, string fileRole)
    {
        var sheets = new List<(string Name, int Likeness)>();
        reader.Reset();
        do
        {
            sheets.Add((reader.Name, reader.VisibleState is null or "visible" ? Likeness(new SheetRows(_file.Path, reader), fileRole) : -1));
        }
        while (reader.NextResult());

        var best = sheets.Max(sheet => sheet.Likeness);
        var tables = sheets.Where(sheet => sheet.Likeness == best).Select(sheet => sheet.Name).ToList();
        if (tables.Count > 1)
        {
            throw new UnreadableException(_file.Path, $"the {fileRole} could be on any of the sheets {Phrase.Names(tables)}.", Choices(fileRole, tables));
        }

        return tables[0];
    }
}
