using Empalign.Analysis.Studies;
using Empalign.Input.Cells;
using Empalign.Input.Flags;
using Empalign.Input.Formats;
using static Empalign.Input.Layouts.ColumnRoles;

namespace Empalign.Input.Layouts;

/// <summary>
/// Tells from a table's header and first rows which columns hold its names, times and ratings, or says what flag would.
/// It tries one row a curve first. Otherwise a row is one moment, with one column of ratings (long) or one for each curve (wide).
/// </summary>
internal sealed class LayoutDetector
{
    private const int FewestRisingRows = 12;

    private readonly Header _header;
    private readonly ReadingRules _rules;
    private readonly CurveNamer _namer;
    private readonly Findings _findings;
    private readonly ColumnRoles _roles;
    private readonly LayoutNaming _naming;
    private readonly RatingColumnFinder _ratingFinder;

    public LayoutDetector(Header header, ReadingRules rules, CurveNamer namer, Findings findings)
    {
        (_header, _rules, _namer, _findings) = (header, rules, namer, findings);
        ColumnRole[] names = header.IsTargets ? [ColumnRole.Stimulus] : [ColumnRole.Perceiver, ColumnRole.Stimulus, ColumnRole.Session];
        _roles = new ColumnRoles(header, rules, header.Table.Series is null ? [.. names, ColumnRole.Time, ColumnRole.Rating] : names);
        _naming = new LayoutNaming(header, namer, _roles.HeadersAreNames);
        _ratingFinder = new RatingColumnFinder(header, _roles, _naming, findings)
        {
            Wanted = namer.InCollection ? rules.WantedRatingHeader(header.Table.Role) : null,
        };
    }

    public Layout Detect()
    {
        if (_header.Table.Series is { } series)
        {
            var trials = WithNameColumns(_ => true) with { TimeColumn = series.Time ?? None };
            return _naming.OfSeries(series.Time is null ? trials : TimedByColumn(trials), series.Rating);
        }

        var time = _header.Table.Recording is null ? _roles.Find(ColumnRole.Time, _header.HasNumbers) : _roles.Chosen(ColumnRole.Time);
        if (OneRowACurve(time) is { } rowEach)
        {
            return rowEach;
        }

        var layout = WithNameColumns(column => !_header.CountsRows(column)) with { TimeColumn = time };
        var numeric = _ratingFinder.NumericColumns(layout);
        layout = time == None ? TimedByRate(layout, numeric) : TimedByColumn(layout);
        if (time == None && LooksLikeUnnamedTimes(numeric))
        {
            var remedy = _header.Choose(ColumnRole.Time, numeric[0], "If it holds the times");
            _findings.Warn(_header.Place, $"{_header.Describe(numeric[0])} only rises, so it was not read as ratings.", remedy);
            numeric.RemoveAt(0);
        }

        var rating = _ratingFinder.Find(layout, numeric);
        return rating == None ? Wide(layout, numeric) : _naming.OneRatingColumn(layout, rating);
    }

    private Layout? OneRowACurve(int time)
    {
        var hasTimeColumn = time != None && !_header.IsText(time);
        if (hasTimeColumn || _roles.HeadersAreNames || _roles.Chosen(ColumnRole.Rating) != None || HeaderSeries.Find(_header.Labels) is not { } series)
        {
            return null;
        }

        var layout = new RowLayout(_header, series, _findings).Detect(WithNameColumns(_ => true));
        return layout is null ? null : _naming.RowEach(layout, series.Columns);
    }

    private Layout WithNameColumns(Predicate<int> canBeName)
    {
        // In a folder, a file's name says more than a vague header such as "id" or "Filename".
        var byPath = _namer.InCollection ? _namer.Pattern : null;
        var pathGivesPerceiver = byPath is { HasPerceiver: true };
        var pathGivesStimulus = _header.IsTargets ? _namer.InCollection : byPath is { HasStimulus: true };
        var perceiver = _header.IsTargets
            ? None
            : _roles.Find(ColumnRole.Perceiver, column => !pathGivesPerceiver && canBeName(column) && !_header.IsBlank(column));
        var stimulus = _roles.Find(ColumnRole.Stimulus, column => !pathGivesStimulus && _header.IsText(column));
        if (_header.IsTargets && !pathGivesStimulus && stimulus == None)
        {
            // A target is a person too, and a lab may name each stimulus after theirs.
            List<int> people = [.. _roles.Suggested(ColumnRole.Perceiver, clear: true), .. _roles.Suggested(ColumnRole.Perceiver, clear: false)];
            stimulus = people.FindAll(canBeName).FirstOrDefault(None);
        }

        return new Layout(_header)
        {
            PerceiverColumn = perceiver,
            StimulusColumn = stimulus,
            SessionColumn = _roles.Chosen(ColumnRole.Session),
            RateHz = _header.OwnRateHz ?? _rules.RateHz,
        };
    }

    private Layout TimedByColumn(Layout layout)
    {
        if (_rules.RateHz is { } rate && _header.IsCounter(layout.TimeColumn))
        {
            return layout with { CountsSamples = true, SecondsPerUnit = 1 / rate, RateHz = rate };
        }

        var (label, caption) = (_header.Labels[layout.TimeColumn], _header.Units?[layout.TimeColumn] ?? "");
        return layout with { SecondsPerUnit = HeaderWords.SecondsPerUnit(label) ?? HeaderWords.SecondsPerUnit(caption) };
    }

    private Layout TimedByRate(Layout layout, List<int> numeric)
    {
        if (!_roles.HeadersAreNames && _roles.Chosen(ColumnRole.Rating) == None && _header.Table.Recording is null)
        {
            new Orientation(layout, numeric, _naming).RefuseIfRowsLookLikeCurves();
        }

        if (layout.RateHz is null)
        {
            _ratingFinder.ReportDoubt(layout, numeric);
            throw TimeAdvice.Refusal(_header, _namer);
        }

        return layout with { CounterColumn = _header.Columns.Where(_header.IsCounter).FirstOrDefault(None) };
    }

    private bool LooksLikeUnnamedTimes(List<int> numeric)
    {
        if (_header.Row is null || numeric.Count < 2 || _header.Body.Count < FewestRisingRows)
        {
            return false;
        }

        // p1 beside p2 and p3 is a person, whose rating may well begin with a long rise. V1 may be the time, if it never falls.
        var first = numeric[0];
        var isOneOfPeople = HeaderSeries.Find(_header.Labels) is { Prefix.Length: > 0 } series && series.Columns.Contains(first) && _header.Falls(first);
        return _header.Rises(first) && _header.Meanings[first] is null && !_naming.NamesCurve(first) && !isOneOfPeople;
    }

    private Layout Wide(Layout layout, List<int> numeric)
    {
        if (_header.Row is null || !_naming.CouldBeWide(layout))
        {
            var filled = numeric.FindAll(_header.HasNumbers);
            var couldBeOneColumn = _header is { Row: null, Labels.Length: 2, Table.Separator: ',' } && layout.UsesRate;
            Remedy[] decimalComma = couldBeOneColumn ? [Remedy.Use(FlagName.DecimalMark, "comma", "If it is one column with decimal commas")] : [];
            throw _roles.Ambiguity(ColumnRole.Rating, filled.Count > 1 ? filled : numeric, decimalComma);
        }

        var ratings = _naming.OfHeaders(layout, numeric) ?? throw _roles.Ambiguity(ColumnRole.Rating, numeric, _naming.WideRemedies(numeric));
        foreach (var column in numeric.Except(ratings.Select(rating => rating.Index)).Where(_header.HasNumbers))
        {
            var reason = _header.Labels[column].Length == 0 ? "is empty" : "does not fit --names";
            _findings.Warn(Severity.Omission, _header.Place, $"{_header.Describe(column)} holds numbers but was left out, because its header {reason}.");
        }

        foreach (var other in _roles.Suggested(ColumnRole.Time, clear: true).Where(column => column != layout.TimeColumn && _header.Rises(column)))
        {
            var cause = $"{_header.Describe(other)} holds times too, and was not used: all the curves of a wide table share one time column.";
            _findings.Warn(_header.Place, cause);
        }

        return layout with { Shape = Layout.WideShape, Ratings = ratings };
    }
}
