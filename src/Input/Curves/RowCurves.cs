using System.Runtime.CompilerServices;
using Empalign.Analysis.Studies;
using Empalign.Input.Cells;
using Empalign.Input.Flags;
using Empalign.Input.Formats;
using Empalign.Input.Headers;
using Empalign.Input.Readings;

namespace Empalign.Input.Curves;

/// <summary>Finds the curves that a row adds to: one for each rating column, or one in all if the row is a curve.</summary>
internal sealed class RowCurves(Reading reading, CurveSet set, CellReader cells, Findings findings)
{
    private readonly CurveLabel[] _labels = [.. reading.Ratings.Take(reading.Time.RunsAcross ? 1 : int.MaxValue).Select(reading.LabelOf)];
    private readonly RawCurve[] _curves = new RawCurve[reading.Time.RunsAcross ? 1 : reading.Ratings.Count];
    private readonly (ColumnRole Role, WatchedCell Cell)[] _names =
        [.. CurveLabel.Roles.Where(role => reading.ColumnOf(role) != ColumnRoles.None).Select(role => (role, new WatchedCell(reading.ColumnOf(role))))];

    private readonly ColumnName[]? _wideColumns = reading.IsWide ? [.. reading.Ratings.Select(reading.Header.Name)] : null;
    private readonly SpareCells _spareCells = new(reading);
    private readonly Dictionary<string, CurveLabel?> _partsByCell = [];

    /// <summary>What the cells of the last row said. Null if they lacked a name.</summary>
    private CurveLabel? _ofRow;

    /// <summary>Lists the curves that a column or a table holds whole, even if they prove to have no sample.</summary>
    public void ClaimWholeCurves()
    {
        if (reading.Ratings.Zip(_labels).GroupBy(rating => rating.Second, rating => rating.First).FirstOrDefault(group => group.Count() > 1) is { } twins)
        {
            var columns = Phrase.List(twins.Select(reading.Header.Describe));
            throw new UnreadableException(reading.Header.Place, $"{columns} name the same curve. Remove or rename one.");
        }

        if (!reading.RowsNameCurves)
        {
            Fill(_ofRow = new());
            Array.ForEach(_curves, curve => (curve.OwnerCount, curve.Aliases) = (curve.OwnerCount + 1, reading.Aliases));
        }
    }

    /// <summary>Null, with a problem recorded, if the row lacks a name.</summary>
    [MethodImpl(HotPath.Optimised)]
    public RawCurve[]? Of(RowReader row)
    {
        var areOthers = _ofRow is null;
        foreach (var (_, cell) in _names)
        {
            areOthers |= cell.Update(row);
        }

        if (areOthers)
        {
            if ((_ofRow = NamesIn(row)) is null)
            {
                return null;
            }

            Fill(_ofRow);
        }

        _spareCells.Note(row, _curves, areOthers);
        return _curves;
    }

    private CurveLabel? NamesIn(RowReader row)
    {
        var (names, isWhole) = (new CurveLabel(), true);
        foreach (var (role, cell) in _names)
        {
            // Within one perceiver's rows an empty session continues the one above, as under merged cells.
            var continues = role == ColumnRole.Session && cell.Text.Length == 0 && _ofRow is not null && _ofRow.Perceiver == names.Perceiver;
            var name = continues ? _ofRow!.Session : NameIn(cell, role, row);
            (names, isWhole) = (names.With(role, name ?? ""), isWhole && name is not null);
        }

        return isWhole ? names : null;
    }

    private string? NameIn(WatchedCell cell, ColumnRole role, RowReader row)
    {
        if (cell.Text.Length is 0 or > InputLimits.NameLength)
        {
            Report(cell, role, row);
            return null;
        }

        if (!reading[role]!.IsPartOfCell)
        {
            return reading.Header.IsCarma2014 && role == ColumnRole.Stimulus ? LooseName.Stem(cell.Text) : cell.Text;
        }

        if (!_partsByCell.TryGetValue(cell.Text, out var parts))
        {
            var place = cells.Place(row.Number, cell.Column);
            findings.Attempt(place, () => parts = reading.Split!(cell.Text, place));
            _partsByCell[cell.Text] = parts;
        }

        return parts?[role];
    }

    private void Fill(CurveLabel ofRow)
    {
        for (var i = 0; i < _curves.Length; i++)
        {
            var label = _labels[i];
            _curves[i] = set.Curve(
                new(ofRow.Perceiver ?? label.Perceiver, ofRow.Stimulus ?? label.Stimulus, ofRow.Session ?? label.Session, ofRow.Partner ?? label.Partner),
                reading.Header.Table.Name);
            _curves[i].Column = _wideColumns?[i];
        }
    }

    private void Report(WatchedCell cell, ColumnRole role, RowReader row)
    {
        // The samples of one trial share its row.
        if (row.Number == cell.FaultyRow)
        {
            return;
        }

        cell.FaultyRow = row.Number;
        var empty = $"the {ColumnChoice.Word(role)} is empty. Every row needs its own; delete a row of totals or notes.";

        // jsPsych's column headed "stimulus" may serve only the instructions.
        var others = reading.SpareColumns.Where(column => reading.Header.Table.Series is not null && reading.Header.IsText(column));
        findings.Problem(new Finding(cells.Place(row.Number, cell.Column), cell.Text.Length == 0 ? empty : InputLimits.NameTooLong, [])
        {
            Propose = () => others.Select(column => reading.Header.Name(column).As(role)),
        });
    }
}
