using Empalign.Analysis.Studies;
using Empalign.Input.Cells;
using Empalign.Input.Flags;
using Empalign.Input.Formats;

namespace Empalign.Input.Headers;

/// <summary>A column as messages and flags call it. It holds on to no rows. It counts from 0, and is unique if no other has its header.</summary>
internal sealed record ColumnName(string FileRole, int Index, string Label, bool IsUnique)
{
    /// <summary>What --columns calls it: its header, or else its position.</summary>
    public string Reference => IsUnique && !Label.All(char.IsAsciiDigit) && !Label.Contains('=') && Phrase.IsPortable(Label) ? Label : $"{Index + 1}";

    public override string ToString() => Phrase.Column(Index, Label);

    /// <summary>The remedy that gives it a role.</summary>
    public Remedy As(ColumnRole role, string? description = null)
    {
        // Without the kind of file, a position would also claim a column of the other side's wide table.
        var needsFileRole = Reference != Label && role is ColumnRole.Stimulus or ColumnRole.Time or ColumnRole.Ignore;
        var word = ColumnChoice.Word(role);
        return Remedy.Use(FlagName.Columns, $"{(needsFileRole ? $"{FileRole}." : "")}{word}={Reference}", description ?? $"If {this} is the {word}");
    }
}

/// <summary>A table's column names, and what the first rows below them hold.</summary>
internal sealed class Header
{
    private const int FewestCountedRows = 5;
    private const int RisingRows = 12;
    private const int LongestName = 160;

    private readonly MissingCodes _missing;
    private Dictionary<string, int>? _countByLabel;

    /// <summary>The row is null if there is no header. The body is the head rows from the first row of data on.</summary>
    public Header(Table table, HeadRow? row, IReadOnlyList<HeadRow> body, MissingCodes missing)
    {
        (Table, Row, Body, _missing) = (table, row, body, missing);
        Labels = table.StartsWithHeader && row is not null ? row.Cells : LabelsOf(row, body);
        Meanings = [.. Labels.Select(HeaderWords.Meaning)];
        IsCarma2014 = Labels.Contains("Number of Steps");
        Preamble = new Preamble([.. table.Head.TakeWhile(above => above.Number < (row?.Number ?? FirstDataRow))]);
    }

    public Table Table { get; }

    public HeadRow? Row { get; }

    public IReadOnlyList<HeadRow> Body { get; }

    public Preamble Preamble { get; }

    /// <summary>One for each column; empty where it has none.</summary>
    public string[] Labels { get; }

    public HeaderMeaning?[] Meanings { get; }

    /// <summary>A row of units between the header and the data.</summary>
    public HeadRow? Units { get; init; }

    /// <summary>That export repeats its settings on every row, starting with the path of the media file.</summary>
    public bool IsCarma2014 { get; }

    /// <summary>The name of the media file that a rating program says was rated.</summary>
    public string? MediaName => (IsCarma2014 && Body.Count > 0 ? Body[0][0] : Preamble.MediaFile) is { Length: > 0 } file ? LooseName.Stem(file) : null;

    /// <summary>The kind of file, if the program or the standard that shaped it can be told.</summary>
    public string? Tool => this switch
    {
        { IsCarma2014: true } => "CARMA 2014 export",
        { Table.Recording: not null } => "BIDS continuous recording",
        { Preamble.IsContinuum: true } => "Continuum export",
        { Preamble.MediaFile: null } => null,
        { Labels: [_, _, _, { Length: > 0 }, ..] } => "DARMA export",
        _ => "CARMA export",
    };

    /// <summary>The samples a second that the file or its sidecar declares, if one does.</summary>
    public double? OwnRateHz => Table.Recording?.RateHz ?? Preamble.RateHz;

    public bool IsTargets => Table.Role == FileRole.Targets;

    public IEnumerable<int> Columns => Enumerable.Range(0, Labels.Length);

    public string Place => Row is null ? Table.Name : Table.Place(Row.Number);

    public long FirstDataRow => Body.Count > 0 ? Body[0].Number : long.MaxValue;

    public string Describe(int column) => Phrase.Column(column, Labels[column]);

    public bool HasOwnLabel(int column) => (_countByLabel ??= Labels.CountBy(label => label).ToDictionary())[Labels[column]] == 1;

    public ColumnName Name(int column) => new(Table.Role, column, Labels[column], HasOwnLabel(column));

    public IEnumerable<string> Values(int column) => Body.Select(row => row[column]).Where(cell => !_missing.Contains(cell));

    /// <summary>The column's first values as numbers, with NaN for text.</summary>
    public List<double> FirstNumbers(int column) => [.. Values(column).Take(RisingRows).Select(NumberOrClock)];

    public bool IsBlank(int column) => Body.All(row => row[column].Length == 0);

    /// <summary>One number is enough, so that a damaged column of ratings is reported and not passed over as text.</summary>
    public bool HasNumbers(int column) => Values(column).Any(TimeSyntax.IsNumberOrTime);

    public bool HasWholeNumbers(int column) => Values(column).All(cell => cell.All(char.IsAsciiDigit));

    public bool Varies(int column) => Values(column).Distinct().Skip(1).Any();

    public bool IsText(int column) => !HasNumbers(column) && Values(column).Any();

    /// <summary>Whether the column only numbers the rows, from 0 or 1.</summary>
    public bool CountsRows(int column) => Body.Count >= FewestCountedRows && CountsRows(Body, column);

    /// <summary>Whether the header is that of a row or sample number, or is the empty corner above R's row names.</summary>
    public bool IsCounter(int column)
    {
        var isCorner = column == 0 && Labels[0].Length == 0;
        return Row is not null && (isCorner || HeaderWords.IsCounter(Labels[column])) && HasNumbers(column);
    }

    /// <summary>Whether the numbers rise from each row to the next, as times do and ratings hardly ever.</summary>
    public bool Rises(int column) => StepsOf(FirstNumbers(column)) is { Count: > 0 } steps && steps.TrueForAll(step => step > 0);

    /// <summary>Those of the head rows, without the cells that are missing or text.</summary>
    public List<double> Numbers(int column) => [.. Values(column).Select(NumberOrClock).Where(double.IsFinite)];

    /// <summary>Whether the numbers mostly go up, as times do even where they stand still or start again.</summary>
    public bool Advances(int column) => StepsOf(Numbers(column)) is var steps && steps.Count(step => step > 0) > 4 * steps.Count(step => step < 0);

    /// <summary>The first number and the step, if the numbers fill most of an even grid, in whatever order. Otherwise null.</summary>
    public (double Start, double Step)? Grid(int column)
    {
        var values = Numbers(column).Distinct().Order().ToList();
        var step = StepsOf(values).DefaultIfEmpty().Min();
        return values.Count >= FewestCountedRows && (values[^1] - values[0]) / step < 1.25 * values.Count ? (values[0], step) : null;
    }

    /// <summary>Whether it is text, or whole numbers that each fill one block of rows or are about equally common, as names are and ratings are not.</summary>
    public bool CouldHoldNames(int column)
    {
        var cells = Values(column).ToList();
        var counts = cells.CountBy(cell => cell).Select(level => level.Value).ToList();
        var comeInBlocks = cells.Zip(cells.Skip(1)).Count(pair => pair.First != pair.Second) < counts.Count;
        var recur = cells.Count > 0 && 2 * counts.Count <= cells.Count + 1 && (comeInBlocks || counts.Max() <= 2.5 * counts.Min());
        var areWords = IsText(column) && cells.TrueForAll(cell => cell.Length <= LongestName);
        return areWords || (HasWholeNumbers(column) && recur && !IsCounter(column));
    }

    /// <summary>Whether the numbers fall anywhere in the head rows.</summary>
    public bool Falls(int column) => StepsOf(Numbers(column)).Exists(step => step < 0);

    private static List<double> StepsOf(List<double> values) => [.. values.Zip(values.Skip(1), (before, after) => after - before)];

    private static double NumberOrClock(string cell)
    {
        if (Numeral.TryParse(cell, out var numeral))
        {
            return numeral.Value;
        }

        return TimeSyntax.TryParseClock(cell, out var seconds) ? seconds : double.NaN;
    }

    private static string[] LabelsOf(HeadRow? row, IReadOnlyList<HeadRow> body)
    {
        if (row is null)
        {
            return [.. body[0].Cells.Select(_ => "")];
        }

        return LacksRowNameLabel(row, body) ? ["", .. row.Cells] : row.Cells;
    }

    private static bool CountsRows(IReadOnlyList<HeadRow> body, int column) =>
        body[0][column] is "0" or "1" && body.Index().All(row => row.Item[column] == $"{body[0][column][0] - '0' + row.Index}");

    /// <summary>R's write.table gives its row names no header cell, which moves every other header one to the left.</summary>
    private static bool LacksRowNameLabel(HeadRow row, IReadOnlyList<HeadRow> body)
    {
        var hasOneMoreCell = body.Count > 1 && body.All(line => line.Cells.Length == row.Cells.Length + 1) && body.Any(line => line.Cells[^1].Length > 0);
        if (!hasOneMoreCell || body.DistinctBy(line => line[0]).Count() < body.Count)
        {
            return false;
        }

        return body.All(line => line.StartsWithQuote) || (body[0][0] == "1" && CountsRows(body, 0));
    }
}

/// <summary>The settings that a rating program writes above its table, each as "Key,value" or "Key: value".</summary>
internal sealed class Preamble(IReadOnlyList<HeadRow> rows)
{
    private const string ContinuumMediaKey = "mediareference";

    private static readonly HashSet<string> RateKeys =
    [
        "samplespersecond", "samplespersec", "samplerate", "sampleratehz", "samplingrate", "samplingratehz", "samplingfrequency", "samplingfrequencyhz",
    ];

    /// <summary>Null unless CARMA, DARMA or Continuum wrote the file.</summary>
    public string? MediaFile => ValueOf("multimediafile") ?? ValueOf(ContinuumMediaKey);

    public bool IsContinuum => ValueOf(ContinuumMediaKey) is not null;

    /// <summary>The samples a second that the file declares, if it does.</summary>
    public double? RateHz => rows.Select(RateOf).FirstOrDefault(rate => rate is not null);

    /// <summary>The "Key: value" lines at the top of a table. One alone may be a question that heads a column, unless it gives the rate.</summary>
    public static int LeadingLines(IEnumerable<HeadRow> head)
    {
        var lines = head.TakeWhile(IsSettingLine).ToList();
        return lines.Count > 1 || lines.Exists(line => RateOf(line) is not null) ? lines.Count : 0;
    }

    /// <summary>The value may hold the separator, as in "Labels: low, high". A header such as "Q1: valence,time" has a role among its later cells.</summary>
    private static bool IsSettingLine(HeadRow row)
    {
        var isKeyAndValue = row[0] is [var first, ..] && char.IsLetter(first) && (row[0].Contains(": ", StringComparison.Ordinal) || row[0].EndsWith(':'));
        var later = row.Cells[1..];
        return isKeyAndValue && later.Length < 3 && !later.Any(cell => HeaderWords.Meaning(cell) is not null || cell.Contains(':'));
    }

    private static Setting? SettingOf(HeadRow row)
    {
        var sides = row[0].Split([':', '='], 2, StringSplitOptions.TrimEntries);
        if (sides is [var key, { Length: > 0 } value])
        {
            // A decimal comma splits the value in two cells.
            return new(HeaderWords.Key(key), row[1].Length > 0 ? $"{value},{row[1]}" : value);
        }

        return row[1].Length > 0 ? new(HeaderWords.Key(row[0]), row[1]) : null;
    }

    private static double? RateOf(HeadRow row)
    {
        if (SettingOf(row) is not var (key, value) || !RateKeys.Contains(key))
        {
            return null;
        }

        var number = value.EndsWith("hz", StringComparison.OrdinalIgnoreCase) ? value[..^2].TrimEnd() : value;
        return Numeral.TryParse(number, out var rate) && ReadingRules.IsUsable(rate.Value) ? rate.Value : null;
    }

    private string? ValueOf(string key) => rows.Select(SettingOf).FirstOrDefault(setting => setting?.Key == key)?.Value;

    private sealed record Setting(string Key, string Value);
}
