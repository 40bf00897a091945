using System.Runtime.CompilerServices;
using Empalign.Analysis.Studies;
using Empalign.Core.Curves;
using Empalign.Input.Cells;
using Empalign.Input.Curves;
using Empalign.Input.Flags;
using Empalign.Input.Repeats;
using static Empalign.Input.Curves.RawCurve;

namespace Empalign.Input.Audit;

/// <summary>Each time has one rating, and is not truncated. A rating that is logged only when it changes is held.</summary>
internal sealed class TimeAudit(CurveSet set, ReadingRules rules, Findings findings)
{
    /// <summary>Takes the curves in the order of the file.</summary>
    public void CheckOrder()
    {
        if (set.Curves.FindAll(LooksSwapped) is [_, ..] swapped)
        {
            var cause = $"the ratings of {Names(swapped)} rise from each row to the next, and the times do not.";
            var finding = About(nameof(LooksSwapped), swapped, $"{cause} The two columns may have each other's header or position.");
            findings.Warn(finding with { Bearing = Bearing.Disproof });
        }

        if (set.Curves.FindAll(CoversTimeTwice) is [var first, ..] restarted)
        {
            var cause = $"time restarts within {Names(restarted)}. The rows were sorted, and ratings at the same time are averaged.";
            var finding = About(nameof(CoversTimeTwice), restarted, $"{cause} If they are separate trials, number them in a column headed trial.");
            findings.Warn(finding with { Place = $"{first.Path}, row {first.FirstStepBackRow}", Bearing = Bearing.Doubt });
        }
    }

    /// <summary>Takes the curves in seconds and sorted.</summary>
    public void CheckSamples()
    {
        var filled = set.Curves.FindAll(curve => curve.Count > 1);
        if (filled.FindAll(curve => SharesTimes(curve) || ZigzagsInPairs(curve)) is [var first, ..] shared)
        {
            var finer = FinerTimes(first).ToList();
            var areTruncated = IsCoarse(first) && (finer.Count > 0 || first.Count > 3 * first.Times.ToArray().Distinct().Count());
            var cause = areTruncated
                ? $"the times of {Names(shared)} are truncated, as to whole seconds. "
                    + "Ratings at one time are averaged, which makes them early and distorts every lag."
                : $"most times have several different ratings within {Names(shared)}, and these are averaged. "
                    + "If they are separate trials or scales, keep one of them. If the times were truncated, save them with their fractions.";
            findings.Warn(About(nameof(SharesTimes), shared, cause, finer) with
            {
                Bearing = Bearing.Doubt,
                Propose = () => CurveLabel.UsualRoles.SelectMany(set.InColumns),
            });
        }

        if (rules.HoldSeconds is null && filled.FindAll(LooksLikeChangeLog) is [_, ..] logs && 3 * logs.Count >= filled.Count)
        {
            var cause = $"the samples of {Names(logs)} are sparse and each differs from the last, as in a log of key presses or of a slider's moves.";
            findings.Warn(About(nameof(LooksLikeChangeLog), logs, cause, Remedy.Use(FlagName.Hold, "0.5", "If a rating holds until the next row")));
        }
    }

    /// <summary>Evenly spaced ratings are times. Ratings that were merely sorted are not evenly spaced.</summary>
    private static bool LooksSwapped(RawCurve curve) =>
        curve.FirstStepBackRow != 0 && curve.Count >= FewestJudged && curve.Values[1] > curve.Values[0] && Steps.AreEven(curve.Values);

    /// <summary>A few rising runs over the same stretch. Shuffled or reversed rows have many runs, and swapped blocks do not overlap.</summary>
    private static bool CoversTimeTwice(RawCurve curve)
    {
        if (curve.FirstStepBackRow == 0 || !Steps.HaveFewRises(curve.Times))
        {
            return false;
        }

        double[] times = [.. curve.Times];
        var (steps, span) = (times.Zip(times.Skip(1), (before, after) => after - before).ToList(), times.Max() - times.Min());
        return steps.Sum(step => Math.Max(0, step)) > 1.02 * span && -steps.Min() > OccasionFinder.RestartShare * span;
    }

    /// <summary>Whether the rating changes more often within one time than from one time to the next, or at most times.</summary>
    [MethodImpl(HotPath.Optimised)]
    private static bool SharesTimes(RawCurve curve)
    {
        ReadOnlySpan<double> times = curve.Times, values = curve.Values;
        int distinct = 1, clashes = 0, lastClash = 0, between = 0;
        for (var i = 1; i < times.Length; i++)
        {
            var changes = values[i] != values[i - 1];
            if (times[i] != times[i - 1])
            {
                (distinct, between) = (distinct + 1, between + (changes ? 1 : 0));
            }
            else if (changes && lastClash != distinct)
            {
                (clashes, lastClash) = (clashes + 1, distinct);
            }
        }

        return 2 * clashes > distinct || (clashes >= FewestJudged && 2 * clashes > between && IsCoarse(curve));
    }

    /// <summary>Whether several rows share each time, and the times are half a second or more apart.</summary>
    private static bool IsCoarse(RawCurve curve) => Steps.Median(curve.Times) >= 0.5 && 2 * Steps.RepeatCount(curve.Times) >= 0.9 * curve.Count;

    /// <summary>Two recordings by jittery clocks: the samples come in close pairs, and the rating jumps within a pair as far as between them.</summary>
    [MethodImpl(HotPath.Optimised)]
    private static bool ZigzagsInPairs(RawCurve curve)
    {
        ReadOnlySpan<double> times = curve.Times, values = curve.Values;
        var pairs = 0;
        for (var i = 2; i < times.Length; i++)
        {
            var isClose = times[i - 1] - times[i - 2] < 0.2 * (times[i] - times[i - 1]);
            pairs += isClose && Math.Abs(values[i - 1] - values[i - 2]) > 0.5 * Math.Abs(values[i] - values[i - 1]) ? 1 : 0;
        }

        return pairs >= FewestJudged && pairs > 0.38 * times.Length;
    }

    /// <summary>Either the rows are few and uneven, or they come in bursts, as while a slider is dragged.</summary>
    private static bool LooksLikeChangeLog(RawCurve curve)
    {
        if (Steps.RepeatCount(curve.Values) > 1 + (curve.Count / 20) || Steps.AreEven(curve.Times) || Steps.Longest(curve.Times) <= 3)
        {
            return false;
        }

        var steps = Sampling.SortedSteps(curve.Times);
        var usual = steps[steps.Length / 2];
        var pauses = Array.FindAll(steps, step => step > Math.Max(1, 10 * usual));
        var isSparse = curve.Duration >= curve.Count && steps.Count(step => Math.Abs(step - usual) > 0.25 * usual) >= 0.3 * steps.Length;
        return isSparse || (pauses.Length >= 3 && pauses.Sum() > 0.25 * curve.Duration);
    }

    /// <summary>
    /// The unused columns that rise from each row to the next. One that counts the rows is given the rate that the truncated times imply.
    /// Any other must be in seconds or milliseconds: its unit is recognised, and not estimated from steps that may jitter.
    /// </summary>
    private IEnumerable<Remedy> FinerTimes(RawCurve curve)
    {
        var rowsPerTime = curve.Times.ToArray().CountBy(time => time).Select(time => time.Value).Skip(1).SkipLast(1).Order().ToList();
        var usual = rowsPerTime.Where(rows => Math.Abs(rows - rowsPerTime[rowsPerTime.Count / 2]) <= 1).DefaultIfEmpty(1).Average();
        var rowsPerSecond = usual / Steps.Median(curve.Times);
        var columns = set.Readings.SelectMany(reading => reading.SpareColumns.Select(column => (reading.Header, Column: column)));
        foreach (var (header, column) in columns.Where(spare => spare.Header.Rises(spare.Column)))
        {
            var time = header.Name(column).As(ColumnRole.Time, $"If {header.Describe(column)} has the finer times");
            var unitsPerSecond = rowsPerSecond * Steps.Median([.. header.FirstNumbers(column)]);
            var unit = unitsPerSecond switch
            {
                _ when header.IsCounter(column) => Remedy.Use(FlagName.Rate, Phrase.Number(Math.Round(unitsPerSecond, 2))),
                _ when header.Grid(column) is (0 or 1, 1) => Remedy.Use(FlagName.TimeUnit, Phrase.Number(1 / unitsPerSecond)),
                > 0.5 and < 2 => Remedy.Nothing,
                > 500 and < 2000 => Remedy.Use(FlagName.TimeUnit, "ms"),
                _ => null,
            };
            if (unit is not null)
            {
                yield return time.And(unit);
            }
        }
    }
}
