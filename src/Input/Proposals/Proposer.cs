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
internal sealed class Proposer
{
    private const int FewestRisingRows = 12;

    private readonly Header _header;
    private readonly KnownNames _names;
    private readonly Findings _findings;
    private readonly ColumnRoles _roles;
    private readonly Naming _naming;

    public Proposer(Header header, KnownNames names, Findings findings)
    {
        (_header, _names, _findings) = (header, names, findings);
        ColumnRole[] numberRoles = header.Table.Series is null ? [ColumnRole.Time, ColumnRole.Rating, ColumnRole.Ignore] : [];
        _roles = new ColumnRoles(header, names.Rules, [.. FileRole.NameRoles(header.Table.Role), .. numberRoles]);
        _naming = new Naming(header, _roles, names);
    }

    private TimeSource ByRate => new(Origin.Rate) { RateHz = _header.OwnRateHz ?? _names.Rules.RateHz };

    public Reading Likeliest()
    {
        if (_header.Table.Series is { } series)
        {
            var times = series.Time is { } list ? InColumn(list) : ByRate;
            return _naming.Whole(_naming.Start(_ => true) with { Time = times, Ratings = [series.Rating] });
        }

        var time = _header.Table.Recording is null ? _roles.Find(ColumnRole.Time, _header.HasNumbers) : _roles.Chosen(ColumnRole.Time);
        var rowsAreMoments = (time != None && !_header.IsText(time)) || _roles.HeadersAreNames || _roles.Chosen(ColumnRole.Rating) != None;
        if (!rowsAreMoments && HeaderSeries.Find(_header.Labels) is { } headers)
        {
            var orientation = new Orientation(_naming.Start(_ => true) with { Time = ByRate }, _names);
            if (orientation.Across(headers, _roles.Elsewhere(ColumnRole.Time), _findings) is { } rowEach)
            {
                return _naming.Whole(rowEach);
            }
        }

        var reading = _naming.Start(column => !_header.CountsRows(column)) with { Time = time == None ? ByRate : InColumn(time) };
        var finder = new RatingFinder(reading, _roles, _naming, _names);
        var numeric = finder.NumericColumns();
        if (time == None)
        {
            RequireRate(reading, numeric, couldRunAcross: !rowsAreMoments && _header.Table.Recording is null);
            reading = reading with { Time = ByRate with { Column = _header.Columns.FirstOrDefault(_header.IsCounter, None) } };
            LeaveOutUnnamedTimes(numeric);
        }

        var rating = finder.Find(numeric, _findings);
        return rating != None ? _naming.Long(reading, rating) : Wide(reading, numeric) ?? throw finder.Ambiguity(numeric);
    }

    private TimeSource InColumn(int column)
    {
        if (_names.Rules.RateHz is { } rate && _header.IsCounter(column))
        {
            return new(Origin.Column) { Column = column, SecondsPerUnit = 1 / rate, RateHz = rate };
        }

        var unit = HeaderWords.SecondsPerUnit(_header.Labels[column]) ?? HeaderWords.SecondsPerUnit(_header.Units?[column] ?? "");
        return new(Origin.Column) { Column = column, SecondsPerUnit = unit };
    }

    private void RequireRate(Reading reading, List<int> numeric, bool couldRunAcross)
    {
        if (couldRunAcross)
        {
            new Orientation(reading, _names).RefuseIfRowsLookLikeCurves(numeric, _naming);
        }

        if (reading.Time.RateHz is null)
        {
            var cause = _header.Row is null
                ? $"it has no header that says which column is the time of the {_header.Table.Role}."
                : $"no time column was found among {Phrase.Names(_header.Labels.Where(label => label.Length > 0))}.";
            var topic = $"the time of the {_header.Table.Role}, {(_header.Row is null ? "with no header" : "under a header")}";
            throw Alternatives.Refusal(ColumnRole.Time, _header.Place, cause, new Alternatives(reading, _names).ForTime, topic);
        }
    }

    private void LeaveOutUnnamedTimes(List<int> numeric)
    {
        if (_header.Row is null || _header.Body.Count < FewestRisingRows || numeric is not [var first, _, ..])
        {
            return;
        }

        // p1 beside p2 and p3 is a person, whose rating may well begin with a long rise. V1 may be the time, if it never falls.
        var isOneOfPeople = HeaderSeries.Find(_header.Labels) is { Prefix.Length: > 0 } series && series.Columns.Contains(first) && _header.Falls(first);
        if (_header.Rises(first) && _header.Advances(first) && _header.Meanings[first] is null && !_naming.NamesCurve(first) && !isOneOfPeople)
        {
            Remedy[] asTime = _header.Grid(first) is (1, 1) ? [] : [_header.Name(first).As(ColumnRole.Time)];
            _findings.Warn(_header.Place, $"{_header.Describe(first)} only rises, so it was not read as ratings.", asTime);
            numeric.RemoveAt(0);
        }
    }

    private Reading? Wide(Reading reading, List<int> numeric)
    {
        if (_header.Row is null || !_naming.CouldBeWide(reading) || _naming.Wide(reading, numeric) is not { } wide)
        {
            return null;
        }

        foreach (var left in numeric.Except(wide.Ratings).Where(_header.HasNumbers).GroupBy(column => _header.Labels[column].Length == 0))
        {
            var columns = (left.Count() > 1 ? "each of " : "") + Phrase.List(left.Select(_header.Describe), most: 50);
            var cause = $"{columns} holds numbers but was left out, because its header {(left.Key ? "is empty" : "does not fit --names")}.";
            _findings.Warn(Severity.Omission, _header.Place, cause);
        }

        foreach (var other in _roles.Suggested(ColumnRole.Time, clear: true).Where(column => column != wide.ColumnOf(ColumnRole.Time) && _header.Rises(column)))
        {
            var cause = $"{_header.Describe(other)} holds times too, and was not used: all the curves of a wide table share one time column.";
            _findings.Warn(_header.Place, cause);
        }

        return wide;
    }
}
