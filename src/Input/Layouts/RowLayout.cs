using Empalign.Analysis.Studies;
using Empalign.Input.Cells;
using Empalign.Input.Flags;
using Empalign.Input.Formats;
using static Empalign.Input.Layouts.ColumnRoles;

namespace Empalign.Input.Layouts;

/// <summary>Recognises one row a curve: names on the left, and then a series of headers that time or count the samples.</summary>
internal sealed class RowLayout(Header header, HeaderSeries series, Findings findings)
{
    private bool IsBare => series.Prefix.Length == 0;

    /// <param name="layout">With the name columns that headers and flags give.</param>
    /// <returns>Null if the rows are not curves.</returns>
    public Layout? Detect(Layout layout)
    {
        if (!layout.HasNameColumn && series.MeansTime && UnheadedNames(layout) is [var names])
        {
            layout = header.IsTargets ? layout with { StimulusColumn = names } : layout with { PerceiverColumn = names };
        }

        var isLoneCurve = series.HasUnit && header.Body.Count == 1;
        if (!isLoneCurve && (!layout.RowsNameCurves || NamesFillRowAfterRow(layout)))
        {
            RefuseUnnamedRows(layout);
            return null;
        }

        var onlyCounts = series.CountsSamples && (layout.RateHz is not null || !IsBare);
        var areTimes = series.MeansTime && !onlyCounts;
        if (!areTimes && layout.RateHz is null)
        {
            var labels = Phrase.Names(series.Columns.Select(column => header.Labels[column]), most: 3);
            throw new UnreadableException(header.Place, $"the headers {labels} number the samples but do not give their times.", TimeAdvice.Rate());
        }

        if (areTimes && series.CountsSamples && series.Numbers[0] == 1)
        {
            findings.Warn(header.Place, "the headers 1, 2, 3 and so on were read as times.", TimeAdvice.Rate("If they only number samples"));
        }

        WarnOfNeighbours(layout);
        return layout with
        {
            TimePrefixLength = areTimes ? series.Prefix.Length : null,
            SecondsPerUnit = areTimes ? HeaderWords.SecondsPerUnit(series.Prefix) : null,
        };
    }

    /// <summary>The columns before the series that could name the rows. Numbers can, where the header or the series' unit leaves no other reading.</summary>
    private List<int> UnheadedNames(Layout layout)
    {
        var leading = header.Columns.Take(series.Columns[0]).Where(column => column != layout.SessionColumn).ToList();
        if (leading.Count(header.IsText) > 1)
        {
            leading.RemoveAll(column => HeaderWords.IsSession(header.Labels[column]));
        }

        if (leading.Exists(header.IsText))
        {
            return leading.FindAll(header.IsText);
        }

        var role = header.IsTargets ? ColumnRole.Stimulus : ColumnRole.Perceiver;
        var areSurelyTimes = series.HasUnit || (!IsBare && !series.CountsSamples && series.Numbers.Exists(number => !double.IsInteger(number)));
        var headed = leading.FindAll(column => header.Meanings[column]?.Role == role && (areSurelyTimes || !header.CountsRows(column)));
        return headed.Count == 0 && areSurelyTimes ? leading : headed;
    }

    /// <summary>Under p1, p2, p3 the rows may as well be samples, and then the same names recur.</summary>
    private bool NamesFillRowAfterRow(Layout layout)
    {
        var headedSession = header.Columns.Where(column => HeaderWords.IsSession(header.Labels[column])).FirstOrDefault(None);
        var session = layout.SessionColumn == None ? headedSession : layout.SessionColumn;
        var distinct = header.Body.DistinctBy(row => (Cell(row, layout.PerceiverColumn), Cell(row, layout.StimulusColumn), Cell(row, session))).Count();
        var rows = header.Body.Count;
        return !series.HasUnit && (IsBare ? 4 * distinct < rows : 2 * distinct <= rows);

        static string Cell(HeadRow row, int column) => column == None ? "" : row[column];
    }

    /// <summary>Headers with a unit of time name no curves, so such a table must not go on to be read as wide.</summary>
    private void RefuseUnnamedRows(Layout layout)
    {
        if (series.HasUnit)
        {
            var role = header.IsTargets ? ColumnRole.Stimulus : ColumnRole.Perceiver;
            var cause = $"the headers are times, so each row is a curve, but no one column names its {ColumnChoice.Word(role)}.";
            throw new UnreadableException(header.Place, cause, [.. UnheadedNames(layout).Select(column => header.Choose(role, column))]);
        }
    }

    private void WarnOfNeighbours(Layout layout)
    {
        var neighbours = header.Columns.Intersect([series.Columns[0] - 1, series.Columns[^1] + 1]);
        foreach (var column in neighbours.Except([layout.PerceiverColumn, layout.StimulusColumn, layout.SessionColumn]).Where(header.HasNumbers))
        {
            var cause = "holds numbers next to the ratings but was left out, because its header does not continue their series.";
            findings.Warn(header.Place, $"{header.Describe(column)} {cause}");
        }
    }
}
