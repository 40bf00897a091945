using System.Runtime.CompilerServices;
using Empalign.Analysis.Studies;
using Empalign.Input.Cells;
using Empalign.Input.Flags;
using Empalign.Input.Formats;
using Empalign.Input.Layouts;
using static Empalign.Input.Layouts.ColumnRoles;

namespace Empalign.Input.Curves;

/// <summary>Streams the rows of one table into curves, whatever its layout.</summary>
internal sealed class SampleReader
{
    private const int MostProblems = 200;

    private readonly Layout layout;
    private readonly Header header;
    private readonly ReadingRules rules;
    private readonly CurveSet set;
    private readonly Findings findings;
    private readonly CellReader cells;
    private readonly RowCurves rowCurves;
    private readonly int[] columns;
    private readonly double secondsPerUnit;

    /// <summary>The first byte of the header of the first rating column: a quick test for a header that recurs.</summary>
    private readonly int headerStart;

    private readonly Dictionary<RawCurve, (double Count, double Step)> counters = [];

    private double[]? headerTimes;
    private long blankRow;

    public SampleReader(Layout layout, ReadingRules rules, CurveNamer namer, CurveSet set, Findings findings)
    {
        (this.layout, header, this.rules, this.set, this.findings) = (layout, layout.Header, rules, set, findings);
        cells = new CellReader(header.Table, header.Labels, rules, findings);
        rowCurves = new RowCurves(layout, namer, set, cells, findings);
        columns = [.. layout.Ratings.Select(rating => rating.Index)];
        secondsPerUnit = layout.SecondsPerUnit ?? 1;
        headerStart = System.Text.Encoding.UTF8.GetBytes(header.Labels[columns[0]]) is [var first, ..] ? first : None;
    }

    public void Read()
    {
        var (firstCurve, lastProblem, firstRow) = (set.Curves.Count, findings.ProblemCount + MostProblems, header.FirstDataRow);
        rowCurves.ClaimWholeCurves();
        using var rows = header.Table.Open();
        while (rows.Read())
        {
            if (rows.Number < firstRow)
            {
                ReadAboveData(rows);
            }
            else if (IsData(rows))
            {
                ReadRow(rows);
            }

            if (set.IsFull)
            {
                throw new UnreadableException(header.Table.Place(rows.Number), $"the {set.Role} pass the limit of {InputLimits.Samples:N0} samples or {InputLimits.Curves:N0} curves. Split the study by stimulus.");
            }

            if (findings.ProblemCount > lastProblem)
            {
                throw new UnreadableException(header.Table.Place(rows.Number), $"reading stopped here, after {MostProblems} problems in this file.");
            }
        }

        cells.Finish();
        header.Table.WarnOfLegacyText(rows, findings);
        foreach (var curve in set.Curves[firstCurve..])
        {
            curve.UnitIsKnown = layout.UsesRate || layout.SecondsPerUnit is not null || cells.SawTimeWithUnit;
        }
    }

    private void ReadAboveData(RowReader rows)
    {
        if (rows.Number > header.Row?.Number && rows.FirstFilled() < 0)
        {
            NoteBlank(rows);
        }
        else if (rows.Number == header.Row?.Number && layout.TimePrefixLength is { } prefixLength)
        {
            var labels = new HeaderCells(rows, prefixLength, header.Labels.Length - rows.Count);
            headerTimes = Array.ConvertAll(columns, column => cells.Time(labels, column, secondsPerUnit));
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

        if ((rows.Bytes(first)[0] is (byte)'%' or (byte)'#' or (byte)'`' && HeaderFinder.IsRemark(rows.Texts()))
            || (rows.Bytes(columns[0]) is [var start, ..] && start == headerStart && rows.Texts().SequenceEqual(header.Labels)))
        {
            return false;
        }

        if (rows.Count > header.Labels.Length && rows.FirstFilled(header.Labels.Length) is >= 0 and var extra)
        {
            findings.Problem(cells.Place(rows.Number, extra), $"the row has more cells than the {(header.Row is null ? "first row" : "header")}, which has {header.Labels.Length}. A comma inside a name or a number needs quotes around the cell{(header.Labels.Length == 1 ? ", or --decimal comma" : "")}.");
            return false;
        }

        if (rows.Count < header.Labels.Length && columns.Length == 1 && rows.Count < header.Body[0].Cells.Length)
        {
            findings.Warn(header.Table.Place(rows.Number), "the row has fewer cells than the header. Those at its end were taken as missing.");
        }

        return true;
    }

    /// <summary>Where only its position gives a row its time, a blank row may be a gap in the ratings or just in the file.</summary>
    private void NoteBlank(RowReader rows)
    {
        if (blankRow == 0 && layout.UsesRate && !layout.HasNameColumn && (rows.Count > 1 || header.Labels.Length == 1))
        {
            blankRow = rows.Number;
        }
    }

    [MethodImpl(HotPath.Optimised)]
    private void ReadRow(RowReader rows)
    {
        if (blankRow != 0)
        {
            findings.Problem(header.Table.Place(blankRow), "under --rate an empty row could be a missing sample or nothing, and that moves every later time. Write NA in it, or delete it.");
            blankRow = 0;
        }

        var problemsBefore = findings.ProblemCount;
        var usesRate = layout.UsesRate;
        var time = layout.TimeColumn == None ? double.NaN : cells.Time(rows, layout.TimeColumn, secondsPerUnit);

        // R leaves a row of nothing but NA where a subset met a missing value; it names nobody.
        if (double.IsNaN(time) && layout.TimeColumn != None && Array.TrueForAll(rows.Texts(), rules.Missing.Contains))
        {
            return;
        }

        var curves = rowCurves.Of(rows);
        if (layout.CounterColumn != None && curves is not null)
        {
            CheckCounter(rows, curves[0]);
        }

        for (var i = 0; i < columns.Length; i++)
        {
            var value = cells.Value(rows, columns[i]);
            if (curves is null)
            {
                continue;
            }

            var curve = curves[layout.RowIsCurve ? 0 : i];
            if (usesRate)
            {
                time = TimeSyntax.Tidy((layout.RowIsCurve ? i : curve.SlotCount++) / rules.RateHz!.Value);
            }
            else if (headerTimes is not null)
            {
                time = headerTimes[i];
            }

            if (double.IsNaN(value))
            {
                continue;
            }

            if (!double.IsNaN(time))
            {
                set.Add(curve, time, value, rows.Number);
            }
            else if (findings.ProblemCount == problemsBefore)
            {
                findings.Warn(cells.Place(rows.Number, columns[i]), "this rating has no time, so it was dropped.");
            }
        }
    }

    private void CheckCounter(RowReader rows, RawCurve curve)
    {
        if (!Numeral.TryParsePlain(rows.Bytes(layout.CounterColumn), out var count))
        {
            return;
        }

        var (last, lastStep) = counters.GetValueOrDefault(curve, (double.NaN, double.NaN));
        var step = count.Value - last;
        counters[curve] = (count.Value, step);
        if (step <= 0 || Math.Abs(step - lastStep) > 0.25 * lastStep)
        {
            findings.Warn(cells.Place(rows.Number, layout.CounterColumn), "the numbering jumps here, but --rate takes the rows as evenly spaced and in order. To take the times from these numbers, add "
                + $"{Phrase.Flag("--columns", $"time={header.Reference(layout.CounterColumn)}")}.");
        }
    }

    /// <summary>The header row with the letters before each time taken off, and moved right past R's row names.</summary>
    private sealed class HeaderCells(RowReader row, int prefixLength, int shift) : RowReader
    {
        public override long Number => row.Number;

        public override int Count => row.Count + shift;

        public override bool Read() => false;

        public override ReadOnlySpan<byte> Bytes(int column) =>
            System.Text.Encoding.UTF8.GetBytes(row.Text(column - shift) is var text && text.Length > prefixLength ? text[prefixLength..] : text);

        public override bool IsStoredNumber(int column) => row.IsStoredNumber(column - shift);

        public override void Dispose()
        {
        }
    }
}
