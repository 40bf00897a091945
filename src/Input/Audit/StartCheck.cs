using System.Runtime.CompilerServices;
using Empalign.Analysis.Studies;
using Empalign.Input.Curves;

namespace Empalign.Input.Audit;

/// <summary>Spots ratings that open with the trip from wherever the slider started, which says nothing of the stimulus.</summary>
internal static class StartCheck
{
    private const double OpeningSeconds = 10;
    private const double ShortestSeconds = 3 * OpeningSeconds;

    /// <summary>Takes the curves in seconds and sorted.</summary>
    public static void Warn(CurveSet targets, CurveSet perceivers, Findings findings)
    {
        // Where the target makes the same trip, it may be what happened.
        var targetSides = targets.Curves.Where(IsLongEnough).ToDictionary(curve => curve.Stimulus, curve => Side(curve, margin: 0));
        var judged = perceivers.Curves.FindAll(IsLongEnough);
        var odd = judged.FindAll(curve => Side(curve, margin: 0.5) is not 0 and var side && side != targetSides.GetValueOrDefault(curve.Stimulus));
        if (odd.Count < 2 || 3 * odd.Count < judged.Count || StartsWithItsStimulus(odd, judged))
        {
            return;
        }

        var arrivals = odd.Select(ArrivalSeconds).Order().ToList();
        var seconds = Math.Max(1, Math.Ceiling(arrivals[(int)(0.9 * arrivals.Count)]));
        if (seconds >= OpeningSeconds)
        {
            // A rating that is still on its way is following the stimulus.
            return;
        }

        findings.Warn(RawCurve.About(
            nameof(StartCheck),
            odd,
            $"the ratings of {RawCurve.Names(odd)} start far outside the range that they keep after their first {OpeningSeconds} s.",
            Remedy.Use(FlagName.Skip, Phrase.Number(seconds), "If that is only the way from where the slider started")));
    }

    /// <summary>A slider starts in one place whatever is rated, so a start that one stimulus alone has is a part of it.</summary>
    private static bool StartsWithItsStimulus(List<RawCurve> odd, List<RawCurve> judged)
    {
        var (low, high) = (odd.Min(curve => curve.Values[0]), odd.Max(curve => curve.Values[0]));
        var ofOthers = Steps.Typical(judged.Where(curve => curve.Stimulus != odd[0].Stimulus), curve => curve.Values[0]);
        return odd.TrueForAll(curve => curve.Stimulus == odd[0].Stimulus) && (ofOthers < low || ofOthers > high);
    }

    private static bool IsLongEnough(RawCurve curve) => curve.Count >= 10 && curve.Duration >= ShortestSeconds;

    /// <summary>The lowest and highest rating after the opening.</summary>
    [MethodImpl(HotPath.Optimised)]
    private static (double Low, double High) LaterRange(RawCurve curve)
    {
        ReadOnlySpan<double> times = curve.Times, values = curve.Values;
        double low = values[^1], high = values[^1];
        for (var i = times.Length - 1; times[i] >= times[0] + OpeningSeconds && i > 0; i--)
        {
            (low, high) = (double.MinNative(low, values[i]), double.MaxNative(high, values[i]));
        }

        return (low, high);
    }

    /// <summary>-1 or 1 if the first rating lies below or above the later range by more than this share of it, or else 0.</summary>
    private static int Side(RawCurve curve, double margin)
    {
        var (low, high) = LaterRange(curve);
        var beyond = curve.Values[0] - Math.Clamp(curve.Values[0], low, high);
        return Math.Abs(beyond) > margin * (high - low) ? Math.Sign(beyond) : 0;
    }

    /// <summary>When the rating has reached its later range, and has slowed to half the speed at which it came.</summary>
    private static double ArrivalSeconds(RawCurve curve)
    {
        var (low, high) = LaterRange(curve);
        ReadOnlySpan<double> times = curve.Times, values = curve.Values;
        var at = values[0] < low ? values.ToArray().TakeWhile(value => value < low).Count() : values.ToArray().TakeWhile(value => value > high).Count();
        var speed = (values[at] - values[0]) / (times[at] - times[0]);
        while (at + 1 < times.Length && times[at] < times[0] + OpeningSeconds && (values[at + 1] - values[at]) / (times[at + 1] - times[at]) / speed > 0.5)
        {
            at++;
        }

        return times[at];
    }
}
