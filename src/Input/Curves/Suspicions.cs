using System.Runtime.CompilerServices;
using Empalign.Analysis.Studies;
using Empalign.Input.Cells;
using Empalign.Input.Flags;

namespace Empalign.Input.Curves;

/// <summary>Warnings about input that can be read but is probably a mistake.</summary>
internal static class Suspicions
{
    private const double LongestLikelySeconds = 4 * 3600;

    /// <summary>Takes the curves in the order of the file.</summary>
    public static void OfOrder(CurveSet set, Findings findings)
    {
        var repeated = set.Curves.FindAll(curve => curve.FirstStepBackRow != 0 && Restarts(curve.Times));
        if (repeated.Count > 0)
        {
            findings.Warn($"{repeated[0].Path}, row {repeated[0].FirstStepBackRow}", $"time restarts within {Curves(repeated)}, as in a repeated trial. Ratings at the same time are averaged; to keep the trials apart, give each its own stimulus name.");
        }

        set.Curves.ForEach(curve => curve.SortByTime());
        var doubled = set.Curves.Except(repeated).Where(MostTimesHaveSeveralRatings).ToList();
        if (doubled.Count > 0)
        {
            findings.Warn(doubled[0].Path, $"most times have several different ratings within {Curves(doubled)}, and these are averaged. If another column tells trials or scales apart, keep one of them.");
        }
    }

    /// <summary>Takes the curves in seconds and sorted.</summary>
    public static void OfSamples(CurveSet set, ReadingRules rules, Findings findings)
    {
        var codes = new MissingCodeCheck();
        set.Curves.ForEach(curve => codes.Add(curve.Values, curve.Path));
        codes.Warn("ratings", findings);

        var filled = set.Curves.FindAll(curve => curve.Count > 1);
        Warn(curve => curve.Times[0] > LongestLikelySeconds && curve.Times[0] > 2 * Duration(curve),
            (first, names) => $"the times of {names} start at {Phrase.Number(first.Times[0])} s. Times must count from the start of the stimulus, not by the clock.");
        Warn(curve => !curve.UnitIsKnown && rules.SecondsPerTimeUnit is null && LooksLikeMilliseconds(curve),
            (first, names) => $"the times of {names} look like milliseconds: they run to {Phrase.Number(first.Times[^1])} in {Phrase.Count(first.Count, "sample")}. They were read as seconds; if they are milliseconds, add --time-unit ms.");
        Warn(curve => curve.UnitIsKnown && curve.Count > 3 && Duration(curve) >= 60 * (curve.Count - 1) && Array.TrueForAll(curve.Times.ToArray(), time => time % 60 == 0),
            (first, names) => $"the times of {names} are all whole minutes, up to {Phrase.Number(first.Times[^1] / 60)}. Excel takes a typed 1:30 for an hour and a half; for 90 s, type 0:01:30.");
        if (rules.HoldSeconds is null && filled.FindAll(LooksLikeChangeLog) is [var log, ..] logs && 3 * logs.Count >= filled.Count)
        {
            findings.Warn(log.Path, $"the samples of {Curves(logs)} are sparse and each differs from the last, as in a log of key presses. If a rating holds until the next row, add --hold S, such as --hold 0.5.");
        }

        void Warn(Predicate<RawCurve> suspect, Func<RawCurve, string, string> cause)
        {
            if (filled.FindAll(suspect) is [var first, ..] curves)
            {
                findings.Warn(first.Path, cause(first, Curves(curves)));
            }
        }
    }

    public static void OfNames(CurveSet targets, CurveSet perceivers, Findings findings)
    {
        var people = perceivers.Curves.Select(curve => curve.Perceiver).Distinct().ToList();
        foreach (var twins in people.GroupBy(LooseName.Key).Where(family => family.Count() > 1))
        {
            findings.Warn(perceivers.Source, $"the perceivers {Phrase.Names(twins)} differ only in case or spacing. They were kept as different people.");
        }

        foreach (var total in people.Where(HeaderWords.IsTotal))
        {
            findings.Warn(perceivers.Source, $"{Phrase.Quote(total)} was read as a perceiver. If it is a summary of the others, delete it.");
        }

        var rated = perceivers.Curves.Select(curve => curve.Stimulus).Distinct().ToList();
        var known = targets.Curves.ConvertAll(curve => curve.Stimulus);
        if (known.Count > 0 && rated.Except(known).ToList() is { Count: > 0 } orphans)
        {
            findings.Warn(perceivers.Source, $"there is no target for {Phrase.Names(orphans)}. The targets are {Phrase.Names(known)}.");
        }

        if (rated.Count > 0 && known.Except(rated).ToList() is { Count: > 0 } unrated)
        {
            findings.Warn(targets.Source, $"no perceiver rated {Phrase.Names(unrated)}.");
        }
    }

    public static void OfLengths(CurveSet targets, CurveSet perceivers, Findings findings)
    {
        var lengths = targets.Curves.Where(curve => curve.Count > 3 && Duration(curve) > 0).ToDictionary(curve => curve.Stimulus, Duration);
        var odd = perceivers.Curves.FindAll(curve => curve.Count > 3 && lengths.TryGetValue(curve.Stimulus, out var length) && (Duration(curve) / length) is > 1.8 or < 0.01);
        if (odd is [var first, ..])
        {
            findings.Warn(first.Path, $"the ratings of {Curves(odd)} differ greatly in length from their target's: {Phrase.Number(Duration(first))} s against {Phrase.Number(lengths[first.Stimulus])} s. Check the units (--time-unit) and the rate (--rate).");
        }
    }

    private static string Curves(List<RawCurve> curves) => Phrase.List(curves.Select(curve => curve.Name), most: 2);

    private static double Duration(RawCurve curve) => curve.Times[^1] - curve.Times[0];

    /// <summary>Few rising runs that cover the same stretch. Shuffled or reversed rows have many runs, and swapped blocks do not overlap.</summary>
    private static bool Restarts(ReadOnlySpan<double> times)
    {
        double covered = 0, lowest = times[0], highest = times[0];
        var runs = 1;
        for (var i = 1; i < times.Length; i++)
        {
            covered += Math.Max(0, times[i] - times[i - 1]);
            runs += times[i] < times[i - 1] ? 1 : 0;
            (lowest, highest) = (Math.Min(lowest, times[i]), Math.Max(highest, times[i]));
        }

        return 3 * runs <= times.Length && covered > 1.02 * (highest - lowest);
    }

    [MethodImpl(HotPath.Optimised)]
    private static bool MostTimesHaveSeveralRatings(RawCurve curve)
    {
        ReadOnlySpan<double> times = curve.Times, values = curve.Values;
        int distinct = 1, clashes = 0, lastClash = 0;
        for (var i = 1; i < times.Length; i++)
        {
            if (times[i] != times[i - 1])
            {
                distinct++;
            }
            else if (values[i] != values[i - 1] && lastClash != distinct)
            {
                (clashes, lastClash) = (clashes + 1, distinct);
            }
        }

        return 2 * clashes > distinct;
    }

    private static bool LooksLikeMilliseconds(RawCurve curve)
    {
        var step = Duration(curve) / (curve.Count - 1);
        return (Duration(curve) > LongestLikelySeconds && step >= 4) || (Duration(curve) >= 2000 && step >= 90);
    }

    private static bool LooksLikeChangeLog(RawCurve curve)
    {
        if (Duration(curve) < curve.Count || Steps.RepeatCount(curve.Values) > 1 || IsEven(curve.Times))
        {
            return false;
        }

        var steps = Screening.SortedSteps(curve.Times);
        var usual = steps[steps.Length / 2];
        return steps[^1] > 3 && steps.Count(step => Math.Abs(step - usual) > 0.25 * usual) >= 0.3 * steps.Length;
    }

    /// <summary>Spares the usual curve the sorting of its steps.</summary>
    private static bool IsEven(ReadOnlySpan<double> times)
    {
        var first = times[1] - times[0];
        for (var i = 2; i < times.Length; i++)
        {
            if (Math.Abs(times[i] - times[i - 1] - first) > 0.1 * first)
            {
                return false;
            }
        }

        return true;
    }
}
