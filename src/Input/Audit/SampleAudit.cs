using System.Runtime.CompilerServices;
using Empalign.Analysis.Studies;
using Empalign.Core.Curves;
using Empalign.Core.Statistics;
using Empalign.Input.Cells;
using Empalign.Input.Curves;
using Empalign.Input.Flags;
using Empalign.Input.Headers;
using Empalign.Input.Repeats;
using static Empalign.Input.Curves.RawCurve;

namespace Empalign.Input.Audit;

/// <summary>A rating is not a clock, a counter or a code. Each time has one rating, and is not truncated.</summary>
internal sealed class SampleAudit(CurveSet set, ReadingRules rules, Findings findings)
{
    /// <summary>Takes the curves in the order of the file.</summary>
    public void CheckOrder()
    {
        var judged = set.Curves.FindAll(curve => curve.Count >= FewestJudged);
        if (judged.FindAll(LooksSwapped) is [_, ..] swapped)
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

    /// <summary>Takes the curves sorted.</summary>
    public void CheckRatings()
    {
        var judged = set.Curves.FindAll(curve => curve.Count >= FewestJudged);
        var clocks = judged.FindAll(FollowsClock);
        if (clocks.Count > 0 && clocks.Count >= 0.9 * judged.Count)
        {
            var cause = $"the ratings of {Names(clocks)} only rise with the time, so they are a clock, a counter or the ends of intervals, and no ratings.";
            var finding = About(nameof(FollowsClock), clocks, $"{cause} If they are ratings, head their column \"rating\".") with { Bearing = Bearing.Disproof };
            (clocks.TrueForAll(IsSurelyClock) ? findings.Problem : (Action<Finding>)findings.Warn)(finding);
            return;
        }

        // One person may never move, but a column of ages is the same within each of its curves.
        var byColumn = judged.Where(curve => curve.Column is not null).GroupBy(curve => curve.Column!.Label).ToList();
        var others = byColumn.FindAll(column => column.All(curve => clocks.Contains(curve) && Steps.AreEven(curve.Values)) || IsCode([.. column]));
        if (others.Count > 0 && others.Count < byColumn.Count)
        {
            var cause = $"the numbers under {Phrase.Names(others.Select(column => column.Key))} are a clock, a counter or a code, but were read as ratings.";
            findings.Warn(About(nameof(IsCode), [.. others[0]], cause, Ignoring(others.Select(column => column.First()))) with { Bearing = Bearing.Disproof });
        }

        var hasSpareColumns = set.Readings.Exists(reading => reading.UsesRate && reading.SpareColumns.Any(column => !reading.Header.IsCounter(column)));
        if (hasSpareColumns && judged.FindAll(curve => curve.RowRateHz is not null && IsNoise(curve)) is var noise && 2 * noise.Count > judged.Count)
        {
            var cause = $"the ratings of {Names(noise)} jump about from row to row, as if the rows were not in the order of their times.";
            findings.Warn(About(nameof(IsNoise), noise, cause) with { Bearing = Bearing.Doubt, Propose = () => set.InColumns(ColumnRole.Time) });
        }
    }

    /// <summary>A rating stays near its last value. Reaction times, key codes, and different people's ratings one after another do not.</summary>
    public static bool IsNoise(RawCurve curve) => curve.Count >= FewestJudged && Correlation.Pearson(curve.Values[1..], curve.Values[..^1]).Value < 0.4;

    /// <summary>The remedy that leaves out the columns of these curves, as far as they are a wide table's.</summary>
    public static Remedy[] Ignoring(IEnumerable<RawCurve> curves) =>
        curves.Select(curve => curve.Column).OfType<ColumnName>().DistinctBy(column => column.Label).ToList() is [_, ..] columns
            ? [columns.Select(column => column.As(ColumnRole.Ignore, $"If {Phrase.Names(columns.Select(each => each.Label))} holds no ratings")).Aggregate((one, other) => one.And(other))]
            : [];

    /// <summary>Takes the curves in seconds and sorted.</summary>
    public void CheckSamples()
    {
        var codes = new MissingCodeCheck();
        set.Curves.ForEach(curve => codes.Add(curve.Values, curve.Path));
        codes.Warn("ratings", findings);

        var filled = set.Curves.FindAll(curve => curve.Count > 1);
        if (filled.FindAll(curve => SharesTimes(curve) || ZigzagsInPairs(curve)) is [var first, ..] shared)
        {
            var finer = FinerTimes(first).ToList();
            var areTruncated = IsCoarse(first) && (finer.Count > 0 || first.Count > 3 * first.Times.ToArray().Distinct().Count());
            var cause = areTruncated
                ? $"the times of {Names(shared)} are truncated, as to whole seconds. Ratings at one time are averaged, which makes them early and distorts every lag."
                : $"most times have several different ratings within {Names(shared)}, and these are averaged. "
                    + "If they are separate trials or scales, keep one of them. If the times were truncated, save them with their fractions.";
            findings.Warn(About(nameof(SharesTimes), shared, cause, finer) with
            {
                Bearing = Bearing.Doubt,
                Propose = () => RoleAudit.Roles.SelectMany(set.InColumns),
            });
        }

        if (rules.HoldSeconds is null && filled.FindAll(LooksLikeChangeLog) is [_, ..] logs && 3 * logs.Count >= filled.Count)
        {
            var cause = $"the samples of {Names(logs)} are sparse and each differs from the last, as in a log of key presses or of a slider's moves.";
            findings.Warn(About(nameof(LooksLikeChangeLog), logs, cause, Remedy.Use(FlagName.Hold, "0.5", "If a rating holds until the next row")));
        }
    }

    private static bool IsCode(List<RawCurve> column) =>
        column.DistinctBy(curve => curve.Perceiver).Count() > 1 && column.TrueForAll(curve => Steps.RepeatCount(curve.Values) == curve.Count - 1);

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

    /// <summary>Evenly spaced ratings are times. Ratings that were merely sorted are not evenly spaced.</summary>
    private static bool LooksSwapped(RawCurve curve) => curve.FirstStepBackRow != 0 && curve.Values[1] > curve.Values[0] && Steps.AreEven(curve.Values);

    /// <summary>A few rising runs that go far back over the same stretch. Shuffled or reversed rows have many runs, and swapped blocks do not overlap.</summary>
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

    /// <summary>The unused columns that rise from each row to the next. One that counts is given the rate that the truncated times imply.</summary>
    private IEnumerable<Remedy> FinerTimes(RawCurve curve)
    {
        var rowsPerTime = curve.Times.ToArray().CountBy(time => time).Select(time => time.Value).Skip(1).SkipLast(1).Order().ToList();
        var usual = rowsPerTime.Where(rows => Math.Abs(rows - rowsPerTime[rowsPerTime.Count / 2]) <= 1).DefaultIfEmpty(1).Average();
        foreach (var (header, column) in set.Readings.SelectMany(reading => reading.SpareColumns.Select(column => (reading.Header, column))))
        {
            if (header.Rises(column) && header.FirstNumbers(column) is [var first, var second, ..])
            {
                var rate = Math.Round((second - first) * usual / Steps.Median(curve.Times), 2);
                var scale = header.IsCounter(column) ? Remedy.Use(FlagName.Rate, Phrase.Number(rate)) : Remedy.Use(FlagName.TimeUnit, Phrase.Number(1 / rate));
                var time = header.Name(column).As(ColumnRole.Time, $"If {header.Describe(column)} has the finer times");
                yield return Math.Abs(rate - 1) < 0.2 ? time : time.And(scale);
            }
        }
    }
}
