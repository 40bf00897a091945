using System.Runtime.CompilerServices;
using Empalign.Input.Cells;
using Empalign.Input.Flags;
using Empalign.Input.Formats;
using Empalign.Input.Readings;

namespace Empalign.Input.Curves;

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
