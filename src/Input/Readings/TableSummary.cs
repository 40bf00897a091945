using Empalign.Analysis.Studies;
using Empalign.Input.Cells;
using Empalign.Input.Flags;

namespace Empalign.Input.Readings;

/// <summary>A <see cref="Reading"/> in the user's words.</summary>
/// <param name="Role">targets or perceivers.</param>
/// <param name="Path">The file, with its sheet if several are read.</param>
/// <param name="Format">Such as "semicolon-separated text".</param>
/// <param name="Shape">Such as "wide, one column a curve".</param>
/// <param name="Sources">Where the names, the time and the rating come from, and the columns not used.</param>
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
