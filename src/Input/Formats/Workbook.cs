using System.Buffers.Binary;
using System.IO.Compression;
using System.Text;
using Empalign.Analysis.Studies;
using Empalign.Input.Cells;
using Empalign.Input.Flags;
using ExcelDataReader;

namespace Empalign.Input.Formats;

/// <summary>An Excel file: chooses its sheets and opens them.</summary>
internal sealed class Workbook
{
    /// <summary>In --sheet, all that hold tables. No sheet can have this name.</summary>
    public const string EverySheet = "*";

    private const int TrialRows = 60;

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

    public static string Place(string path, string sheet) => $"{path}, sheet {Phrase.Quote(sheet)}";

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

    /// <summary>Reads several sheets in one pass, since the library parses every sheet on its way to one.</summary>
    public IEnumerable<(string Name, Func<RowReader> Open)> Store(List<string> sheets)
    {
        using var reader = Guarded(_file.Path, Open);
        do
        {
            if (sheets.Contains(reader.Name))
            {
                var rows = new StoredRows(new SheetRows(_file.Path, reader) { HiddenErrors = _xlsErrors }, InputLimits.StoredSheetBytes);
                var tooLarge = $"it is larger than the limit of {InputLimits.StoredSheetBytes >> 20} MB for a sheet that is read with others. Save it as CSV.";
                yield return rows.IsCut ? throw new UnreadableException(Place(_file.Path, reader.Name), tooLarge) : (reader.Name, rows.Open);
            }
        }
        while (Guarded(_file.Path, reader.NextResult));
    }

    /// <summary>The sheet that --sheet or the file's role names, or else those that hold tables. And the others that are not empty.</summary>
    public (List<string> Chosen, List<(string Name, bool IsAlike)> Others) ChooseSheets(string fileRole, ReadingRules rules) => Guarded(_file.Path, () =>
    {
        using var reader = Open();
        var sheets = new List<Sheet>();
        do
        {
            sheets.Add(Survey(reader, fileRole));
        }
        while (reader.NextResult());

        var chosen = Named(sheets.ConvertAll(sheet => sheet.Name), fileRole, rules) is { } name ? [name] : Tables(sheets, fileRole, rules);
        var start = sheets.Where(sheet => chosen.Contains(sheet.Name)).SelectMany(sheet => sheet.Start).ToHashSet();
        var others = sheets.Where(sheet => sheet.Likeness != 0 && !chosen.Contains(sheet.Name));
        return (chosen, others.Select(sheet => (sheet.Name, sheet.StartsAs(start))).ToList());
    });

    /// <summary>Each is for one kind of file, since one workbook may hold the targets and the perceivers.</summary>
    private static List<Remedy> Choices(string fileRole, List<string> sheets) =>
        sheets.ConvertAll(sheet => Remedy.Use(FlagName.Sheet, $"{fileRole}={sheet}", $"For {Phrase.Quote(sheet)} alone"));

    /// <summary>The ways to read all the sheets: with their names in each role that they could have, or with no use for their names.</summary>
    private static IEnumerable<Remedy> Together(string fileRole, List<string> sheets)
    {
        ColumnRole[] roles = fileRole == FileRole.Targets ? [ColumnRole.Stimulus] : [ColumnRole.Stimulus, ColumnRole.Perceiver, ColumnRole.Session];
        foreach (var role in roles.OrderBy(role => !sheets.Exists(sheet => HeaderWords.RoleOfName(sheet) == role)))
        {
            var (entry, condition) = ($"{ColumnChoice.Word(role)}={ColumnChoice.Word(Origin.Sheet)}", $"If each sheet is a {ColumnChoice.Word(role)}");
            yield return Remedy.Use(FlagName.Columns, entry, condition);
            if (role == ColumnRole.Stimulus)
            {
                yield return Remedy.Use(FlagName.Columns, $"{fileRole}.{entry}", condition);
            }
        }

        yield return Remedy.Use(FlagName.Sheet, $"{fileRole}={EverySheet}", "If the sheets are parts of one table");
    }

    private string? Named(List<string> names, string fileRole, ReadingRules rules)
    {
        if (rules.Sheet.Own(fileRole) is { } own)
        {
            var cause = $"it has no sheet {Phrase.Quote(own)}, only {Phrase.Names(names)}.";
            return own == EverySheet ? null : Find(own) ?? throw new UnreadableException(_file.Path, cause, Choices(fileRole, names));
        }

        return FileRole.HoldsRatings(fileRole) ? Find(rules.Sheet.Shared) ?? Find(fileRole) : Find(fileRole) ?? Find(rules.Sheet.Shared);

        string? Find(string? wanted) => wanted is null ? null : names.Find(name => IsSameSheet(name, wanted));
    }

    private Sheet Survey(IExcelDataReader reader, string fileRole)
    {
        var name = reader.Name ?? throw new InvalidDataException("It has no sheet.");

        // A sheet that passes the limit is refused only if it is chosen.
        var (isHidden, isTooLarge) = (reader.VisibleState is not (null or "visible"), (long)reader.RowCount * reader.FieldCount > InputLimits.SheetCells);
        if (isHidden || isTooLarge)
        {
            return new(name, isHidden ? -1 : 2, []);
        }

        var (rows, start) = (new SheetRows(_file.Path, reader), new List<string>());
        int filledRows = 0, tableCells = 0;
        while (filledRows < TrialRows && rows.Read())
        {
            var texts = rows.Texts().Where(text => text.Length > 0).ToList();
            filledRows += Math.Min(1, texts.Count);
            start = start.Count > 0 ? start : texts;

            // The stimuli's table holds only words.
            var wordCells = texts.Count > 1 ? texts.Count : 0;
            tableCells += fileRole == FileRole.Stimuli ? wordCells : texts.Count(TimeSyntax.IsNumberOrTime);
        }

        return new(name, tableCells >= 3 ? 2 : Math.Min(1, filledRows), start);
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

    private List<string> Tables(List<Sheet> sheets, string fileRole, ReadingRules rules)
    {
        var best = sheets.Max(sheet => sheet.Likeness);
        var tables = sheets.Where(sheet => sheet.Likeness == best).Select(sheet => sheet.Name).ToList();
        if (tables.Count == 1)
        {
            return tables;
        }

        var holdsRatings = FileRole.HoldsRatings(fileRole);
        if (holdsRatings && ((rules.Sheet.Own(fileRole) ?? rules.Sheet.Shared) == EverySheet || rules.TakesNamesFrom(Origin.Sheet, fileRole)))
        {
            var ofOtherRoles = FileRole.All.Except([fileRole]).Select(role => rules.Sheet.Own(role) ?? role).ToList();
            return tables.FindAll(name => !ofOtherRoles.Exists(other => IsSameSheet(name, other)));
        }

        var cause = $"the {fileRole} could be on any of the sheets {Phrase.Names(tables)}.";
        Remedy[] remedies = [.. holdsRatings ? Together(fileRole, tables) : [], .. Choices(fileRole, tables)];
        throw new UnreadableException(new Finding(_file.Path, cause, remedies) { Topic = $"sheets of the {fileRole}" });
    }

    /// <summary>Its likeness is 2 for a table, 1 for notes, 0 if it is empty and -1 if it is hidden. It starts with the cells of its first row.</summary>
    private sealed record Sheet(string Name, int Likeness, List<string> Start)
    {
        public bool StartsAs(HashSet<string> other) => Likeness == 2 && 2 * Start.Count(other.Contains) > Math.Min(other.Count, Start.Count);
    }
}

/// <summary>
/// The library that reads workbooks does not know the namespaces of "Strict Open XML", and takes an error cell for an empty one.
/// It is given a copy with the usual namespaces, in which errors are text.
/// </summary>
internal static class WorkbookCopy
{
    private const string StrictRoot = "http://purl.oclc.org/ooxml/";

    private static readonly (string Old, string New)[] Changes =
    [
        (StrictRoot + "spreadsheetml/main", "http://schemas.openxmlformats.org/spreadsheetml/2006/main"),
        (StrictRoot + "officeDocument/relationships", "http://schemas.openxmlformats.org/officeDocument/2006/relationships"),
        (" t=\"e\"", " t=\"str\""),
        (" t='e'", " t='str'"),
    ];

    /// <summary>Null if the workbook can be read as it is. Takes one whose unpacked size has been checked.</summary>
    public static byte[]? Of(ZipArchive archive)
    {
        var parts = archive.Entries.Where(entry => Path.GetExtension(entry.Name) is ".xml" or ".rels").ToList();
        if (!parts.SelectMany(PiecesOf).Any(piece => Changes.Any(change => piece.Contains(change.Old, StringComparison.Ordinal))))
        {
            return null;
        }

        using var copy = new MemoryStream();
        using (var converted = new ZipArchive(copy, ZipArchiveMode.Create, leaveOpen: true))
        {
            foreach (var part in parts)
            {
                using var writer = new StreamWriter(converted.CreateEntry(part.FullName, CompressionLevel.Fastest).Open());
                foreach (var piece in PiecesOf(part))
                {
                    writer.Write(Changes.Aggregate(new StringBuilder(piece), (text, change) => text.Replace(change.Old, change.New)));
                }
            }
        }

        return copy.ToArray();
    }

    /// <summary>The text, cut between tags wherever it has any.</summary>
    private static IEnumerable<string> PiecesOf(ZipArchiveEntry part)
    {
        using var reader = new StreamReader(part.Open());
        var buffer = new char[32 << 10];
        var kept = 0;
        while (kept + reader.ReadBlock(buffer, kept, buffer.Length - kept) is > 0 and var length)
        {
            var cut = Array.LastIndexOf(buffer, '>', length - 1) is >= 0 and var last ? last + 1 : length;
            yield return new string(buffer, 0, cut);
            kept = length - cut;
            Array.Copy(buffer, cut, buffer, 0, kept);
        }
    }
}

/// <summary>
/// The library takes an error cell of an xls file for an empty one, so its records are looked for among the file's bytes.
/// They do not say which sheet they are on. An empty cell in the same place on another sheet is therefore taken for an error too.
/// </summary>
internal static class XlsErrors
{
    /// <summary>Of the longer record, up to the end of its value.</summary>
    private const int RecordBytes = 18;

    private const int MostCells = 1_000_000;

    /// <summary>Both count from 0.</summary>
    public static HashSet<(long Row, int Column)> Find(Stream stream)
    {
        var cells = new HashSet<(long, int)>();
        var buffer = new byte[64 << 10];
        for (var start = 0L; start < stream.Length; start += buffer.Length - RecordBytes)
        {
            stream.Position = start;
            var bytes = buffer.AsSpan(0, stream.ReadAtLeast(buffer, buffer.Length, throwOnEndOfStream: false));
            for (; bytes.Length >= RecordBytes && cells.Count < MostCells; bytes = bytes[1..])
            {
                if (IsError(bytes))
                {
                    cells.Add((BinaryPrimitives.ReadUInt16LittleEndian(bytes[4..]), bytes[6]));
                }
            }
        }

        return cells;
    }

    /// <summary>A BoolErr or a Formula record of [MS-XLS]. Its type, length, row, column and format take two bytes each, and then comes its value.</summary>
    private static bool IsError(ReadOnlySpan<byte> record) =>
        record is [0x05, 0x02, 8, 0, _, _, _, 0, _, _, _, 1, ..] or [0x06, 0x00, _, _, _, _, _, 0, _, _, 2, _, _, _, _, _, 0xff, 0xff, ..];
}
