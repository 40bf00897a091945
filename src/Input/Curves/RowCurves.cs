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
    private readonly CurveLabel[] _labels = reading.Time.RunsAcross ? [reading.LabelOf(reading.Ratings[0])] : [.. reading.Ratings.Select(reading.LabelOf)];
    private readonly RawCurve[] _curves = new RawCurve[reading.Time.RunsAcross ? 1 : reading.Ratings.Count];
    private readonly WatchedCell? _perceiver = Watch(reading.Perceiver);
    private readonly WatchedCell? _stimulus = Watch(reading.Stimulus);
    private readonly WatchedCell? _session = Watch(reading.Session);
    private readonly WatchedCell? _partner = Watch(reading.Partner);
    private readonly ColumnName[]? _wideColumns = reading.IsWide ? [.. reading.Ratings.Select(reading.Header.Name)] : null;
    private readonly SpareCells _spareCells = new(reading);
    private readonly Dictionary<string, CurveLabel?> _partsByCell = [];

    /// <summary>What the cells of the last row said. Null if they lacked a name.</summary>
    private CurveLabel? _ofRow;

    /// <summary>Lists the curves that a column or a table holds whole, even if they prove to have no sample.</summary>
    public void ClaimWholeCurves()
    {
        if (_labels.Distinct().Count() < _labels.Length)
        {
            var twins = reading.Ratings.GroupBy(reading.LabelOf).First(alike => alike.Count() > 1);
            var columns = Phrase.List(twins.Select(reading.Header.Describe));
            throw new UnreadableException(reading.Header.Place, $"{columns} name the same curve. Remove or rename one.");
        }

        if (!reading.RowsNameCurves)
        {
            Fill(_ofRow = CurveLabel.Nameless);
            Array.ForEach(_curves, curve => (curve.OwnerCount, curve.Aliases) = (curve.OwnerCount + 1, reading.Aliases));
        }
    }

    /// <summary>Null, with a problem recorded, if the row lacks a name.</summary>
    [MethodImpl(HotPath.Optimised)]
    public RawCurve[]? Of(RowReader row)
    {
        // Every cell must see every row, so none of these may be skipped.
        var areOthers = (_ofRow is null) | Changes(_perceiver, row) | Changes(_stimulus, row) | Changes(_session, row) | Changes(_partner, row);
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

    private static WatchedCell? Watch(NameSource? source) => source is { Origin: Origin.Column } ? new(source.Column) : null;

    private static bool Changes(WatchedCell? cell, RowReader row) => cell is not null && cell.Update(row);

    private CurveLabel? NamesIn(RowReader row)
    {
        var lacksName = false;
        var (perceiver, stimulus) = (Name(_perceiver, ColumnRole.Perceiver), Name(_stimulus, ColumnRole.Stimulus));

        // Within one perceiver's rows an empty session continues the one above, as under merged cells.
        var continues = _session is { Text: "" } && _ofRow is not null && _ofRow.Perceiver == perceiver;
        var names = new CurveLabel(perceiver, stimulus, continues ? _ofRow!.Session : Name(_session, ColumnRole.Session), Name(_partner, ColumnRole.Partner));
        return lacksName ? null : names;

        string? Name(WatchedCell? cell, ColumnRole role)
        {
            var name = cell is null ? null : NameIn(cell, role, row);
            lacksName |= cell is not null && name is null;
            return name;
        }
    }

    private string? NameIn(WatchedCell cell, ColumnRole role, RowReader row)
    {
        if (cell.Text.Length is 0 or > InputLimits.NameLength)
        {
            Report(cell, role, row);
            return null;
        }

        var isMediaPath = reading.Header.IsCarma2014 && role == ColumnRole.Stimulus;
        return reading[role]!.IsPartOfCell ? PartsOf(cell, row)?[role] : isMediaPath ? LooseName.Stem(cell.Text) : cell.Text;
    }

    private CurveLabel? PartsOf(WatchedCell cell, RowReader row)
    {
        if (!_partsByCell.TryGetValue(cell.Text, out var parts))
        {
            var place = cells.Place(row.Number, cell.Column);
            findings.Attempt(place, () => parts = reading.Split!(cell.Text, place));
            _partsByCell[cell.Text] = parts;
        }

        return parts;
    }

    private void Fill(CurveLabel ofRow)
    {
        for (var i = 0; i < _curves.Length; i++)
        {
            _curves[i] = set.Curve(ofRow.Or(_labels[i]), reading.Header.Table.Name);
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

/// <summary>Marks each curve with the values of its table's unused columns, one of which may tell its tries apart.</summary>
internal sealed class SpareCells
{
    private const int MostColumns = 10;

    private readonly List<Watched> _watched = [];

    public SpareCells(Reading reading)
    {
        var header = reading.Header;
        foreach (var column in reading.SpareColumns.Where(column => !header.IsCounter(column) && header.Meanings[column]?.Role is not ColumnRole.Rating))
        {
            _watched.Add(new(new WatchedCell(column), MarkerOf(reading, column)));
        }

        if (_watched.Count > 1)
        {
            var likeliestFirst = _watched.OrderByDescending(each => each.Marker.Sense).ThenBy(each => HeaderWords.IsTrait(each.Marker.Label));
            _watched = [.. likeliestFirst.Take(MostColumns)];
        }
    }

    /// <summary>Takes a row before its samples are added to these curves, which may be others than those of the row before.</summary>
    [MethodImpl(HotPath.Optimised)]
    public void Note(RowReader row, RawCurve[] curves, bool areOtherCurves)
    {
        for (var i = 0; i < _watched.Count; i++)
        {
            // An empty cell continues the one above, as under merged cells.
            var (cell, marker) = _watched[i];
            if (!(cell.Update(row) || areOtherCurves) || cell.Text.Length == 0)
            {
                continue;
            }

            var isHopeless = false;
            foreach (var curve in curves)
            {
                isHopeless |= curve.Mark(marker, cell.Text).HasTooManyValues;
            }

            if (isHopeless)
            {
                marker.IsAbandoned = true;
                _watched.RemoveAt(i--);
            }
        }
    }

    private static Marker MarkerOf(Reading reading, int index)
    {
        var column = reading.Header.Name(index);
        return new(column.Label.Length > 0 ? column.Label : $"{column}", $"{column}", HeaderWords.Sense(column.Label))
        {
            Column = column,
            FreeRoles = Array.FindAll(FileRole.NameRoles(column.FileRole), reading.IsFree),
        };
    }

    private sealed record Watched(WatchedCell Cell, Marker Marker);
}

/// <summary>One column's cell from row to row. Rows of one curve mostly follow each other, so it is decoded only when its bytes change.</summary>
internal sealed class WatchedCell(int column)
{
    private byte[] _bytes = new byte[32];
    private int _length = -1;

    public int Column => column;

    public string Text { get; private set; } = "";

    /// <summary>The last row in which it was reported as no usable name.</summary>
    public long FaultyRow { get; set; }

    /// <summary>Whether the cell differs from that of the row before.</summary>
    [MethodImpl(HotPath.Optimised)]
    public bool Update(RowReader row)
    {
        var current = row.Bytes(column);
        if (current.Length == _length && current.SequenceEqual(_bytes.AsSpan(0, _length)))
        {
            return false;
        }

        _length = current.Length;
        _bytes = _length > _bytes.Length ? new byte[_length] : _bytes;
        current.CopyTo(_bytes);
        Text = row.Text(column);
        return true;
    }
}
