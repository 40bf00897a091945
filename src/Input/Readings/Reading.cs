using Empalign.Analysis.Studies;
using Empalign.Input.Cells;
using Empalign.Input.Flags;
using Empalign.Input.Headers;
using static Empalign.Input.Headers.ColumnRoles;

namespace Empalign.Input.Readings;

/// <summary>Where a table keeps one of the names of its curves. It has a name if that serves the whole table.</summary>
internal sealed record NameSource(Origin Origin, string? Name = null)
{
    public int Column { get; private init; } = None;

    /// <summary>Whether the name is only the part of the column's cell that --names gives it.</summary>
    public bool IsPartOfCell { get; init; }

    /// <summary>Whether the column was taken only for want of any other, with no flag or header to say so.</summary>
    public bool IsGuessed { get; init; }

    /// <summary>For the headers: the name that each column of ratings has.</summary>
    public IReadOnlyDictionary<int, string>? NameByColumn { get; init; }

    /// <summary>Null for <see cref="None"/>.</summary>
    public static NameSource? InColumn(int column) => column == None ? null : new(Origin.Column) { Column = column };
}

/// <summary>Where a table keeps its times: in a column, in the headers, or nowhere, at a rate.</summary>
internal sealed record TimeSource(Origin Origin)
{
    /// <summary>Of the times. At a rate, that of the rows' numbers, whose gaps would show that rows are absent.</summary>
    public int Column { get; init; } = None;

    /// <summary>Whether time runs along the rows, so that each row is a whole curve.</summary>
    public bool RunsAcross { get; init; }

    /// <summary>In the headers: how many letters stand before each time.</summary>
    public int PrefixLength { get; init; }

    /// <summary>The file's own rate, or else --rate. Beside a column of times, only if that counts frames or samples.</summary>
    public double? RateHz { get; init; }

    /// <summary>The unit that the header or the rate gives the times.</summary>
    public double? SecondsPerUnit { get; init; }
}

/// <summary>
/// One way to read a table: where each role comes from. Long, wide, a row a curve, CARMA and BIDS are all values of this type.
/// A role without a source has none yet, or needs none.
/// </summary>
internal sealed record Reading(Header Header)
{
    private const int FewestTimes = 8;

    public NameSource? Perceiver => this[ColumnRole.Perceiver];

    public NameSource? Stimulus => this[ColumnRole.Stimulus];

    public NameSource? Session => this[ColumnRole.Session];

    public NameSource? Partner => this[ColumnRole.Partner];

    public TimeSource Time { get; init; } = new(Origin.Rate);

    /// <summary>The columns of the ratings.</summary>
    public IReadOnlyList<int> Ratings { get; init; } = [];

    /// <summary>The columns that --columns leaves out.</summary>
    public IReadOnlyList<int> Ignored { get; init; } = [];

    /// <summary>Takes a cell and its place, and gives the names in it. It is there if any name is part of a cell.</summary>
    public Func<string, string, CurveLabel>? Split { get; init; }

    /// <summary>For a target that is named after its file: other names by which perceivers may know it.</summary>
    public IReadOnlyList<string>? Aliases { get; init; }

    /// <summary>Where a lone header names the stimulus: the name that the file or its folder would give it.</summary>
    public string? PathStimulus { get; init; }

    public bool UsesRate => Time.Origin == Origin.Rate;

    public bool IsWide => CurveLabel.Roles.Any(role => this[role]?.NameByColumn is not null);

    public bool HasNameColumn => ColumnOf(ColumnRole.Perceiver) != None || ColumnOf(ColumnRole.Stimulus) != None;

    /// <summary>Whether only its cells say which curve a row belongs to.</summary>
    public bool RowsNameCurves => CurveLabel.Roles.Any(role => ColumnOf(role) != None);

    /// <summary>The columns that hold something and have no role.</summary>
    public IEnumerable<int> SpareColumns => Header.Columns
        .Except([.. CurveLabel.Roles.Select(ColumnOf), ColumnOf(ColumnRole.Time), .. Ratings, .. Ignored])
        .Where(column => Header.Labels[column].Length > 0 || !Header.IsBlank(column));

    public IEnumerable<int> UnusedColumns => SpareColumns.Concat(Ignored);

    /// <summary>Those that could hold times, and are not headed as a count of the rows. A wide table may have taken one for a curve.</summary>
    public IEnumerable<int> TimeLikeColumns => SpareColumns.Concat(IsWide && UsesRate ? Ratings : [])
        .Where(column => !Header.IsCounter(column) && (Header.Advances(column) || Header.Grid(column) is (0, _)))
        .Where(column => 3 * Header.Values(column).Distinct().Count() > Header.Body.Count || Header.Values(column).Distinct().Count() >= FewestTimes);

    /// <summary>Those that could name the curves. A wide table may have taken one of them for a curve.</summary>
    public IEnumerable<int> NameLikeColumns => SpareColumns.Concat(IsWide ? Ratings : [])
        .Where(column => !HeaderWords.IsTrait(Header.Labels[column]))
        .Where(column => Header.CouldHoldNames(column) || (Time.RunsAcross && Header.HasWholeNumbers(column)));

    /// <summary>One for each of <see cref="CurveLabel.Roles"/>.</summary>
    private NameSource?[] Names { get; init; } = new NameSource?[CurveLabel.Roles.Length];

    public NameSource? this[ColumnRole role] => Names[Array.IndexOf(CurveLabel.Roles, role)];

    /// <summary>Of a name or the time. <see cref="None"/> if it is in no column.</summary>
    public int ColumnOf(ColumnRole role) => (role == ColumnRole.Time ? (UsesRate ? None : Time.Column) : this[role]?.Column) ?? None;

    /// <summary>Whether a column could be given the role without taking it from one that surely has it.</summary>
    public bool IsFree(ColumnRole role) => ColumnOf(role) == None || (role != ColumnRole.Time && this[role]!.IsGuessed);

    public Reading With(ColumnRole role, NameSource? source) =>
        this with { Names = Array.ConvertAll(CurveLabel.Roles, each => each == role ? source : this[each]) };

    /// <summary>With those of the label's names for which it has no source yet.</summary>
    public Reading Filled(CurveLabel? label, Origin origin) => CurveLabel.Roles
        .Where(role => this[role] is null && label?[role] is not null)
        .Aggregate(this, (reading, role) => reading.With(role, new(origin, label![role])));

    /// <summary>The names that a column of ratings has whatever the row.</summary>
    public CurveLabel LabelOf(int rating)
    {
        return new(NameOf(Perceiver), NameOf(Stimulus), NameOf(Session), NameOf(Partner));

        string? NameOf(NameSource? source) => source?.Name ?? source?.NameByColumn?[rating];
    }
}

/// <summary>A <see cref="Reading"/> in the user's words. Its sources also list the columns that were not used.</summary>
internal sealed record TableSummary(string Role, string Path, string Format, string Shape, IReadOnlyList<string> Sources)
{
    public static TableSummary Of(Reading reading)
    {
        var (header, table) = (reading.Header, reading.Header.Table);
        var (first, last) = (header.Describe(reading.Ratings[0]), header.Describe(reading.Ratings[^1]));
        List<string> sources =
        [
            .. CurveLabel.Roles.Where(role => reading[role] is not null).Select(role => $"{ColumnChoice.Word(role)}: {Describe(reading, role)}"),
            $"time: {TimeSource(reading)}{TimeUnit(reading.Time)}",
            $"rating: {(reading.Ratings.Count == 1 ? first : $"{reading.Ratings.Count} columns, from {first} to {last}")}",
        ];
        if (reading.UnusedColumns.Order().ToList() is { Count: > 0 } spare)
        {
            sources.Add($"not used: {Phrase.List(spare.Select(header.Describe), most: 100)}");
        }

        return new(table.Role, table.Name, table.Format, ShapeOf(reading), sources);
    }

    private static string ShapeOf(Reading reading) => reading switch
    {
        { Header.Table.Series: not null } => "one row a trial, with its series in a list",
        { Time.RunsAcross: true } => "one row a curve",
        { IsWide: true } => "wide, one column a curve",
        { Header.Tool: { } tool } => tool,
        { HasNameColumn: true } => "long, one row a sample",
        { Header.Table.IsOneOfSeveral: true } => "one sheet a curve",
        _ => "one file a curve",
    };

    private static string Describe(Reading reading, ColumnRole role) => reading[role] switch
    {
        { Origin: Origin.Column } source => reading.Header.Describe(source.Column),
        { Origin: Origin.Headers } => "the headers",
        { Origin: Origin.Sheet } => "the sheet's name",
        { Origin: Origin.File } => "the file's name",
        { Origin: Origin.Folder } => "the folder's name",
        { Origin: Origin.Preamble } => "the media file that it names",
        var source => Phrase.Quote(source!.Name!),
    };

    private static string TimeSource(Reading reading)
    {
        if (!reading.UsesRate)
        {
            return reading.Time.RunsAcross ? "the headers" : reading.Header.Describe(reading.Time.Column);
        }

        var rate = Phrase.Number(reading.Time.RateHz!.Value);
        if (reading.Header.Table.Recording is { } recording)
        {
            return $"from {Phrase.Number(recording.StartSeconds)} s at the sidecar's rate of {rate} a second";
        }

        return reading.Header.OwnRateHz is null ? $"from 0 s at --rate {rate}" : $"from 0 s at the file's own rate of {rate} a second";
    }

    private static string TimeUnit(TimeSource time) => time.SecondsPerUnit switch
    {
        null => "",
        _ when time.RateHz is not null => " divided by --rate",
        1 => " in seconds",
        60 => " in minutes",
        _ => " in milliseconds",
    };
}
