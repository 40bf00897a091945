using System.Runtime.CompilerServices;
using Empalign.Input.Cells;
using Empalign.Input.Formats;
using Empalign.Input.Layouts;

namespace Empalign.Input.Curves;

/// <summary>Marks each curve with the values of its table's unused columns, one of which may tell its tries apart.</summary>
internal sealed class SpareCells
{
    private const int MostColumns = 10;

    private readonly List<(WatchedCell Cell, Marker Marker)> _watched;

    public SpareCells(Layout layout)
    {
        var header = layout.Header;
        var candidates = layout.SpareColumns.Where(column => !header.IsCounter(column) && header.Meanings[column]?.Role is not ColumnRole.Rating);
        var likeliestFirst = candidates.OrderByDescending(column => HeaderWords.Sense(header.Labels[column])).Take(MostColumns);
        _watched = [.. likeliestFirst.Select(column => (new WatchedCell(column), MarkerOf(layout, column)))];
    }

    /// <param name="row">Before its samples are added.</param>
    /// <param name="curves">Those that the row adds to.</param>
    /// <param name="areOtherCurves">Whether the row before added to others.</param>
    [MethodImpl(HotPath.Optimised)]
    public void Note(RowReader row, RawCurve[] curves, bool areOtherCurves)
    {
        for (var i = 0; i < _watched.Count; i++)
        {
            // An empty cell continues the one above, as under merged cells.
            var (cell, marker) = _watched[i];
            if (!(cell.Update(row) || areOtherCurves) || cell.Text!.Length == 0)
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

    private static Marker MarkerOf(Layout layout, int column)
    {
        var header = layout.Header;
        var lacksPerceiver = !header.IsTargets && layout.PerceiverColumn == ColumnRoles.None;
        var lacksSession = !header.IsTargets && layout.SessionColumn == ColumnRoles.None;
        var label = header.Labels[column];
        return new(label.Length > 0 ? label : header.Describe(column), header.Describe(column), HeaderWords.Sense(label))
        {
            AsStimulus = layout.StimulusColumn == ColumnRoles.None ? header.Choose(ColumnRole.Stimulus, column, "If it names the stimulus") : null,
            AsPerceiver = lacksPerceiver ? header.Choose(ColumnRole.Perceiver, column, "If it names the perceiver") : null,
            AsSession = lacksSession ? header.Choose(ColumnRole.Session, column, "If they are sessions, each to be scored") : null,
        };
    }
}
