using Empalign.Analysis.Studies;

namespace Empalign.Input.Layouts;

/// <summary>How one file was understood, in the user's words.</summary>
/// <param name="Role">targets or perceivers.</param>
/// <param name="Path">The file.</param>
/// <param name="Format">Such as "semicolon-separated text".</param>
/// <param name="Shape">Such as "wide, one column a curve".</param>
/// <param name="Sources">Where the perceiver, the stimulus, the time and the rating come from, and the columns not used.</param>
internal sealed record TableSummary(string Role, string Path, string Format, string Shape, IReadOnlyList<string> Sources)
{
    public static TableSummary Of(Layout layout, double? rateHz)
    {
        var header = layout.Header;
        var sources = new List<string>();
        if (layout.PerceiverColumn != ColumnRoles.None || layout.Ratings[0].Label.Perceiver is not null)
        {
            sources.Add($"perceiver: {NameSource(layout.PerceiverColumn, label => label.Label.Perceiver)}");
        }

        sources.Add($"stimulus: {NameSource(layout.SplitsPerceiverColumn ? layout.PerceiverColumn : layout.StimulusColumn, label => label.Label.Stimulus)}");
        sources.Add("time: " + (layout.UsesRate ? $"from 0 s at --rate {Phrase.Number(rateHz ?? 0)}" : layout.RowIsCurve ? "the headers" : header.Describe(layout.TimeColumn))
            + layout.SecondsPerUnit switch { null => "", _ when layout.CountsSamples => " divided by --rate", 1 => " in seconds", 60 => " in minutes", _ => " in milliseconds" });
        sources.Add("rating: " + (layout.Ratings is [var only] ? header.Describe(only.Index)
            : $"{layout.Ratings.Count} columns, from {header.Describe(layout.Ratings[0].Index)} to {header.Describe(layout.Ratings[^1].Index)}"));
        var unused = header.Columns.Except([layout.PerceiverColumn, layout.StimulusColumn, layout.TimeColumn, .. layout.Ratings.Select(rating => rating.Index)])
            .Where(column => header.Labels[column].Length > 0 || !header.IsBlank(column)).ToList();
        if (unused.Count > 0)
        {
            sources.Add($"not used: {Phrase.List(unused.Select(header.Describe))}");
        }

        return new(header.Table.Role, header.Table.Path, header.Table.Format, layout.Shape, sources);

        string NameSource(int column, Func<RatingColumn, string?> name) =>
            column != ColumnRoles.None ? header.Describe(column)
            : layout.Ratings.All(rating => header.Labels[rating.Index].Contains(name(rating)!, StringComparison.Ordinal)) ? "the headers"
            : System.IO.Path.GetFullPath(header.Table.Path).Contains(name(layout.Ratings[0])!, StringComparison.Ordinal) ? "the file's name"
            : Phrase.Quote(name(layout.Ratings[0])!);
    }
}
