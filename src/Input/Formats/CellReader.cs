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
    public const string NoTime = "this rating has no time, so it was dropped.";

    private const int MarkCount = 3;

    private readonly bool[] _proven = new bool[MarkCount];
    private readonly (string Place, string Text)?[] _firstDoubtful = new (string, string)?[MarkCount];

    // One flag serves all files, and a comma-separated file beside a continental one has decimal points.
    private readonly DecimalMark _thousandsMark = rules.DecimalMark switch
    {
        DecimalMark.Point => DecimalMark.Comma,
        DecimalMark.Comma when table.Separator != ',' => DecimalMark.Point,
        _ => DecimalMark.None,
    };

    private bool _sawBareTime;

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
            return Absent(row, column);
        }

        if (!Numeral.TryParsePlain(bytes, out var numeral))
        {
            var text = row.Text(column);
            if (!Numeral.TryParse(text, out numeral))
            {
                return rules.Missing.Contains(text) ? double.NaN : RejectText(row, column, text);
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

        _sawBareTime |= value != 0;
        return TimeSyntax.Tidy(value * secondsPerUnit);
    }

    public void Finish()
    {
        bool points = _proven[(int)DecimalMark.Point], commas = _proven[(int)DecimalMark.Comma];
        table.UsedDecimalFlag |= _proven[(int)rules.DecimalMark] || _firstDoubtful.Any(cell => cell is not null);
        Judge(DecimalMark.Comma, isDecimal: rules.DecimalMark == DecimalMark.Comma || (commas && !points));
        Judge(DecimalMark.Point, isDecimal: rules.DecimalMark != DecimalMark.None || !commas);
        if (table.Separator == ';' && !points && rules.DecimalMark == DecimalMark.None && _firstDoubtful[(int)DecimalMark.Point] is var (place, text))
        {
            var remedy = Remedy.Use(FlagName.DecimalMark, "comma", "If the point separates thousands");
            findings.Warn(place, $"{Phrase.Quote(text)} was read with a decimal point.", remedy);
        }

        if (SawTimeWithUnit && _sawBareTime)
        {
            const string Cause = "some times are plain numbers and others are clock times or have a unit.";
            findings.Warn(table.Path, $"{Cause} The plain ones were read in the header's unit, or else as seconds.");
        }
    }

    private void Judge(DecimalMark mark, bool isDecimal)
    {
        if (_firstDoubtful[(int)mark] is not var (place, text))
        {
            return;
        }

        var (own, other) = mark == DecimalMark.Comma ? ("comma", "point") : ("point", "comma");
        if (mark == _thousandsMark && _proven[(int)mark])
        {
            var cause = $"by --decimal {other} the {own} in {Phrase.Quote(text)} separates thousands, but other cells of this file have a decimal {own}.";
            findings.Problem(place, $"{cause} Save the file with one decimal mark.", Remedy.Drop(FlagName.DecimalMark, "If it separates no thousands"));
        }
        else if (mark != _thousandsMark && !isDecimal)
        {
            List<Remedy> remedies = [Remedy.Use(FlagName.DecimalMark, own, $"If the {own} is a decimal mark")];
            if (mark == DecimalMark.Comma || table.Separator != ',')
            {
                remedies.Add(Remedy.Use(FlagName.DecimalMark, other, "If it separates thousands"));
            }

            findings.Problem(place, $"{Phrase.Quote(text)} is ambiguous.", remedies);
        }
    }

    [MethodImpl(HotPath.Optimised)]
    private double Settle(Numeral numeral, RowReader row, int column)
    {
        if (Math.Abs(numeral.Value) > InputLimits.Magnitude)
        {
            return Reject(row, column, $"{Phrase.Quote(row.Text(column))} is {InputLimits.BeyondMagnitude}");
        }

        if (numeral.Mark == DecimalMark.None || row.IsStoredNumber(column))
        {
            return numeral.Value;
        }

        if (!numeral.CouldBeThousands)
        {
            _proven[(int)numeral.Mark] = true;
            return numeral.Value;
        }

        _firstDoubtful[(int)numeral.Mark] ??= (Place(row.Number, column), row.Text(column));
        return numeral.Mark == _thousandsMark ? Math.Round(numeral.Value * 1000) : numeral.Value;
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

        return rules.Missing.Contains(text) ? Absent(row, column)
            : Reject(row, column, $"{Phrase.Quote(text)} is not a time. A time counts from the start of the stimulus, as a number, mm:ss.f or h:mm:ss.f.");
    }

    private double Absent(RowReader row, int column)
    {
        if (row.IsError(column))
        {
            findings.Warn(Severity.Omission, Place(row.Number, column), "the cell holds an Excel error, such as #DIV/0! or #N/A. It was taken as missing.");
        }

        return double.NaN;
    }

    private double RejectText(RowReader row, int column, string text) => text switch
    {
        ['[' or '{', ..] => Reject(row, column, $"{Phrase.Quote(text)} is neither a number nor a series. {Table.SeriesShapes}"),
        "..." => Reject(row, column, "the list was shortened with '...' when it was saved, and those samples are not in the file."),
        _ => Reject(row, column, $"{Phrase.Quote(text)} is not a number.", MissingCodes.Declare(text)),
    };

    private double Reject(RowReader row, int column, string cause, params Remedy[] remedies)
    {
        findings.Problem(Place(row.Number, column), cause, remedies);
        return double.NaN;
    }
}
