using Empalign.Analysis.Studies;
using Empalign.Input.Cells;
using Empalign.Input.Flags;
using Empalign.Input.Formats;
using static Empalign.Input.Layouts.ColumnRoles;

namespace Empalign.Input.Layouts;

/// <summary>Tells from a table's header and first rows which columns hold its names, times and ratings, or says what flag would.</summary>
internal sealed class LayoutDetector
{
    private readonly Header header;
    private readonly ReadingRules rules;
    private readonly CurveNamer namer;
    private readonly Findings findings;
    private readonly ColumnRoles roles;
    private readonly LayoutNaming naming;

    public LayoutDetector(Header header, ReadingRules rules, CurveNamer namer, Findings findings)
    {
        (this.header, this.rules, this.namer, this.findings) = (header, rules, namer, findings);
        roles = IsTargets
            ? new ColumnRoles(header, rules, ColumnRole.Stimulus, ColumnRole.Time, ColumnRole.Rating)
            : new ColumnRoles(header, rules, ColumnRole.Perceiver, ColumnRole.Stimulus, ColumnRole.Time, ColumnRole.Rating);
        naming = new LayoutNaming(header, namer);
    }

    private bool IsTargets => header.Table.Role == FileRole.Targets;

    public Layout Detect()
    {
        var series = roles.Chosen(ColumnRole.Rating) == None ? HeaderSeries.Find(header.Labels) : null;
        var time = roles.Find(ColumnRole.Time, header.HasNumbers);
        if (series is not null && (time == None || header.IsText(time)) && RowEach(series) is { } rowEach)
        {
            return rowEach;
        }

        var layout = WithNameColumns(column => !header.CountsRows(column)) with { TimeColumn = time };
        var numeric = NumericColumns(layout);
        if (time == None && rules.RateHz is null)
        {
            ReportDoubtfulRating(layout, numeric);
            throw NoTime(numeric);
        }

        layout = time != None ? WithTimeUnit(layout) : layout with { CounterColumn = header.Columns.Where(IsCounter).FirstOrDefault(None) };
        if (time == None && header.Row is not null && numeric.Count > 1 && header.Body.Count >= 12 && header.Rises(numeric[0]) && header.Meanings[numeric[0]] is null && !naming.NamesCurve(numeric[0]))
        {
            findings.Warn(header.Place, $"{header.Describe(numeric[0])} only rises, so it was not read as ratings. If it holds the times, add {roles.Flag(ColumnRole.Time, numeric[0])}.");
            numeric.RemoveAt(0);
        }

        var rating = RatingColumn(layout, numeric);
        return rating != None ? naming.OneRatingColumn(layout, rating) : Wide(layout, numeric);
    }

    private bool IsCounter(int column) =>
        header.Row is not null && (HeaderWords.IsCounter(header.Labels[column]) || (column == 0 && header.Labels[0].Length == 0)) && header.HasNumbers(column);

    private Layout WithTimeUnit(Layout layout)
    {
        var label = header.Labels[layout.TimeColumn];
        return rules.RateHz is { } rate && IsCounter(layout.TimeColumn)
            ? layout with { CountsSamples = true, SecondsPerUnit = 1 / rate }
            : layout with { SecondsPerUnit = HeaderWords.SecondsPerUnit(label) ?? HeaderWords.SecondsPerUnit(header.Units?[layout.TimeColumn] ?? "") };
    }

    private Layout WithNameColumns(Predicate<int> canBeName)
    {
        // In a folder, a file's name says more than a vague header such as "id" or "Filename".
        var byPath = namer.InCollection ? namer.Pattern : null;
        var layout = new Layout(header)
        {
            PerceiverColumn = IsTargets ? None : roles.Find(ColumnRole.Perceiver, column => byPath is not { HasPerceiver: true } && canBeName(column) && !header.IsBlank(column)),
            StimulusColumn = roles.Find(ColumnRole.Stimulus, column => (IsTargets ? !namer.InCollection : byPath is not { HasStimulus: true }) && header.IsText(column)),
        };

        // A target is a person too, and a lab may name each stimulus after theirs.
        return IsTargets && !namer.InCollection && layout.StimulusColumn == None
            ? layout with { StimulusColumn = roles.Suggested(ColumnRole.Perceiver, true).Concat(roles.Suggested(ColumnRole.Perceiver, false)).Where(column => canBeName(column)).FirstOrDefault(None) }
            : layout;
    }

    /// <summary>
    /// The columns that could hold ratings. One that is empty at the top counts, since a curve may start late,
    /// and so does text under the name of a curve, which is damage to report.
    /// </summary>
    private List<int> NumericColumns(Layout layout) =>
    [
        .. header.Columns.Except([layout.PerceiverColumn, layout.StimulusColumn, layout.TimeColumn]).Where(column =>
            header.Labels[column].Length == 0 ? header.HasNumbers(column) && (header.Row is null || (column > 0 && !header.CountsRows(column)))
            : (!header.IsText(column) || naming.NamesCurve(column)) && header.Meanings[column] is not { Role: ColumnRole.Perceiver, IsClear: true }
                && !((HeaderWords.IsCounter(header.Labels[column]) || header.Meanings[column]?.Role is ColumnRole.Time or ColumnRole.Perceiver) && header.Rises(column))),
    ];

    /// <summary>The one column of ratings, or none when the table may be wide.</summary>
    private int RatingColumn(Layout layout, List<int> numeric)
    {
        if (roles.Chosen(ColumnRole.Rating) is not None and var chosen)
        {
            return chosen;
        }

        if (layout.PerceiverColumn == None && layout.StimulusColumn == None && numeric.Count(naming.NamesCurve) > 1)
        {
            return None;
        }

        var clear = roles.Suggested(ColumnRole.Rating, clear: true);
        var vague = roles.Suggested(ColumnRole.Rating, clear: false).FindAll(header.HasNumbers);
        if (clear.Count > 1 || vague.Count > 0)
        {
            clear = clear.FindAll(column => !header.IsText(column));
        }

        if (clear is [var only] && (vague.Count == 0 || HeaderWords.Key(header.Labels[only]) == "rating"))
        {
            vague.ForEach(rival => findings.Warn(header.Place, $"the ratings were taken from {header.Describe(only)}. For {header.Describe(rival)} add {roles.Flag(ColumnRole.Rating, rival)}."));
            return only;
        }

        if (clear.Count > 1)
        {
            throw roles.Ambiguity(ColumnRole.Rating, clear);
        }

        var filled = numeric.FindAll(header.HasNumbers);
        if (clear.Count + vague.Count > 0 && filled.Count > 1 && (clear.Count > 0 || !naming.CouldBeWide(layout) || !IsTargets || vague.Count > 1))
        {
            throw roles.Ambiguity(ColumnRole.Rating, filled);
        }

        return numeric.Count == 0 ? throw NoColumn() : numeric.Count == 1 || (filled.Count == 1 && !naming.CouldBeWide(layout)) ? Unnamed(layout, filled.FirstOrDefault(numeric[0])) : None;

        UnreadableException NoColumn() => new(header.Place, $"no column holds ratings. The header has {Phrase.Names(header.Labels)}; name the one with --columns rating=NAME.");
    }

    /// <summary>Takes the only column of numbers for the ratings, unless --columns asks these files for another.</summary>
    private int Unnamed(Layout layout, int column)
    {
        if (!IsTargets && !naming.NamesCurve(column) && rules.Choices(header.Table.Role, ColumnRole.Rating).Find(choice => choice.Position is null) is { } wanted && namer.InCollection)
        {
            throw new UnreadableException(header.Place, $"it has no column {Phrase.Quote(wanted.Column)}. If {header.Describe(column)} holds the same ratings, add rating={header.Reference(column)} to --columns as well.");
        }

        if (header.Row is not null && header.Meanings[column] is null && !naming.CouldBeWide(layout) && layout.HasNameColumn)
        {
            findings.Warn(header.Place, $"no header says \"rating\", so the only other column of numbers was read: {header.Describe(column)}. To confirm it, add {roles.Flag(ColumnRole.Rating, column)}.");
        }

        return column;
    }

    private Layout Wide(Layout layout, List<int> numeric)
    {
        if (header.Row is null || !naming.CouldBeWide(layout))
        {
            throw roles.Ambiguity(ColumnRole.Rating, numeric.FindAll(header.HasNumbers) is { Count: > 1 } filled ? filled : numeric,
                header is { Row: null, Labels.Length: 2, Table.Separator: ',' } ? " If it is one column with decimal commas, add --decimal comma." : "");
        }

        var ratings = naming.OfHeaders(layout, numeric) ?? throw roles.Ambiguity(ColumnRole.Rating, numeric, naming.WideAdvice(numeric));
        foreach (var column in numeric.Except(ratings.Select(rating => rating.Index)).Where(header.HasNumbers))
        {
            findings.Warn(header.Place, $"{header.Describe(column)} holds numbers but was left out, because its header {(header.Labels[column].Length == 0 ? "is empty" : "does not fit --names")}.");
        }

        foreach (var other in roles.Suggested(ColumnRole.Time, clear: true).Where(column => column != layout.TimeColumn && header.Rises(column)))
        {
            findings.Warn(header.Place, $"{header.Describe(other)} holds times too, and was not used: all the curves of a wide table share one time column.");
        }

        return layout with { Shape = "wide, one column a curve", Ratings = ratings };
    }

    private Layout? RowEach(HeaderSeries series)
    {
        var layout = WithNameColumns(_ => true);
        var bare = series.Prefix.Length == 0;
        if (!layout.HasNameColumn && (bare || series.PrefixMeansTime) && header.Columns.Take(series.Columns[0]).Where(header.IsText).ToList() is [var labels])
        {
            layout = IsTargets ? layout with { StimulusColumn = labels } : layout with { PerceiverColumn = labels };
        }

        // Under p1, p2, p3 the rows may as well be samples; then the same names fill row after row.
        var distinct = header.Body.DistinctBy(row => (layout.PerceiverColumn == None ? "" : row[layout.PerceiverColumn], layout.StimulusColumn == None ? "" : row[layout.StimulusColumn])).Count();
        if (!layout.HasNameColumn || (2 * distinct <= header.Body.Count && (!bare || 4 * distinct < header.Body.Count)))
        {
            return null;
        }

        var counts = series.IsConsecutive && !header.Labels[series.Columns[1]].Contains(':') && HeaderWords.SecondsPerUnit(header.Labels[series.Columns[1]]) is null;
        var areTimes = series.PrefixMeansTime && !(counts && (rules.RateHz is not null || !bare));
        if (!areTimes && rules.RateHz is null)
        {
            throw new UnreadableException(header.Place, $"the headers {Phrase.Names(series.Columns.Select(column => header.Labels[column]), 3)} number the samples but do not give their times. Add --rate HZ, such as --rate 0.5 for one sample every 2 s.");
        }

        if (areTimes && counts && series.Numbers[0] == 1)
        {
            findings.Warn(header.Place, "the headers 1, 2, 3 and so on were read as times. If they only number the samples, add --rate HZ.");
        }

        foreach (var edge in header.Columns.Intersect([series.Columns[0] - 1, series.Columns[^1] + 1]).Except([layout.PerceiverColumn, layout.StimulusColumn]).Where(header.HasNumbers))
        {
            findings.Warn(header.Place, $"{header.Describe(edge)} holds numbers next to the ratings but was left out, because its header does not continue their series.");
        }

        return naming.RowEach(layout, series.Columns) with
        {
            TimePrefixLength = areTimes ? series.Prefix.Length : null,
            SecondsPerUnit = areTimes ? HeaderWords.SecondsPerUnit(series.Prefix) : null,
        };
    }

    /// <summary>Spares the user a second round, in which the time is named and the rating still is not.</summary>
    private void ReportDoubtfulRating(Layout layout, List<int> numeric)
    {
        if (header.Row is not null && layout.HasNameColumn && !naming.CouldBeWide(layout) && roles.Chosen(ColumnRole.Rating) == None && roles.Suggested(ColumnRole.Rating, clear: true).Count == 0
            && numeric.FindAll(column => header.HasNumbers(column) && !header.Rises(column)) is { Count: > 1 } candidates)
        {
            var doubt = roles.Ambiguity(ColumnRole.Rating, candidates);
            findings.Problem(doubt.Finding);
        }
    }

    private UnreadableException NoTime(List<int> numeric)
    {
        const string Rate = "add --rate HZ, such as --rate 0.5 for one sample every 2 s.";
        if (header.Row is not null)
        {
            var likely = header.Columns.Where(column => header.Rises(column) && !header.CountsRows(column)).FirstOrDefault(None);
            var named = likely == None ? "--columns time=NAME" : roles.Flag(ColumnRole.Time, likely);
            return new(header.Place, $"no time column was found among {Phrase.Names(header.Labels.Where(label => label.Length > 0))}. If there is one, name it with {named}. If the rows are evenly spaced samples, {Rate}");
        }

        var example = numeric is [var first, var second] && header.Rises(second) && !header.Rises(first) ? $"rating={first + 1},time={second + 1}"
            : header.Labels.Length == 4 ? "perceiver=1,stimulus=2,time=3,rating=4"
            : header.Labels.Length == 3 ? "stimulus=1,time=2,rating=3"
            : "time=1,rating=2";
        return new(header.Place, $"it has no header that says which column is the time. Give the positions, as in --columns {example}. If it has no time column, {Rate}");
    }
}
