using System.Runtime.CompilerServices;
using Empalign.Analysis.Studies;
using Empalign.Core.Statistics;
using Empalign.Input.Cells;
using Empalign.Input.Curves;
using Empalign.Input.Flags;
using Empalign.Input.Headers;
using static Empalign.Input.Curves.RawCurve;

namespace Empalign.Input.Audit;

/// <summary>A rating is not a clock, a counter or a code.</summary>
internal static class RatingAudit
{
    /// <summary>Takes the curves sorted.</summary>
    public static void Check(CurveSet set, Findings findings)
    {
        var judged = set.Curves.FindAll(curve => curve.Count >= FewestJudged);
        var clocks = judged.FindAll(FollowsClock);
        if (clocks.Count > 0 && clocks.Count >= 0.9 * judged.Count)
        {
            var cause = $"the ratings of {Names(clocks)} only rise with the time, so they are a clock, a counter or the ends of intervals, and no ratings.";
            var finding = About(nameof(FollowsClock), clocks, $"{cause} If they are ratings, head their column \"rating\".");
            findings.Add(finding with { Bearing = Bearing.Disproof }, isProblem: clocks.TrueForAll(IsSurelyClock));
            return;
        }

        findings.WarnOfAny(OddColumns(set, judged), Noise(set, judged));
        var codes = new MissingCodeCheck();
        set.Curves.ForEach(curve => codes.Add(curve.Values, curve.Path));
        codes.Warn("ratings", findings);
    }

    /// <summary>A rating stays near its last value. Reaction times, key codes, and different people's ratings one after another do not.</summary>
    public static bool IsNoise(RawCurve curve) => curve.Count >= FewestJudged && Correlation.Pearson(curve.Values[1..], curve.Values[..^1]).Value < 0.4;

    /// <summary>The remedy that leaves out the columns of these curves, if they are a wide table's.</summary>
    public static Remedy[] Ignoring(IEnumerable<RawCurve> curves)
    {
        var columns = curves.Select(curve => curve.Column).OfType<ColumnName>().DistinctBy(column => column.Label).ToList();
        var remedy = columns.Aggregate(Remedy.Nothing, (sofar, column) => sofar.And(column.As(ColumnRole.Ignore)));
        return columns.Count == 0 ? [] : [remedy with { Description = $"To leave out {Phrase.Names(columns.Select(column => column.Label))}" }];
    }

    /// <summary>The columns of a wide table that are no curves. One person may never move, but is then headed as the others are.</summary>
    private static Finding? OddColumns(CurveSet set, List<RawCurve> curves)
    {
        var columns = curves.Where(curve => curve.Column is not null).GroupBy(curve => curve.Column!.Label, (_, own) => own.ToList()).ToList();
        var stemsOfMoving = columns.Where(column => !IsConstant(column)).Select(Stem).ToHashSet();
        var sure = columns.FindAll(column => IsClock(column) || (IsConstant(column) && column.DistinctBy(curve => curve.Perceiver).Count() > 1));
        var odd = sure.Count > 0 ? sure : columns.FindAll(column => IsConstant(column) && !column[0].IsTarget && !stemsOfMoving.Contains(Stem(column)));
        if (odd.Count == 0 || odd.Count == columns.Count)
        {
            return null;
        }

        var fault = sure.Count > 0 ? "are a clock, a counter or a code" : "never change, as those of a code do";
        var cause = $"the numbers under {Phrase.Names(odd.Select(column => column[0].Column!.Label))} {fault}, but were read as ratings.";
        return About(nameof(OddColumns), odd[0], cause, Ignoring(odd.Select(column => column[0]))) with
        {
            Bearing = sure.Count > 0 ? Bearing.Disproof : Bearing.Doubt,
            Propose = () => set.InColumns(ColumnRole.Time).Concat(set.InColumns(ColumnRole.Stimulus)),
        };

        static string Stem(List<RawCurve> column) => string.Concat(column[0].Column!.Label.TakeWhile(char.IsLetter));
    }

    private static bool IsConstant(List<RawCurve> column) => column.TrueForAll(curve => !Steps.Varies(curve.Values));

    /// <summary>It counts on in even steps, in whatever order the rows are, or it rises with the time for everyone.</summary>
    private static bool IsClock(List<RawCurve> column) =>
        (column.Count > 1 && column.TrueForAll(FollowsClock)) || column.TrueForAll(curve => !curve.IsSurelyRating && HasEvenValues(curve));

    private static bool HasEvenValues(RawCurve curve) =>
        Steps.RepeatCount(curve.Values) == 0 && curve.Values.ToArray().Order().ToArray() is var sorted && sorted[1] > sorted[0] && Steps.AreEven(sorted);

    /// <summary>It is held against a reading that had a choice: of the rows' order as the time, or of unheaded numbers as the rating.</summary>
    private static Finding? Noise(CurveSet set, List<RawCurve> curves)
    {
        var unheaded = set.Readings.Find(reading => reading is { IsWide: false, Ratings: [var column] } && IsUnheaded(reading.Header, column));
        var couldHaveTimes = set.Readings.Exists(reading => reading.UsesRate && !reading.UnusedColumns.All(reading.Header.IsCounter));
        var noise = curves.FindAll(curve => (unheaded is not null || (couldHaveTimes && curve.RowRateHz is not null)) && IsNoise(curve));
        if (noise.Count == 0 || 2 * noise.Count < curves.Count)
        {
            return null;
        }

        var cause = unheaded is null
            ? $"the ratings of {Names(noise)} jump about from row to row, as if the rows were not in the order of their times."
            : $"{unheaded.Header.Describe(unheaded.Ratings[0])} was read as the ratings, but jumps about from row to row as codes or durations do.";
        var bearing = unheaded is null ? Bearing.Doubt : Bearing.Disproof;
        return About(nameof(Noise), noise, cause) with { Bearing = bearing, Propose = () => set.InColumns(ColumnRole.Time) };
    }

    /// <summary>Whether it was taken only because it holds numbers, beside text that might have been what was rated.</summary>
    private static bool IsUnheaded(Header header, int column) =>
        header is { Row: not null, IsTargets: false, Table.Series: null }
        && header.Meanings[column] is null
        && !HeaderWords.MentionsRating(header.Labels[column])
        && header.Columns.Any(other => header.IsText(other) && header.Meanings[other] is null);

    private static bool FollowsClock(RawCurve curve)
    {
        for (var i = 1; i < curve.Count; i++)
        {
            if (curve.IsSurelyRating || curve.Values[i] < curve.Values[i - 1])
            {
                return false;
            }
        }

        return Correlation.Pearson(curve.Times, curve.Values).Value > 0.98;
    }

    /// <summary>A tracking task's target may be a ramp, but not one that is the time itself.</summary>
    private static bool IsSurelyClock(RawCurve curve) =>
        Steps.RepeatCount(curve.Values) <= 0.05 * curve.Count && (!curve.IsTarget || Math.Abs(curve.Values[^1] - curve.Times[^1]) < 0.1 * curve.Duration);
}

/// <summary>Spots a code such as -99 that lies far outside all other values, and so is probably no value.</summary>
internal sealed class MissingCodeCheck
{
    private readonly List<Code> _seen = [];
    private double _lowest = double.PositiveInfinity;
    private double _highest = double.NegativeInfinity;

    public static void Warn(Covariate covariate, string path, Findings findings)
    {
        var codes = new MissingCodeCheck();
        codes.Add([.. covariate.ByPerceiver.Values], path);
        codes.Warn($"values of {Phrase.Quote(covariate.Name)}", findings);
    }

    [MethodImpl(HotPath.Optimised)]
    public void Add(ReadOnlySpan<double> values, string path)
    {
        foreach (var value in values)
        {
            if (value is <= -9 or >= 77 && Math.Abs(value) is 9 or 77 or 88 or 98 or 99 or 777 or 888 or 998 or 999 or 9999 or 99999)
            {
                CodeOf(value, path).Count++;
            }
            else
            {
                _lowest = value < _lowest ? value : _lowest;
                _highest = value > _highest ? value : _highest;
            }
        }
    }

    /// <summary>The noun says what the values are, in the plural.</summary>
    public void Warn(string noun, Findings findings)
    {
        var margin = (_highest - _lowest) / 2;
        var others = $"{noun} that otherwise run from {Phrase.Number(_lowest)} to {Phrase.Number(_highest)}";
        foreach (var code in _seen.FindAll(code => margin >= 0 && (code.Value < _lowest - margin || code.Value > _highest + margin)))
        {
            var text = Phrase.Number(code.Value);
            findings.Warn(code.FirstPath, $"{text} occurs {Phrase.Count(code.Count, "time")} among {others}.", MissingCodes.Declare(text));
        }
    }

    private Code CodeOf(double value, string path)
    {
        // This runs for many samples, and a search by a lambda would allocate for each.
        foreach (var seen in _seen)
        {
            if (seen.Value == value)
            {
                return seen;
            }
        }

        var code = new Code(value, path);
        _seen.Add(code);
        _seen.Sort((one, other) => one.Value.CompareTo(other.Value));
        return code;
    }

    private sealed record Code(double Value, string FirstPath)
    {
        public long Count { get; set; }
    }
}
