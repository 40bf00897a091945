using Empalign.Analysis.Studies;
using Empalign.Input.Cells;
using Empalign.Input.Flags;
using static Empalign.Input.Layouts.ColumnRoles;

namespace Empalign.Input.Layouts;

/// <summary>Finds the ratings in a table whose rows are moments: by --columns, by a header's words, or as the only numbers left.</summary>
internal sealed class RatingColumnFinder(Header header, ColumnRoles roles, LayoutNaming naming, Findings findings)
{
    private const int MostSessions = 4;

    /// <summary>The header that --columns asks of these files. Another column is then not taken in its place without a word.</summary>
    public string? Wanted { get; init; }

    /// <summary>The columns that could hold ratings.</summary>
    public List<int> NumericColumns(Layout layout)
    {
        int[] taken = [layout.PerceiverColumn, layout.StimulusColumn, layout.SessionColumn, layout.TimeColumn];
        var numeric = header.Columns.Except(taken).Where(CouldHoldRatings).ToList();
        var withoutLabels = numeric.FindAll(column => !NumbersSessionsOrParties(layout, column));
        return withoutLabels.Count > 0 ? withoutLabels : numeric;
    }

    /// <summary>The one column of ratings, or <see cref="None"/> when the table may be wide.</summary>
    public int Find(Layout layout, List<int> numeric)
    {
        if (roles.Chosen(ColumnRole.Rating) is not None and var chosen)
        {
            return chosen;
        }

        if (!layout.HasNameColumn && numeric.Count(naming.NamesCurve) > 1)
        {
            return None;
        }

        var headed = ByHeader(layout, numeric);
        return headed != None ? headed : ByElimination(layout, numeric);
    }

    /// <summary>Spares the user a second round, in which the time is named and the rating still is not.</summary>
    public void ReportDoubt(Layout layout, List<int> numeric)
    {
        var isLong = header.Row is not null && layout.HasNameColumn && !naming.CouldBeWide(layout);
        var isNamed = roles.Chosen(ColumnRole.Rating) != None || roles.Suggested(ColumnRole.Rating, clear: true).Count > 0;
        var candidates = numeric.FindAll(column => header.HasNumbers(column) && !header.Rises(column));
        if (isLong && !isNamed && candidates.Count > 1)
        {
            findings.Problem(roles.Ambiguity(ColumnRole.Rating, candidates).Finding);
        }
    }

    /// <summary>A column that is empty at the top counts, since a curve may start late. So does text under a curve's name, which is damage.</summary>
    private bool CouldHoldRatings(int column)
    {
        var (label, meaning) = (header.Labels[column], header.Meanings[column]);
        if (label.Length == 0)
        {
            var isRowName = header.Row is not null && (column == 0 || header.CountsRows(column));
            return !isRowName && header.HasNumbers(column);
        }

        if (meaning is { Role: ColumnRole.Perceiver, IsClear: true } || (header.IsText(column) && !naming.NamesCurve(column)))
        {
            return false;
        }

        var isNamedLikeIndex = HeaderWords.IsCounter(label) || meaning?.Role is ColumnRole.Time or ColumnRole.Perceiver;
        return !(isNamedLikeIndex && header.Rises(column));
    }

    /// <summary>Among the targets, "wave" or "family" may be a stimulus. So it may beside a perceiver's column, but then the targets say so.</summary>
    private bool NumbersSessionsOrParties(Layout layout, int column)
    {
        var sense = HeaderWords.IsSession(header.Labels[column]) ? SpareSense.Occasion : HeaderWords.Sense(header.Labels[column]);
        var isHeadedSo = sense == SpareSense.Occasion || (sense == SpareSense.Party && layout.PerceiverColumn != None);
        if (!isHeadedSo || header.IsTargets || header.Meanings[column]?.Role == ColumnRole.Rating || naming.NamesCurve(column))
        {
            return false;
        }

        // A session alternates among a few numbers, and a party's number only goes up.
        return sense == SpareSense.Occasion ? header.Values(column).Distinct().Count() <= MostSessions : !header.Falls(column);
    }

    private int ByHeader(Layout layout, List<int> numeric)
    {
        var clear = roles.Suggested(ColumnRole.Rating, clear: true);
        var vague = roles.Suggested(ColumnRole.Rating, clear: false).FindAll(header.HasNumbers);
        if (clear.Count > 1 || vague.Count > 0)
        {
            clear.RemoveAll(header.IsText);
        }

        if (clear.Count > 1)
        {
            throw roles.Ambiguity(ColumnRole.Rating, clear);
        }

        if (clear is [var only] && (vague.Count == 0 || HeaderWords.Key(header.Labels[only]) == "rating"))
        {
            foreach (var rival in vague)
            {
                var remedy = header.Choose(ColumnRole.Rating, rival, $"For {header.Describe(rival)}");
                findings.Warn(header.Place, $"the ratings were taken from {header.Describe(only)}.", remedy);
            }

            return only;
        }

        // Among a wide table's targets, one stimulus may happen to be called "affect".
        var couldBeStimulus = clear.Count == 0 && vague.Count == 1 && header.IsTargets && naming.CouldBeWide(layout);
        var filled = numeric.FindAll(header.HasNumbers);
        if (clear.Count + vague.Count > 0 && filled.Count > 1 && !couldBeStimulus)
        {
            throw roles.Ambiguity(ColumnRole.Rating, filled);
        }

        return None;
    }

    private int ByElimination(Layout layout, List<int> numeric)
    {
        if (numeric.Count == 0)
        {
            var cause = $"no column holds ratings. The header has {Phrase.Names(header.Labels)}.";
            throw new UnreadableException(header.Place, cause, Remedy.Ask(FlagName.Columns, "rating=NAME", "If one does"));
        }

        var filled = numeric.FindAll(header.HasNumbers);
        var isOnlyOne = numeric.Count == 1 || (filled.Count == 1 && !naming.CouldBeWide(layout));
        if (!isOnlyOne)
        {
            return None;
        }

        var column = filled.FirstOrDefault(numeric[0]);
        if (Wanted is not null && !naming.NamesCurve(column))
        {
            var entry = (header.IsTargets ? $"{FileRole.Targets}." : "") + header.Entry(ColumnRole.Rating, column);
            var remedy = Remedy.Use(FlagName.Columns, entry, $"If {header.Describe(column)} holds the same ratings, besides the present entries");
            throw new UnreadableException(header.Place, $"it has no column {Phrase.Quote(Wanted)}.", remedy);
        }

        if (header.Row is not null && header.Meanings[column] is null && !naming.CouldBeWide(layout) && layout.HasNameColumn)
        {
            var cause = $"no header says \"rating\", so the only other column of numbers was read: {header.Describe(column)}.";
            findings.Warn(header.Place, cause, header.Choose(ColumnRole.Rating, column, "To confirm it"));
        }

        return column;
    }
}
