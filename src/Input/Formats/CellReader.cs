using System.Runtime.CompilerServices;
using Empalign.Analysis.Studies;
using Empalign.Input.Cells;
using Empalign.Input.Flags;

namespace Empalign.Input.Formats;

/// <summary>
/// Turns the cells of one table into numbers, with NaN for a missing or bad one. Whether 1,234 has a decimal comma
/// depends on the table's other cells, so <see cref="Finish"/> settles that once all have been seen.
/// </summary>
internal sealed class CellReader(Table table, IReadOnlyList<string> labels, ReadingRules rules, Findings findings)
{
    private const int MarkCount = 3;

    private readonly bool[] proven = new bool[MarkCount];
    private readonly (string Place, string Text)?[] firstDoubtful = new (string, string)?[MarkCount];

    // One flag serves all files, and a comma-separated file beside a continental one has decimal points.
    private readonly DecimalMark thousandsMark = rules.DecimalMark switch
    {
        DecimalMark.Point => DecimalMark.Comma,
        DecimalMark.Comma when table.Separator != ',' => DecimalMark.Point,
        _ => DecimalMark.None,
    };

    private bool sawBareTime;

    /// <summary>Whether some time was written as a clock time or with its unit.</summary>
    public bool SawTimeWithUnit { get; private set; }

    public string Place(long row, int column) => $"{table.Place(row)}, {Phrase.Column(column, column < labels.Count ? labels[column] : "")}";

    /// <summary>A rating or a covariate.</summary>
    [MethodImpl(HotPath.Optimised)]
    public double Value(RowReader row, int column)
    {
        var bytes = row.Bytes(column);
        if (bytes.IsEmpty)
        {
            return double.NaN;
        }

        if (!Numeral.TryParsePlain(bytes, out var numeral))
        {
            var text = row.Text(column);
            if (!Numeral.TryParse(text, out numeral))
            {
                return rules.Missing.Contains(text) ? double.NaN
                    : Reject(row, column, $"{Phrase.Quote(text)} is not a number. Correct it or, if it stands for a missing value, add {Phrase.Flag("--missing", text)}.");
            }
        }

        var value = Settle(numeral, row, column);
        return rules.Missing.Contains(value) ? double.NaN : value;
    }

    /// <summary>A time. A bare number is multiplied by <paramref name="secondsPerUnit"/>.</summary>
    [MethodImpl(HotPath.Optimised)]
    public double Time(RowReader row, int column, double secondsPerUnit)
    {
        if (!Numeral.TryParsePlain(row.Bytes(column), out var numeral) && !Numeral.TryParse(row.Text(column), out numeral))
        {
            return TimeWithUnit(row, column);
        }

        // 999 can be a real time, but -99 can only be the code.
        var value = Settle(numeral, row, column);
        if (value < 0 && rules.Missing.Contains(value))
        {
            return double.NaN;
        }

        sawBareTime |= value != 0;
        return TimeSyntax.Tidy(value * secondsPerUnit);
    }

    public void Finish()
    {
        bool points = proven[(int)DecimalMark.Point], commas = proven[(int)DecimalMark.Comma];
        Judge(DecimalMark.Comma, isDecimal: rules.DecimalMark == DecimalMark.Comma || (commas && !points));
        Judge(DecimalMark.Point, isDecimal: rules.DecimalMark != DecimalMark.None || !commas);
        if (table.Separator == ';' && !points && rules.DecimalMark == DecimalMark.None && firstDoubtful[(int)DecimalMark.Point] is var (place, text))
        {
            findings.Warn(place, $"{Phrase.Quote(text)} was read with a decimal point. If the point separates thousands, add --decimal comma.");
        }

        if (SawTimeWithUnit && sawBareTime)
        {
            findings.Warn(table.Path, "some times are plain numbers and others are clock times or have a unit. The plain ones were read in the header's unit, or else as seconds.");
        }
    }

    private void Judge(DecimalMark mark, bool isDecimal)
    {
        if (firstDoubtful[(int)mark] is not var (place, text))
        {
            return;
        }

        var (own, other) = mark == DecimalMark.Comma ? ("comma", "point") : ("point", "comma");
        if (mark == thousandsMark && proven[(int)mark])
        {
            findings.Problem(place, $"by --decimal {other} the {own} in {Phrase.Quote(text)} separates thousands, but other cells of this file have a decimal {own}. Drop the flag, or save the file with one decimal mark.");
        }
        else if (mark != thousandsMark && !isDecimal)
        {
            findings.Problem(place, $"{Phrase.Quote(text)} is ambiguous. Add --decimal {own} if the {own} is a decimal mark, or --decimal {other} if it separates thousands.");
        }
    }

    [MethodImpl(HotPath.Optimised)]
    private double Settle(Numeral numeral, RowReader row, int column)
    {
        if (Math.Abs(numeral.Value) > InputLimits.Magnitude)
        {
            return Reject(row, column, $"{Phrase.Quote(row.Text(column))} is beyond the limit of {InputLimits.Magnitude:0e0} on the size of a number.");
        }

        if (numeral.Mark == DecimalMark.None || row.IsStoredNumber(column))
        {
            return numeral.Value;
        }

        if (!numeral.CouldBeThousands)
        {
            proven[(int)numeral.Mark] = true;
            return numeral.Value;
        }

        firstDoubtful[(int)numeral.Mark] ??= (Place(row.Number, column), row.Text(column));
        return numeral.Mark == thousandsMark ? Math.Round(numeral.Value * 1000) : numeral.Value;
    }

    private double TimeWithUnit(RowReader row, int column)
    {
        var text = row.Text(column);
        if (TimeSyntax.TryParseWithUnit(text, out var numeral, out var secondsPerUnit))
        {
            SawTimeWithUnit = true;
            return TimeSyntax.Tidy(Settle(numeral, row, column) * secondsPerUnit);
        }

        if (TimeSyntax.TryParseClock(text, out var seconds))
        {
            SawTimeWithUnit = true;
            return TimeSyntax.Tidy(seconds);
        }

        return rules.Missing.Contains(text) ? double.NaN
            : Reject(row, column, $"{Phrase.Quote(text)} is not a time. A time counts from the start of the stimulus, as a number, mm:ss.f or h:mm:ss.f.");
    }

    private double Reject(RowReader row, int column, string cause)
    {
        findings.Problem(Place(row.Number, column), cause);
        return double.NaN;
    }
}
