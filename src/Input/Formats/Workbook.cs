using System.IO.Compression;
using System.Text;
using Empalign.Analysis.Studies;
using Empalign.Input.Cells;
using Empalign.Input.Flags;
using ExcelDataReader;

namespace Empalign.Input.Formats;

/// <summary>Opens Excel files and chooses their sheet.</summary>
internal static class Workbook
{
    private const int TrialRows = 60;

    /// <summary>By content, since a file's extension is often wrong: xlsx is a zip archive and xls a compound file.</summary>
    public static bool IsWorkbook(FileBytes file) => file.Start is [(byte)'P', (byte)'K', 3, 4, ..] or [0xd0, 0xcf, 0x11, 0xe0, ..];

    public static SheetRows OpenSheet(FileBytes file, string sheet) => Guarded(file.Path, () =>
    {
        var reader = Open(file);
        while (reader.Name != sheet && reader.NextResult())
        {
        }

        return new SheetRows(file.Path, reader);
    });

    /// <summary>The sheet that --sheet names, or that is named after the file's role, or that alone holds a table.</summary>
    public static string ChooseSheet(FileBytes file, string fileRole, ReadingRules rules) => Guarded(file.Path, () =>
    {
        RefuseIfTooLarge(file);
        using var reader = Open(file);
        var names = new List<string>();
        do
        {
            names.Add(reader.Name ?? throw new InvalidDataException("It has no sheet."));
        }
        while (reader.NextResult());

        if (rules.OwnSheet(fileRole) is { } own)
        {
            return Named(own) ?? throw new UnreadableException(file.Path, $"it has no sheet {Phrase.Quote(own)}, only {Phrase.Names(names)}. Name one with --sheet.");
        }

        var named = fileRole is FileRole.Targets or FileRole.Perceivers ? Named(rules.SharedSheet) ?? Named(fileRole) : Named(fileRole) ?? Named(rules.SharedSheet);
        return named ?? (names.Count == 1 ? names[0] : OnlyTable(file.Path, reader, fileRole));

        string? Named(string? wanted) => names.Find(name => name.Trim().Equals(wanted?.Trim(), StringComparison.OrdinalIgnoreCase));
    });

    /// <summary>The library reports a damaged workbook through exceptions of any type.</summary>
    public static T Guarded<T>(string path, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception error) when (error is not UnreadableException)
        {
            throw new UnreadableException(path, $"it is damaged, protected by a password, or not an Excel workbook ({error.Message.TrimEnd('.')}). Save it again as xlsx or CSV.");
        }
    }

    private static IExcelDataReader Open(FileBytes file)
    {
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        var stream = file.Open();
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

    /// <summary>The declared sizes can be trusted, because no entry is ever unpacked beyond its own.</summary>
    private static void RefuseIfTooLarge(FileBytes file)
    {
        using var stream = file.Open();
        using var archive = file.Start[0] == 'P' ? new ZipArchive(stream) : null;
        if ((archive?.Entries.Sum(entry => (double)entry.Length) ?? stream.Length) > InputLimits.WorkbookBytes)
        {
            throw new UnreadableException(file.Path, $"the workbook unpacks to more than the limit of {InputLimits.WorkbookBytes >> 20} MB. Save the sheet as CSV.");
        }
    }

    private static string OnlyTable(string path, IExcelDataReader reader, string fileRole)
    {
        var sheets = new List<(string Name, int Likeness)>();
        reader.Reset();
        do
        {
            sheets.Add((reader.Name, reader.VisibleState is null or "visible" ? Likeness(new SheetRows(path, reader), fileRole) : -1));
        }
        while (reader.NextResult());

        var best = sheets.Max(sheet => sheet.Likeness);
        var tables = sheets.Where(sheet => sheet.Likeness == best).Select(sheet => sheet.Name).ToList();
        return tables.Count == 1 ? tables[0]
            : throw new UnreadableException(path, $"the {fileRole} could be on any of the sheets {Phrase.Names(tables)}. Choose one, as in {Phrase.Flag("--sheet", tables[0])}, or one for each file: --sheet targets=NAME,perceivers=NAME.");
    }

    /// <summary>0 for an empty sheet, 1 for notes, 2 for a table.</summary>
    private static int Likeness(SheetRows rows, string fileRole)
    {
        int filledRows = 0, tableCells = 0;
        while (filledRows < TrialRows && rows.Read())
        {
            var texts = rows.Texts().Where(text => text.Length > 0).ToList();
            filledRows += Math.Min(1, texts.Count);
            tableCells += fileRole != FileRole.Stimuli ? texts.Count(TimeSyntax.IsNumberOrTime) : texts.Count > 1 ? texts.Count : 0;
        }

        return tableCells >= 3 ? 2 : Math.Min(1, filledRows);
    }
}
