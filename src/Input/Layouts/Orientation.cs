using Empalign.Input.Cells;
using Empalign.Input.Flags;

namespace Empalign.Input.Layouts;

/// <summary>
/// A block of numbers with no time column can be read down or across. Ratings change little from one sample to the next,
/// so the block is smoother along its curves than between them.
/// </summary>
/// <param name="layout">With the name columns that headers and flags give.</param>
/// <param name="numeric">The columns of the block.</param>
/// <param name="naming">Knows whether the headers are names of curves.</param>
internal sealed class Orientation(Layout layout, List<int> numeric, LayoutNaming naming)
{
    private const int FewestColumns = 8;
    private const int MostColumnsMeasured = 500;

    /// <summary>What R, pandas, SPSS and people put before the number of a column that has no name of its own.</summary>
    private static readonly HashSet<string> AnonymousPrefixes = ["", "v", "x", "t", "var", "col", "column", "time", "timepoint", "sample", "bin", "frame"];

    private readonly Header _header = layout.Header;

    public void RefuseIfRowsLookLikeCurves()
    {
        if (_header.Row is null && numeric.Count >= FewestColumns && numeric.Count > _header.Body.Count)
        {
            const string Repair = "If each row is a curve, add a header with its names and the times, such as perceiver,stimulus,0,2,4.";
            throw new UnreadableException(_header.Place, $"it has {numeric.Count} columns of numbers and no header. {Repair}");
        }

        var isNamed = (_header.IsTargets ? layout.StimulusColumn : layout.PerceiverColumn) != ColumnRoles.None;
        if (_header.Row is null || isNamed || numeric.Count < FewestColumns || numeric.Exists(naming.NamesCurve))
        {
            return;
        }

        var series = HeaderSeries.Find(_header.Labels);
        if (!RowsLookLikeCurves(series))
        {
            return;
        }

        var role = _header.IsTargets ? ColumnRole.Stimulus : ColumnRole.Perceiver;
        var word = ColumnChoice.Word(role);
        var nameColumns = _header.Columns.Take(series?.Columns[0] ?? 0).Where(CouldNameRows).Take(2).ToList();
        var byRow = nameColumns.Select(column => _header.Choose(role, column, $"If each row is a {word}, named in {_header.Describe(column)}"));
        var entry = $"{(_header.IsTargets ? $"{FileRole.Targets}." : "")}{word}={ColumnChoice.Headers}";
        var byColumn = Remedy.Use(FlagName.Columns, entry, $"If each column is a {word}");
        var cause = $"its {numeric.Count} columns of numbers could each be a curve, but its rows look more like curves.";
        var repair = nameColumns.Count > 0 ? "" : " If they are, start each with its name, and head the samples 1, 2, 3 and so on.";
        throw new UnreadableException(_header.Place, cause + repair, [.. byRow.Append(byColumn).Select(WithRate)]);
    }

    private Remedy WithRate(Remedy remedy) => layout.RateHz is null ? remedy.And(TimeAdvice.Rate()) : remedy;

    private bool CouldNameRows(int column) =>
        column != layout.StimulusColumn && !_header.IsBlank(column) && 2 * _header.Values(column).Distinct().Count() > _header.Body.Count;

    private bool RowsLookLikeCurves(HeaderSeries? series)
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

    /// <summary>NaN where no two neighbours are both numbers.</summary>
    private static double MeanStep(IEnumerable<(double First, double Second)> neighbours) =>
        neighbours.Select(pair => Math.Abs(pair.First - pair.Second)).Where(double.IsFinite).DefaultIfEmpty(double.NaN).Average();
}
