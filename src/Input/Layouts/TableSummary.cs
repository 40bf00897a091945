using Empalign.Analysis.Studies;
using Empalign.Input.Cells;
using Empalign.Input.Flags;

namespace Empalign.Input.Layouts;

/// <summary>How one file was understood, in the user's words.</summary>
/// <param name="Role">targets or perceivers.</param>
/// <param name="Path">The file.</param>
/// <param name="Format">Such as "semicolon-separated text".</param>
/// <param name="Shape">Such as "wide, one column a curve".</param>
/// <param name="Sources">Where the perceiver, the stimulus, the time and the rating come from, and the columns not used.</param>
internal sealed record TableSummary(string Role, string Path, string Format, string Shape, IReadOnlyList<string> Sources)
{
    public static TableSummary Of(Layout layout, NamePattern? names)
    {
        var header = layout.Header;
        var sources = new List<string>();
        if (layout.PerceiverColumn != ColumnRoles.None || layout.Ratings[0].Label.Perceiver is not null)
        {
            sources.Add($"perceiver: {NameSource(layout, layout.PerceiverColumn, label => label.Perceiver!)}");
        }

        var (label, splitColumn) = (layout.Ratings[0].Label, layout.SplitsPerceiverColumn ? layout.PerceiverColumn : ColumnRoles.None);
        var stimulusColumn = layout.StimulusColumn == ColumnRoles.None && label.Stimulus is null ? splitColumn : layout.StimulusColumn;
        sources.Add($"stimulus: {NameSource(layout, stimulusColumn, label => label.Stimulus!)}");
        var sessionColumn = layout.SessionColumn == ColumnRoles.None && names is { HasSession: true } ? splitColumn : layout.SessionColumn;
        if (sessionColumn != ColumnRoles.None || label.Session is not null)
        {
            sources.Add($"session: {NameSource(layout, sessionColumn, label => label.Session ?? "")}");
        }

        sources.Add($"time: {TimeSource(layout)}{TimeUnit(layout)}");
        sources.Add($"rating: {RatingSource(layout)}");
        if (layout.SpareColumns.ToList() is { Count: > 0 } spare)
        {
            sources.Add($"not used: {Phrase.List(spare.Select(header.Describe))}");
        }

        return new(header.Table.Role, header.Table.Path, header.Table.Format, layout.Shape, sources);
    }

    private static string NameSource(Layout layout, int column, Func<CurveLabel, string> nameOf)
    {
        var header = layout.Header;
        if (column != ColumnRoles.None)
        {
            return header.Describe(column);
        }

        if (layout.Ratings.All(rating => header.Labels[rating.Index].Contains(nameOf(rating.Label), StringComparison.Ordinal)))
        {
            return "the headers";
        }

        var name = nameOf(layout.Ratings[0].Label);
        var isInPath = name == header.Table.Path || Accents.Compose(System.IO.Path.GetFullPath(header.Table.Path)).Contains(name, StringComparison.Ordinal);
        return isInPath ? "the file's name" : Phrase.Quote(name);
    }

    private static string TimeSource(Layout layout)
    {
        if (!layout.UsesRate)
        {
            return layout.RowIsCurve ? "the headers" : layout.Header.Describe(layout.TimeColumn);
        }

        var rate = Phrase.Number(layout.RateHz!.Value);
        if (layout.Header.Table.Recording is { } recording)
        {
            return $"from {Phrase.Number(recording.StartSeconds)} s at the sidecar's rate of {rate} a second";
        }

        return layout.Header.OwnRateHz is null ? $"from 0 s at --rate {rate}" : $"from 0 s at the file's own rate of {rate} a second";
    }

    private static string TimeUnit(Layout layout) => layout.SecondsPerUnit switch
    {
        null => "",
        _ when layout.CountsSamples => " divided by --rate",
        1 => " in seconds",
        60 => " in minutes",
        _ => " in milliseconds",
    };

    private static string RatingSource(Layout layout)
    {
        var (first, last) = (layout.Header.Describe(layout.Ratings[0].Index), layout.Header.Describe(layout.Ratings[^1].Index));
        return layout.Ratings.Count == 1 ? first : $"{layout.Ratings.Count} columns, from {first} to {last}";
    }
}
