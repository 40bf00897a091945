using Empalign.Analysis.Studies;
using Empalign.Input.Cells;
using Empalign.Input.Flags;
using Empalign.Input.Headers;
using Empalign.Input.Readings;
using static Empalign.Input.Headers.ColumnRoles;

namespace Empalign.Input.Proposals;

/// <summary>
/// Proposes the likeliest <see cref="Reading"/> of a table from the flags, its header and its first rows. Where no reading stands out,
/// it refuses with the <see cref="Alternatives"/>. It tries one row a curve first. Otherwise a row is one moment.
/// </summary>
internal sealed class Proposer(Header header, KnownNames names, Findings findings)
{
    private const int FewestRisingRows = 12;

    private readonly ColumnRoles _roles = new(
        header, names.Rules, [.. FileRole.NameRoles(header.Table.Role), .. header.Table.Series is null ? NumberRoles : []]);

    private static ColumnRole[] NumberRoles => [ColumnRole.Time, ColumnRole.Rating, ColumnRole.Ignore];

    private Naming Naming => field ??= new(header, _roles, names);

    private TimeSource ByRate => new(Origin.Rate) { RateHz = header.OwnRateHz ?? names.Rules.RateHz };

    public Reading Likeliest()
    {
        if (header.Table.Series is { } series)
        {
            var times = series.Time is { } list ? InColumn(list) : ByRate;
            return Naming.Whole(Naming.Start(_ => true) with { Time = times, Ratings = [series.Rating] });
        }

        var time = header.Table.Recording is null ? _roles.Find(ColumnRole.Time, header.HasNumbers) : _roles.Chosen(ColumnRole.Time);
        var rowsAreMoments = (time != None && !header.IsText(time)) || _roles.HeadersAreNames || _roles.Chosen(ColumnRole.Rating) != None;
        if (!rowsAreMoments && HeaderSeries.Find(header.Labels) is { } headers)
        {
            var orientation = new Orientation(Naming.Start(_ => true) with { Time = ByRate }, names);
            if (orientation.Across(headers, _roles.Elsewhere(ColumnRole.Time), findings) is { } rowEach)
            {
                return Naming.Whole(rowEach);
            }
        }

        var reading = Naming.Start(column => !header.CountsRows(column)) with { Time = time == None ? ByRate : InColumn(time) };
        var finder = new RatingFinder(reading, _roles, Naming, names);
        var numeric = finder.NumericColumns();
        if (time == None)
        {
            RequireRate(reading, numeric, couldRunAcross: !rowsAreMoments && header.Table.Recording is null);
            reading = reading with { Time = ByRate with { Column = header.Columns.FirstOrDefault(header.IsCounter, None) } };
            LeaveOutUnnamedTimes(numeric);
        }

        var rating = finder.Find(numeric, findings);
        return rating != None ? Naming.Long(reading, rating) : Wide(reading, numeric) ?? throw finder.Ambiguity(numeric);
    }

    private TimeSource InColumn(int column)
    {
        if (names.Rules.RateHz is { } rate && header.IsCounter(column))
        {
            return new(Origin.Column) { Column = column, SecondsPerUnit = 1 / rate, RateHz = rate };
        }

        var unit = HeaderWords.SecondsPerUnit(header.Labels[column]) ?? HeaderWords.SecondsPerUnit(header.Units?[column] ?? "");
        return new(Origin.Column) { Column = column, SecondsPerUnit = unit };
    }

    private void RequireRate(Reading reading, List<int> numeric, bool couldRunAcross)
    {
        if (couldRunAcross)
        {
            new Orientation(reading, names).RefuseIfRowsLookLikeCurves(numeric, Naming);
        }

        if (reading.Time.RateHz is null)
        {
            var cause = header.Row is null
                ? $"it has no header that says which column is the time of the {header.Table.Role}."
                : $"no time column was found among {Phrase.Names(header.Labels.Where(label => label.Length > 0))}.";
            var topic = $"the time of the {header.Table.Role}, {(header.Row is null ? "with no header" : "under a header")}";
            throw Alternatives.Refusal(ColumnRole.Time, header.Place, cause, new Alternatives(reading, names).ForTime, topic);
        }
    }

    private void LeaveOutUnnamedTimes(List<int> numeric)
    {
        if (header.Row is null || header.Body.Count < FewestRisingRows || numeric is not [var first, _, ..])
        {
            return;
        }

        // p1 beside p2 and p3 is a person, whose rating may well begin with a long rise. V1 may be the time, if it never falls.
        var isOneOfPeople = HeaderSeries.Find(header.Labels) is { Prefix.Length: > 0 } series && series.Columns.Contains(first) && header.Falls(first);
        if (header.Rises(first) && header.Advances(first) && header.Meanings[first] is null && !Naming.NamesCurve(first) && !isOneOfPeople)
        {
            Remedy[] asTime = header.Grid(first) is (1, 1) ? [] : [header.Name(first).As(ColumnRole.Time)];
            findings.Warn(header.Place, $"{header.Describe(first)} only rises, so it was not read as ratings.", asTime);
            numeric.RemoveAt(0);
        }
    }

    private Reading? Wide(Reading reading, List<int> numeric)
    {
        if (header.Row is null || !Naming.CouldBeWide(reading) || Naming.Wide(reading, numeric) is not { } wide)
        {
            return null;
        }

        foreach (var left in numeric.Except(wide.Ratings).Where(header.HasNumbers).GroupBy(column => header.Labels[column].Length == 0))
        {
            var columns = (left.Count() > 1 ? "each of " : "") + Phrase.List(left.Select(header.Describe), most: 50);
            var cause = $"{columns} holds numbers but was left out, because its header {(left.Key ? "is empty" : "does not fit --names")}.";
            findings.Warn(Severity.Omission, header.Place, cause);
        }

        foreach (var other in _roles.Suggested(ColumnRole.Time, clear: true).Where(column => column != wide.ColumnOf(ColumnRole.Time) && header.Rises(column)))
        {
            var cause = $"{header.Describe(other)} holds times too, and was not used: all the curves of a wide table share one time column.";
            findings.Warn(header.Place, cause);
        }

        return wide;
    }
}

/// <summary>Finds the ratings in a table whose rows are moments: by --columns, by a header's words, or as the only numbers left.</summary>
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
