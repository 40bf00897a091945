using Empalign.Input.Flags;

namespace Empalign.Input.Layouts;

/// <summary>A column of ratings, with the names that its header or its file gives its curve.</summary>
internal sealed record RatingColumn(int Index, CurveLabel Label);

/// <summary>Where a table keeps its names, times and ratings. A column that it lacks is <see cref="ColumnRoles.None"/>.</summary>
internal sealed record Layout(Header Header)
{
    public const string WideShape = "wide, one column a curve";

    /// <summary>The layout in the user's words.</summary>
    public string Shape { get; init; } = "";

    public int PerceiverColumn { get; init; } = ColumnRoles.None;

    public int StimulusColumn { get; init; } = ColumnRoles.None;

    public int SessionColumn { get; init; } = ColumnRoles.None;

    /// <summary>Whether the perceiver's column holds the stimulus or the session too, to be split by --names.</summary>
    public bool SplitsPerceiverColumn { get; init; }

    public int TimeColumn { get; init; } = ColumnRoles.None;

    /// <summary>Whether the time column holds frame or sample numbers, which --rate turns into seconds.</summary>
    public bool CountsSamples { get; init; }

    /// <summary>In a table with no times: a column of row or sample numbers, whose gaps would show that rows are absent.</summary>
    public int CounterColumn { get; init; } = ColumnRoles.None;

    /// <summary>Whether each row is a whole curve, with one sample in each rating column.</summary>
    public bool RowIsCurve { get; init; }

    /// <summary>When the headers of the rating columns are the times: how many letters stand before each.</summary>
    public int? TimePrefixLength { get; init; }

    /// <summary>The file's own rate, or else --rate.</summary>
    public double? RateHz { get; init; }

    /// <summary>The unit that the header declares.</summary>
    public double? SecondsPerUnit { get; init; }

    public IReadOnlyList<RatingColumn> Ratings { get; init; } = [];

    /// <summary>For a target that is named after its file: other names by which perceivers may know it.</summary>
    public IReadOnlyList<string>? Aliases { get; init; }

    public bool UsesRate => TimeColumn == ColumnRoles.None && TimePrefixLength is null;

    public bool HasNameColumn => PerceiverColumn != ColumnRoles.None || StimulusColumn != ColumnRoles.None;

    /// <summary>Whether only its cells say which curve a row belongs to.</summary>
    public bool RowsNameCurves => HasNameColumn || SessionColumn != ColumnRoles.None;

    /// <summary>The columns that hold something and have no role.</summary>
    public IEnumerable<int> SpareColumns => Header.Columns
        .Except([PerceiverColumn, StimulusColumn, SessionColumn, TimeColumn, .. Ratings.Select(rating => rating.Index)])
        .Where(column => Header.Labels[column].Length > 0 || !Header.IsBlank(column));
}
