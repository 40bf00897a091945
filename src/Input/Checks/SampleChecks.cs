using Empalign.Analysis.Studies;
using Empalign.Core.Curves;
using Empalign.Input.Curves;
using Empalign.Input.Flags;

namespace Empalign.Input.Checks;

/// <summary>Warns of samples that can be read but are probably a mistake, in the targets and the perceivers alike.</summary>
internal static class SampleChecks
{
    private const double LongestLikelySeconds = 4 * 3600;
    private const double LongestLikelyBrowserSeconds = 1000;
    private const double ShortestMilliseconds = 2000;

    /// <summary>Takes the curves in seconds and sorted.</summary>
    public static void Warn(CurveSet set, ReadingRules rules, Findings findings)
    {
        var codes = new MissingCodeCheck();
        set.Curves.ForEach(curve => codes.Add(curve.Values, curve.Path));
        codes.Warn("ratings", findings);

        var filled = set.Curves.FindAll(curve => curve.Count > 1);
        if (filled.FindAll(StartsByWallClock) is [var late, ..] lateOnes)
        {
            var cause = $"the times of {RawCurve.Names(lateOnes)} start at {Phrase.Number(late.Times[0])} s.";
            findings.Warn(late.Path, $"{cause} Times must count from the start of the stimulus, not by the clock.", ReadingRules.FromFirstRowRemedy);
        }

        if (rules.SecondsPerTimeUnit is null && filled.FindAll(LooksLikeMilliseconds) is [var slow, ..] slowOnes)
        {
            var extent = $"they run to {Phrase.Number(slow.Times[^1])} in {Phrase.Count(slow.Count, "sample")}";
            var cause = $"the times of {RawCurve.Names(slowOnes)} look like milliseconds: {extent}. They were read as seconds.";

            // One unit serves all the curves that declare none, so it cannot mend a few.
            var areMost = slowOnes.Count > filled.Except(slowOnes).Count(curve => !curve.UnitIsKnown && curve.Duration < ShortestMilliseconds);
            findings.Warn(slow.Path, cause, areMost ? [Remedy.Use(FlagName.TimeUnit, "ms", "If they are milliseconds")] : []);
        }

        if (filled.FindAll(LooksLikeMinutesPointSeconds) is [var dotted, ..] dottedOnes)
        {
            var cause = $"the times of {RawCurve.Names(dottedOnes)} never end in .60 to .99, as if 1.30 stood for a minute and a half.";
            findings.Warn(dotted.Path, $"{cause} They were read as seconds. For 90 s, write 1:30.");
        }

        if (filled.FindAll(IsInWholeMinutes) is [var typed, ..] typedOnes)
        {
            var cause = $"the times of {RawCurve.Names(typedOnes)} are all whole minutes, up to {Phrase.Number(typed.Times[^1] / 60)}.";
            findings.Warn(typed.Path, $"{cause} Excel takes a typed 1:30 for an hour and a half; for 90 s, type 0:01:30.");
        }

        if (rules.HoldSeconds is null && filled.FindAll(LooksLikeChangeLog) is [var log, ..] logs && 3 * logs.Count >= filled.Count)
        {
            var cause = $"the samples of {RawCurve.Names(logs)} are sparse and each differs from the last, as in a log of key presses.";
            findings.Warn(log.Path, cause, Remedy.Use(FlagName.Hold, "0.5", "If a rating holds until the next row"));
        }
    }

    public static bool StartsByWallClock(RawCurve curve) => curve.Times[0] > LongestLikelySeconds && curve.Times[0] > 2 * curve.Duration;

    public static bool LooksLikeMilliseconds(RawCurve curve)
    {
        var step = curve.Duration / (curve.Count - 1);
        var isUnlikelyLong = curve.Duration > (curve.IsFromBrowser ? LongestLikelyBrowserSeconds : LongestLikelySeconds);
        return !curve.UnitIsKnown && ((isUnlikelyLong && step >= 4) || (curve.Duration >= ShortestMilliseconds && step >= 90));
    }

    private static bool IsInWholeMinutes(RawCurve curve) =>
        curve.UnitIsKnown && curve.Count > 3 && curve.Duration >= 60 * (curve.Count - 1) && Array.TrueForAll(curve.Times.ToArray(), time => time % 60 == 0);

    private static bool LooksLikeMinutesPointSeconds(RawCurve curve)
    {
        // At ten samples a second or more, real seconds would fill the whole range.
        if (curve.Duration < 1 || curve.Count < 10 * curve.Duration)
        {
            return false;
        }

        foreach (var time in curve.Times)
        {
            if (time - Math.Floor(time) > 0.599)
            {
                return false;
            }
        }

        return curve.Times.ToArray().DistinctBy(time => Math.Round(100 * (time - Math.Floor(time)))).Count() >= 10;
    }

    private static bool LooksLikeChangeLog(RawCurve curve)
    {
        if (curve.Duration < curve.Count || Steps.RepeatCount(curve.Values) > 1 || Steps.AreEven(curve.Times))
        {
            return false;
        }

        var steps = Sampling.SortedSteps(curve.Times);
        var usual = steps[steps.Length / 2];
        return steps[^1] > 3 && steps.Count(step => Math.Abs(step - usual) > 0.25 * usual) >= 0.3 * steps.Length;
    }
}
