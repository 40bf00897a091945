using System.Runtime.CompilerServices;
using System.Text;
using Empalign.Input.Cells;
using Empalign.Input.Flags;
using Empalign.Input.Formats;
using Empalign.Input.Headers;
using Empalign.Input.Readings;
using static Empalign.Input.Headers.ColumnRoles;

namespace Empalign.Input.Curves;

/// <summary>Streams the rows of one table into curves, as a reading says. It guesses nothing.</summary>
internal sealed class SampleReader(Reading reading, ReadingRules rules, CurveSet set, Findings findings)
{
    private const int MostProblems = 200;

    private readonly TimeSource _time = reading.Time;
    private readonly Header _header = reading.Header;
    private readonly CellReader _cells = new(reading.Header.Table, reading.Header.Labels, rules, findings);
    private readonly int[] _columns = [.. reading.Ratings];
    private readonly double _secondsPerUnit = reading.Time.SecondsPerUnit ?? 1;

    /// <summary>The first byte of the header of the first rating column: a quick test for a header that recurs.</summary>
    private readonly int _headerStart = Encoding.UTF8.GetBytes(reading.Header.Labels[reading.Ratings[0]]) is [var first, ..] ? first : None;

    /// <summary>Whether a row belongs to a curve even where its rating is missing. In a plain wide table the rows are everybody's.</summary>
    private readonly bool _rowsBelongToCurves = reading.HasNameColumn || reading.UsesRate || reading.Ratings.Count == 1;

    private readonly Dictionary<RawCurve, (double Count, double Step)> _counters = [];

    private double[]? _headerTimes;
    private long _blankRow;

    public void Read()
    {
        var (firstCurve, lastProblem, firstRow) = (set.Curves.Count, findings.ProblemCount + MostProblems, _header.FirstDataRow);
        var rowCurves = new RowCurves(reading, set, _cells, findings);
        rowCurves.ClaimWholeCurves();
        using var rows = _header.Table.Open();
        while (rows.Read())
        {
            if (rows.Number < firstRow)
            {
                ReadAboveData(rows);
            }
            else if (IsData(rows))
            {
                ReadRow(rows, rowCurves);
            }

            if (set.IsFull || findings.ProblemCount > lastProblem)
            {
                var place = _header.Table.Place(rows.Number);
                set.ThrowIfFull(place);
                throw new UnreadableException(place, $"reading stopped here, after {MostProblems} problems in this file.");
            }
        }

        _cells.Finish();
        _header.Table.WarnOfLegacyText(rows, findings);
        var isSurelyRating = _time.RunsAcross || HeaderWords.Measures(_header.Labels[_columns[0]]).Any();
        foreach (var curve in set.Curves[firstCurve..])
        {
            curve.IsSurelyRating = isSurelyRating;
            curve.UnitIsKnown = reading.UsesRate || _time.SecondsPerUnit is not null || _cells.SawTimeWithUnit;
            curve.IsFromBrowser = _header.Table.Series is { IsFromBrowser: true };
            curve.RowRateHz = reading.UsesRate && !_time.RunsAcross && rows.Slot is null ? _time.RateHz : null;
        }
    }

    private void ReadAboveData(RowReader rows)
    {
        if (rows.Number > _header.Row?.Number && rows.FirstFilled() < 0)
        {
            NoteBlank(rows);
        }
        else if (rows.Number == _header.Row?.Number && _time.Origin == Origin.Headers)
        {
            var labels = new HeaderCells(rows, _time.PrefixLength, _header.Labels.Length - rows.Count);
            _headerTimes = Array.ConvertAll(_columns, column => _cells.Time(labels, column, _secondsPerUnit));
        }
    }

    [MethodImpl(HotPath.Optimised)]
    private bool IsData(RowReader rows)
    {
        var first = rows.FirstFilled();
        if (first < 0)
        {
            NoteBlank(rows);
            return false;
        }

        var couldBeRemark = rows.Bytes(first)[0] is (byte)'%' or (byte)'#' or (byte)'`';
        var couldBeHeader = rows.Bytes(_columns[0]) is [var start, ..] && start == _headerStart;
        if ((couldBeRemark && HeaderFinder.IsRemark(rows.Texts())) || (couldBeHeader && rows.Texts().SequenceEqual(_header.Labels)))
        {
            return false;
        }

        return rows.Count == _header.Labels.Length || HasUsableWidth(rows);
    }

    private bool HasUsableWidth(RowReader rows)
    {
        var width = _header.Labels.Length;
        if (rows.Count > width && rows.FirstFilled(width) is >= 0 and var extra)
        {
            var cause = $"the row has more cells than the {(_header.Row is null ? "first row" : "header")}, which has {width}. {Table.CommaAdvice}";
            Remedy[] remedies = width == 1 ? [Remedy.Use(FlagName.DecimalMark, "comma", "If it is a decimal comma")] : [];
            findings.Problem(_cells.Place(rows.Number, extra), cause, remedies);
            return false;
        }

        if (rows.Count < width && _columns.Length == 1 && rows.Count < _header.Body[0].Cells.Length)
        {
            findings.Warn(_header.Table.Place(rows.Number), "the row has fewer cells than the header. Those at its end were taken as missing.");
        }

        return true;
    }

    /// <summary>Where only its position gives a row its time, a blank row may be a gap in the ratings or just in the file.</summary>
    private void NoteBlank(RowReader rows)
    {
        if (_blankRow == 0 && reading.UsesRate && !reading.HasNameColumn && (rows.Count > 1 || _header.Labels.Length == 1))
        {
            _blankRow = rows.Number;
        }
    }

    [MethodImpl(HotPath.Optimised)]
    private void ReadRow(RowReader rows, RowCurves rowCurves)
    {
        if (_blankRow != 0)
        {
            const string Cause = "under --rate an empty row could be a missing sample or nothing, and that moves every later time.";
            findings.Problem(_header.Table.Place(_blankRow), $"{Cause} Write NA in it, or delete it.");
            _blankRow = 0;
        }

        var (problemsBefore, hasTimeColumn) = (findings.ProblemCount, _time.Origin == Origin.Column);
        var rowTime = hasTimeColumn ? _cells.Time(rows, _time.Column, _secondsPerUnit) : double.NaN;

        // R leaves a row of nothing but NA where a subset met a missing value; it names nobody.
        if (double.IsNaN(rowTime) && hasTimeColumn && Array.TrueForAll(rows.Texts(), rules.Missing.Contains))
        {
            return;
        }

        var curves = rowCurves.Of(rows);
        if (!hasTimeColumn && _time.Column != None && curves is not null)
        {
            CheckCounter(rows, curves[0]);
        }

        for (var i = 0; i < _columns.Length; i++)
        {
            var value = _cells.Value(rows, _columns[i]);
            if (curves is null)
            {
                continue;
            }

            var curve = curves[_time.RunsAcross ? 0 : i];
            var time = hasTimeColumn ? rowTime : TimeByPosition(rows, curve, i);
            if (double.IsNaN(value))
            {
                curve.NoteMissing(_rowsBelongToCurves ? time : double.NaN);
            }
            else if (!double.IsNaN(time))
            {
                set.Add(curve, time, value, rows.Number);
            }
            else if (findings.ProblemCount == problemsBefore)
            {
                findings.Warn(_cells.Place(rows.Number, _columns[i]), CellReader.NoTime);
            }
        }
    }

    [MethodImpl(HotPath.Optimised)]
    private double TimeByPosition(RowReader rows, RawCurve curve, int ratingIndex)
    {
        if (!reading.UsesRate)
        {
            return _headerTimes![ratingIndex];
        }

        var slot = _time.RunsAcross ? ratingIndex : rows.Slot ?? curve.SlotCount++;
        var seconds = TimeSyntax.Tidy(slot / _time.RateHz!.Value);
        return _header.Table.Recording is { StartSeconds: not 0 and var start } ? TimeSyntax.Since(-start, seconds) : seconds;
    }

    private void CheckCounter(RowReader rows, RawCurve curve)
    {
        if (!Numeral.TryParsePlain(rows.Bytes(_time.Column), out var count))
        {
            return;
        }

        var (last, lastStep) = _counters.GetValueOrDefault(curve, (double.NaN, double.NaN));
        var step = count.Value - last;
        _counters[curve] = (count.Value, step);
        if (step <= 0 || Math.Abs(step - lastStep) > 0.25 * lastStep)
        {
            findings.Warn(
                _cells.Place(rows.Number, _time.Column),
                "the numbering jumps here, but --rate takes the rows as evenly spaced and in order.",
                _header.Name(_time.Column).As(ColumnRole.Time, "To take the times from these numbers"));
        }
    }

    /// <summary>The header row with the letters before each time taken off, and moved right past R's row names.</summary>
    private sealed class HeaderCells(RowReader row, int prefixLength, int shift) : RowReader
    {
        public override long Number => row.Number;

        public override int Count => row.Count + shift;

        public override bool Read() => false;

        public override ReadOnlySpan<byte> Bytes(int column) =>
            Encoding.UTF8.GetBytes(row.Text(column - shift) is var text && text.Length > prefixLength ? text[prefixLength..] : text);

        public override bool IsStoredNumber(int column) => row.IsStoredNumber(column - shift);

        public override void Dispose()
        {
        }
    }
}
