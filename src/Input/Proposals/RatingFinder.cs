using Empalign.Analysis.Studies;
using Empalign.Input.Cells;
using Empalign.Input.Flags;
using Empalign.Input.Headers;
using Empalign.Input.Readings;
using static Empalign.Input.Headers.ColumnRoles;

namespace Empalign.Input.Proposals;

/// <summary>Finds the ratings in a table whose rows are moments: by --columns, by a header's words, or as the only numbers left.</summary>
/// <param name="reading">With the names that are in columns, and the time.</param>
/// <param name="roles">What the flags and the headers say.</param>
/// <param name="naming">Knows whether the headers could name curves.</param>
/// <param name="names">Of the files and the targets.</param>
internal sealed class RatingFinder(Reading reading, ColumnRoles roles, Naming naming, KnownNames names)
{
    private const int MostSessions = 4;

    private readonly Header _header = reading.Header;

    /// <summary>The columns that could hold ratings.</summary>
    public List<int> NumericColumns()
    {
        var numeric = reading.SpareColumns.Where(CouldHoldRatings).ToList();
        var withoutLabels = numeric.FindAll(column => !NumbersSessionsOrParties(column));
        return withoutLabels.Count > 0 ? withoutLabels : numeric;
    }

    /// <summary>The one column of ratings, or <see cref="None"/> when the table may be wide.</summary>
    public int Find(List<int> numeric, Findings findings)
    {
        if (roles.Chosen(ColumnRole.Rating) is not None and var chosen)
        {
            return chosen;
        }

        var isWideByFlag = naming.RoleOfHeaders(reading) is not null && numeric.Count > 1 && roles.Suggested(ColumnRole.Rating, clear: true).Count != 1;
        if (isWideByFlag || (!reading.HasNameColumn && numeric.Count(naming.NamesCurve) > 1))
        {
            return None;
        }

        var headed = ByHeader(numeric, findings);
        return headed != None ? headed : ByElimination(numeric, findings);
    }

    public UnreadableException Ambiguity(List<int> columns)
    {
        var filled = columns.Count(_header.HasNumbers) > 1 ? columns.FindAll(_header.HasNumbers) : columns;
        var ofPattern = names.Pattern is null || !naming.CouldBeWide(reading) ? "" : " --names fits none of these headers.";
        var cause = $"the rating could be in any of {Phrase.List(filled.Select(_header.Describe))}.{ofPattern}";
        return Alternatives.Refusal(ColumnRole.Rating, _header.Place, cause, () => new Alternatives(reading, names).ForRating(filled));
    }

    /// <summary>A column that is empty at the top counts, since a curve may start late. So does text under a curve's name, which is damage.</summary>
    private bool CouldHoldRatings(int column)
    {
        var (label, meaning) = (_header.Labels[column], _header.Meanings[column]);
        if (label.Length == 0)
        {
            var isRowName = _header.Row is not null && (column == 0 || _header.CountsRows(column));
            return !isRowName && _header.HasNumbers(column);
        }

        if (meaning is { Role: ColumnRole.Perceiver, IsClear: true } || (_header.IsText(column) && !naming.NamesCurve(column)))
        {
            return false;
        }

        var isNamedLikeIndex = HeaderWords.IsCounter(label) || meaning?.Role is ColumnRole.Time or ColumnRole.Perceiver;
        return !(isNamedLikeIndex && _header.Rises(column));
    }

    /// <summary>Among the targets, "wave" or "family" may be a stimulus. So it may beside a perceiver's column, but then the targets say so.</summary>
    private bool NumbersSessionsOrParties(int column)
    {
        var sense = HeaderWords.IsSession(_header.Labels[column]) ? SpareSense.Occasion : HeaderWords.Sense(_header.Labels[column]);
        var isHeadedSo = sense == SpareSense.Occasion || (sense == SpareSense.Party && reading.ColumnOf(ColumnRole.Perceiver) != None);
        if (!isHeadedSo || _header.IsTargets || _header.Meanings[column]?.Role == ColumnRole.Rating || naming.NamesCurve(column))
        {
            return false;
        }

        // A session alternates among a few numbers, and a party's number only goes up.
        return sense == SpareSense.Occasion ? _header.Values(column).Distinct().Count() <= MostSessions : !_header.Falls(column);
    }

    private int ByHeader(List<int> numeric, Findings findings)
    {
        var clear = roles.Suggested(ColumnRole.Rating, clear: true);
        var vague = roles.Suggested(ColumnRole.Rating, clear: false).FindAll(_header.HasNumbers);
        if (clear.Count > 1 || vague.Count > 0)
        {
            clear.RemoveAll(_header.IsText);
        }

        if (clear is [var only] && (vague.Count == 0 || HeaderWords.Key(_header.Labels[only]) == "rating"))
        {
            if (vague.Count > 0)
            {
                var remedies = vague.ConvertAll(rival => _header.Name(rival).As(ColumnRole.Rating));
                findings.Warn(_header.Place, $"the ratings were taken from {_header.Describe(only)}.", remedies);
            }

            return only;
        }

        // Among a wide table's targets, one stimulus may happen to be called "affect".
        var couldBeStimulus = clear.Count == 0 && vague.Count == 1 && _header.IsTargets && naming.CouldBeWide(reading);
        var hasRivals = clear.Count + vague.Count > 0 && numeric.Count(_header.HasNumbers) > 1 && !couldBeStimulus;
        return clear.Count > 1 || hasRivals ? throw Ambiguity(clear.Count > 1 ? clear : numeric) : None;
    }

    private int ByElimination(List<int> numeric, Findings findings)
    {
        if (numeric.Count == 0)
        {
            var cause = $"no column holds ratings. The header has {Phrase.Names(_header.Labels)}.";
            throw Alternatives.Refusal(ColumnRole.Rating, _header.Place, cause, () => []);
        }

        var filled = numeric.FindAll(_header.HasNumbers);
        if (numeric.Count > 1 && (filled.Count != 1 || naming.CouldBeWide(reading)))
        {
            return None;
        }

        // Where --columns asks these files for a header, another column is not taken in its place without a word.
        var column = _header.Name(filled.FirstOrDefault(numeric[0]));
        if (names.InCollection && names.Rules.WantedRatingHeader(_header.Table.Role) is { } wanted && !naming.NamesCurve(column.Index))
        {
            var entry = $"{(_header.IsTargets ? $"{FileRole.Targets}." : "")}rating={column.Reference}";
            var remedy = Remedy.Use(FlagName.Columns, entry, $"If {column} holds the same ratings, besides the present entries");
            throw new UnreadableException(_header.Place, $"it has no column {Phrase.Quote(wanted)}.", remedy);
        }

        if (_header.Row is not null && _header.Meanings[column.Index] is null && !naming.CouldBeWide(reading) && reading.HasNameColumn)
        {
            var cause = $"no header says \"rating\", so the only other column of numbers was read: {column}.";
            findings.Warn(_header.Place, cause, column.As(ColumnRole.Rating, "To confirm it"));
        }

        return column.Index;
    }
}
