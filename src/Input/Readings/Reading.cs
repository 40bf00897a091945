using Empalign.Input.Cells;
using Empalign.Input.Flags;
using Empalign.Input.Headers;
using static Empalign.Input.Headers.ColumnRoles;

namespace Empalign.Input.Readings;

/// <summary>Where a table keeps one of the names of its curves.</summary>
/// <param name="Origin">A column, the headers, or something that gives the whole table one name.</param>
/// <param name="Name">That one name.</param>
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

    public NameSource? Perceiver { get; init; }

    public NameSource? Stimulus { get; init; }

    public NameSource? Session { get; init; }

    public NameSource? Partner { get; init; }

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

    /// <summary>Takes one of <see cref="CurveLabel.Roles"/>.</summary>
    public NameSource? this[ColumnRole role] => role switch
    {
        ColumnRole.Perceiver => Perceiver,
        ColumnRole.Stimulus => Stimulus,
        ColumnRole.Session => Session,
        _ => Partner,
    };

    /// <summary>Of a name or the time. <see cref="None"/> if it is in no column.</summary>
    public int ColumnOf(ColumnRole role) => (role == ColumnRole.Time ? (UsesRate ? None : Time.Column) : this[role]?.Column) ?? None;

    /// <summary>Whether a column could be given the role without taking it from one that surely has it.</summary>
    public bool IsFree(ColumnRole role) => ColumnOf(role) == None || (role != ColumnRole.Time && this[role]!.IsGuessed);

    public Reading With(ColumnRole role, NameSource? source) => role switch
    {
        ColumnRole.Perceiver => this with { Perceiver = source },
        ColumnRole.Stimulus => this with { Stimulus = source },
        ColumnRole.Session => this with { Session = source },
        _ => this with { Partner = source },
    };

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
