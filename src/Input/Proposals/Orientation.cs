using Empalign.Analysis.Studies;
using Empalign.Input.Cells;
using Empalign.Input.Flags;
using Empalign.Input.Headers;
using Empalign.Input.Readings;
using static Empalign.Input.Headers.ColumnRoles;

namespace Empalign.Input.Proposals;

/// <summary>A block of numbers with no time column can be read down or across. Across, the headers time or count the samples.</summary>
internal sealed class Orientation(Reading reading, KnownNames names)
{
    private const int FewestColumns = 8;
    private const int MostColumnsMeasured = 500;

    /// <summary>What R, pandas, SPSS and people put before the number of a column that has no name of its own.</summary>
    private static readonly HashSet<string> AnonymousPrefixes = ["", "v", "x", "t", "var", "col", "column", "time", "timepoint", "sample", "bin", "frame"];

    private readonly Header _header = reading.Header;

    /// <summary>What a row would be, if it were a curve.</summary>
    private readonly ColumnRole _rowRole = reading.Header.IsTargets ? ColumnRole.Stimulus : ColumnRole.Perceiver;

    /// <summary>The reading with one row a curve, or null if the rows are not curves. The entry is that of --columns which says that they are.</summary>
    public Reading? Across(HeaderSeries series, ColumnChoice? entry, Findings findings)
    {
        var named = reading;
        if (entry is null && !reading.HasNameColumn && reading[_rowRole] is null && series.MeansTime && UnheadedNames(series) is [var column])
        {
            named = reading.With(_rowRole, NameSource.InColumn(column)! with { IsGuessed = _header.Meanings[column]?.Role != _rowRole });
        }

        var isLoneCurve = series.HasUnit && _header.Body.Count == 1;
        if (entry is null && !isLoneCurve && (!named.RowsNameCurves || NamesFillRowAfterRow(named, series)))
        {
            // Headers with a unit of time name no curves, so such a table must not go on to be read as wide.
            var cause = $"the headers are times, so each row is a curve, but no one column names its {ColumnChoice.Word(_rowRole)}.";
            return series.HasUnit ? throw Alternatives.Refusal(_rowRole, _header.Place, cause, () => ByRow(UnheadedNames(series))) : null;
        }

        entry?.Used = true;
        if (named[_rowRole] is { IsGuessed: true, Column: var guessed } && _header.Labels[guessed].Length > 0)
        {
            var cause = $"no header names the {ColumnChoice.Word(_rowRole)}, so {_header.Describe(guessed)} was taken.";
            findings.Warn(new Finding(_header.Place, cause, ByRow([guessed])) { Bearing = Bearing.Doubt });
        }

        var hasRate = reading.Time.RateHz is not null;
        var areTimes = series.MeansTime && !(series.CountsSamples && (hasRate || series.Prefix.Length > 0));
        if (!areTimes && !hasRate)
        {
            var labels = Phrase.Names(series.Columns.Select(index => _header.Labels[index]), most: 3);
            throw new UnreadableException(_header.Place, $"the headers {labels} number the samples but do not give their times.", Alternatives.Rate());
        }

        if (areTimes && series.CountsSamples && series.Numbers[0] == 1)
        {
            findings.Warn(_header.Place, "the headers 1, 2, 3 and so on were read as times.", Alternatives.Rate("If they only number samples"));
        }

        foreach (var neighbour in named.SpareColumns.Intersect([series.Columns[0] - 1, series.Columns[^1] + 1]).Where(_header.HasNumbers))
        {
            var cause = "holds numbers next to the ratings but was left out, because its header does not continue their series.";
            findings.Warn(_header.Place, $"{_header.Describe(neighbour)} {cause}");
        }

        var inHeaders = new TimeSource(Origin.Headers) { PrefixLength = series.Prefix.Length, SecondsPerUnit = HeaderWords.SecondsPerUnit(series.Prefix) };
        return named with { Ratings = series.Columns, Time = (areTimes ? inHeaders : reading.Time) with { RunsAcross = true } };
    }

    /// <summary>Before a table is read down its columns of numbers.</summary>
    public void RefuseIfRowsLookLikeCurves(List<int> numeric, Naming naming)
    {
        if (_header.Row is null && numeric.Count >= FewestColumns && numeric.Count > _header.Body.Count)
        {
            const string Repair = "If each row is a curve, add a header with its names and the times, such as perceiver,stimulus,0,2,4.";
            var alternatives = new Alternatives(reading, names);
            var remedies = alternatives.TimesInHeaders().Concat(alternatives.InHeaders(numeric));
            throw new UnreadableException(_header.Place, $"it has {numeric.Count} columns of numbers and no header. {Repair}", [.. remedies]);
        }

        var series = HeaderSeries.Find(_header.Labels);
        var couldBeEither = _header.Row is not null && reading.ColumnOf(_rowRole) == None && numeric.Count >= FewestColumns;
        if (couldBeEither && !numeric.Exists(naming.NamesCurve) && IsSmootherAcross(numeric, series))
        {
            var columns = reading.SpareColumns.Where(column => column < series?.Columns[0] && CouldNameRows(column)).ToList();
            var cause = $"its {numeric.Count} columns of numbers could each be a curve, but its rows look more like curves.";
            var repair = series is not null ? "" : " If they are, start each with its name, and head the samples 1, 2, 3 and so on.";
            throw new UnreadableException(_header.Place, cause + repair, [.. ByRow(columns), .. new Alternatives(reading, names).InHeaders(numeric).Take(1)]);
        }
    }

    /// <summary>NaN where no two neighbours are both numbers.</summary>
    private static double MeanStep(IEnumerable<(double First, double Second)> neighbours) =>
        neighbours.Select(pair => Math.Abs(pair.First - pair.Second)).Where(double.IsFinite).DefaultIfEmpty(double.NaN).Average();

    private bool CouldNameRows(int column) =>
        2 * _header.Values(column).Distinct().Count() > _header.Body.Count && (_header.IsText(column) || _header.HasWholeNumbers(column));

    /// <summary>The rows may be named by one of these columns, or by none. Numbers are as likely an age, where there are other names to go by.</summary>
    private List<Remedy> ByRow(List<int> columns)
    {
        var hasOtherNames = names.InCollection || _header.Table.IsOneOfSeveral || _header.Body.Count == 1;
        var byIsLikely = columns.ToLookup(
            column => !HeaderWords.IsTrait(_header.Labels[column]) && (_header.IsText(column) || !hasOtherNames),
            column => _header.Name(column).As(_rowRole, $"If each row is a {ColumnChoice.Word(_rowRole)}, named in {_header.Describe(column)}"));
        var byOtherNames = hasOtherNames || columns.Count != 1 || _header.IsText(columns[0]) ? new Alternatives(reading, names).TimesInHeaders() : [];
        return [.. byIsLikely[true], .. byOtherNames, .. byIsLikely[false]];
    }

    /// <summary>The columns before the series that could name the rows. Numbers can, where the header or the series' unit leaves no other reading.</summary>
    private List<int> UnheadedNames(HeaderSeries series)
    {
        var leading = _header.Columns.Take(series.Columns[0]).Where(column => column != reading.ColumnOf(ColumnRole.Session)).ToList();
        if (leading.Count(_header.IsText) > 1)
        {
            leading.RemoveAll(column => HeaderWords.IsSession(_header.Labels[column]));
        }

        if (leading.Exists(_header.IsText))
        {
            return leading.FindAll(_header.IsText);
        }

        var areSurelyTimes = series.HasUnit || (series.Prefix.Length > 0 && !series.CountsSamples && !series.Numbers.TrueForAll(double.IsInteger));
        var headed = leading.FindAll(column => _header.Meanings[column]?.Role == _rowRole && (areSurelyTimes || !_header.CountsRows(column)));
        return headed.Count == 0 && areSurelyTimes ? leading : headed;
    }

    /// <summary>Under p1, p2, p3 the rows may as well be samples, and then the same names recur.</summary>
    private bool NamesFillRowAfterRow(Reading named, HeaderSeries series)
    {
        var headedSession = _header.Columns.Where(column => HeaderWords.IsSession(_header.Labels[column])).Take(named.Session is null ? 1 : 0);
        var columns = CurveLabel.Roles.Select(named.ColumnOf).Where(column => column != None).Concat(headedSession).ToList();
        var distinct = _header.Body.DistinctBy(row => string.Join('\n', columns.Select(column => row[column]))).Count();
        return !series.HasUnit && (series.Prefix.Length == 0 ? 4 * distinct < _header.Body.Count : 2 * distinct <= _header.Body.Count);
    }

    /// <summary>Ratings change little from one sample to the next, so a block is smoother along its curves than between them.</summary>
    private bool IsSmootherAcross(List<int> numeric, HeaderSeries? series)
    {
        var rows = _header.Body.Count;
        var isAnonymous = series is not null && AnonymousPrefixes.Contains(HeaderWords.Key(series.Prefix));
        if (isAnonymous && rows < FewestColumns && numeric.Count >= 2 * rows)
        {
            return true;
        }

        var columns = (series?.Columns ?? numeric).Take(MostColumnsMeasured).ToList();
        var block = _header.Body.Select(row => columns.ConvertAll(column => Numeral.TryParse(row[column], out var cell) ? cell.Value : double.NaN)).ToList();
        var across = MeanStep(block.SelectMany(row => row.Zip(row.Skip(1))));
        var down = MeanStep(block.Zip(block.Skip(1)).SelectMany(pair => pair.First.Zip(pair.Second)));

        // Raters who agree closely make a wide table smooth across too, so headers that could be their names get the benefit of the doubt.
        return isAnonymous ? across < (numeric.Count > rows ? 1 : 0.5) * down : numeric.Count > 2 * rows && across < 0.75 * down;
    }
}
