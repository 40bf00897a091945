using Empalign.Analysis.Studies;
using Empalign.Input.Curves;
using Empalign.Input.Flags;
using static Empalign.Input.Curves.RawCurve;

namespace Empalign.Input.Audit;

/// <summary>
/// Times are seconds from the start of the stimulus, and those who rated one stimulus agree on its span with each other and with its target.
/// Takes curves in seconds, sorted, and with their stimuli matched.
/// </summary>
internal sealed class SpanAudit(CurveSet targets, CurveSet perceivers, ReadingRules rules, Findings findings)
{
    public const double SmallestShiftSeconds = 3;

    private const double ShortestStimulusSeconds = 1;
    private const double LongestLikelySeconds = 4 * 3600;
    private const double LongestLikelyBrowserSeconds = 1000;
    private const double ShortestMilliseconds = 2000;
    private const double MostLengthRatio = 1.8;

    /// <summary>Takes in minutes for seconds, and leaves out most people who merely stopped early.</summary>
    private const double LeastLengthRatio = 0.02;

    /// <summary>If most people rated less of a stimulus than this, it was not merely cut short.</summary>
    private const double LeastSharedRatio = 0.1;

    private static readonly Remedy Milliseconds = Remedy.Use(FlagName.TimeUnit, "ms", "If the times are milliseconds");
    private static readonly Remedy FromFirstRow = Remedy.Use(FlagName.TimeFrom, "first", "If each curve's first row is the start of its stimulus");

    private readonly Dictionary<string, RawCurve> _targetByName = targets.Curves.Where(HasSpan).ToDictionary(curve => curve.Stimulus);
    private readonly ILookup<string, RawCurve> _responses = perceivers.Curves.Where(HasSpan).ToLookup(curve => curve.Stimulus);

    private Remedy[] OtherUnits =>
    [
        .. rules.SecondsPerTimeUnit is null ? (Remedy[])[] : [Remedy.Drop(FlagName.TimeUnit, "If the times are seconds")],
        Milliseconds,
        Remedy.Use(FlagName.TimeUnit, "min", "If the times are minutes"),
        Remedy.Use(FlagName.TimeUnit, "day", "If the times are Excel's fractions of a day"),
    ];

    private int ResponseCount => _responses.Sum(stimulus => stimulus.Count());

    /// <summary>No stimulus lasts under a second, so the unit of time is wrong. One perceiver's short curve is only that perceiver's fault.</summary>
    public void RefuseInstants()
    {
        Refuse([.. _targetByName.Values.Where(target => IsInstant(target) && (perceivers.Curves.Count == 0 || _responses.Contains(target.Stimulus)))]);
        var longest = _responses.Select(stimulus => stimulus.MaxBy(curve => curve.Duration)!).ToList();
        if (targets.Curves.Count == 0 || (longest.TrueForAll(IsInstant) && ResponseCount > 1))
        {
            Refuse(longest.FindAll(IsInstant));
        }

        static bool IsInstant(RawCurve curve) => curve.Duration is > 0 and < ShortestStimulusSeconds;
    }

    /// <summary>Takes logs before they are filled in.</summary>
    public void CheckClocks()
    {
        CheckUnits(targets.Curves.FindAll(curve => curve.Count > 1));
        CheckUnits(perceivers.Curves.FindAll(curve => curve.Count > 1));

        // These have a warning of their own.
        var shifted = _responses.SelectMany(Shifted).Union(perceivers.Curves.Where(StartsAfterTarget)).ToList();
        shifted.RemoveAll(curve => StartsByWallClock(curve) || (curve.Count > 1 && LooksLikeMilliseconds(curve)));
        if (!rules.CountsFromFirstRow && shifted is [var first, ..])
        {
            var others = _targetByName.ContainsKey(first.Stimulus) ? "the target's" : "most others";
            var starts = $"they start at {Phrase.Number(first.Times[0])} s, and {others} at {Phrase.Number(Reference(first.Stimulus).Start)} s";
            var cause = $"the times of {Names(shifted)} seem to be on another clock, such as that of the whole session: {starts}.";
            findings.Warn(About(nameof(Shifted), shifted, cause, FromFirstRow) with { Bearing = Bearing.Doubt });
        }
    }

    public void CheckLengths()
    {
        if (_responses.SelectMany(OddInLength).ToList() is [var first, ..] odd)
        {
            var others = _targetByName.ContainsKey(first.Stimulus) ? "their target's" : "most others";
            var lengths = $"{Phrase.Number(first.Duration)} s against {Phrase.Number(UsualLength(first.Stimulus))} s";
            var cause = $"the ratings of {Names(odd)} differ greatly in length from {others}: {lengths}.";
            var finding = About(nameof(OddInLength), odd, $"{cause} Check the units and the rate, and that each was rated once.");

            // A recording may have run on after its stimulus, but not for several times as long.
            var bearing = first.Duration / UsualLength(first.Stimulus) is > 1 and < 2 * MostLengthRatio ? Bearing.Doubt : Bearing.Disproof;
            findings.Warn(2 * odd.Count > ResponseCount ? finding with { Remedies = OtherUnits, Bearing = bearing } : finding);
        }

        // People who give up do so at different times. A clip that was cut short ends for them all at once.
        if (rules.Span is null && _targetByName.Values.Where(OutlastsPerceivers).ToList() is [var target, ..] outlasting)
        {
            var ends = $"{Phrase.Number(target.Times[^1])} s against {Phrase.Number(Trimming.MedianEnd(_responses[target.Stimulus]))} s";
            var remedy = Remedy.Use(FlagName.Span, "shared", "If they were shown only the start of the recording");
            var cause = $"the perceivers stop together, well before {Names(outlasting)} does: {ends}.";
            findings.Warn(About(nameof(OutlastsPerceivers), outlasting, cause, remedy) with { Bearing = Bearing.Doubt });
        }
    }

    private static bool HasSpan(RawCurve curve) => curve.Count >= FewestSamples && curve.Duration > 0;

    private static bool StartsByWallClock(RawCurve curve) => curve.Times[0] > LongestLikelySeconds && curve.Times[0] > 2 * curve.Duration;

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

    /// <summary>Whether a curve whose file gives no unit is too long, and too sparse, to be a rating.</summary>
    private static bool IsUnlikelyLong(RawCurve curve)
    {
        var step = curve.Duration / (curve.Count - 1);
        var isLong = curve.Duration > (curve.IsFromBrowser ? LongestLikelyBrowserSeconds : LongestLikelySeconds);
        return !curve.UnitIsKnown && ((isLong && step >= 4) || (curve.Duration >= ShortestMilliseconds && step >= 90));
    }

    private bool LooksLikeMilliseconds(RawCurve curve) => rules.SecondsPerTimeUnit is null && IsUnlikelyLong(curve);

    private void CheckUnits(List<RawCurve> curves)
    {
        if (curves.FindAll(StartsByWallClock) is [var late, ..] lateOnes)
        {
            var cause = $"the times of {Names(lateOnes)} start at {Phrase.Number(late.Times[0])} s. "
                + "Times must count from the start of the stimulus, not by the clock.";
            findings.Warn(About(nameof(StartsByWallClock), lateOnes, cause, FromFirstRow) with { Bearing = Bearing.Doubt });
        }

        if (curves.FindAll(LooksLikeMilliseconds) is [var slow, ..] slowOnes)
        {
            var extent = $"they run to {Phrase.Number(slow.Times[^1])} in {Phrase.Count(slow.Count, "sample")}";
            var cause = $"the times of {Names(slowOnes)} look like milliseconds: {extent}. They were read as seconds.";

            // One unit serves all the curves that declare none, so it cannot mend a few.
            var finding = About(nameof(LooksLikeMilliseconds), slowOnes, cause) with { Bearing = Bearing.Doubt };
            var areMost = 2 * slowOnes.Count > curves.Count(curve => !curve.UnitIsKnown);
            findings.Warn(areMost ? finding with { Remedies = [Milliseconds], Bearing = Bearing.Disproof } : finding);
        }

        var endless = curves.FindAll(curve => IsUnlikelyLong(curve) && curve.Duration > LongestLikelySeconds);
        if (rules.SecondsPerTimeUnit is not null && endless is [var first, ..])
        {
            var cause = $"under this --time-unit the ratings of {Names(endless)} last {Phrase.Number(Math.Round(first.Duration / 3600, 1))} hours.";
            findings.Warn(About(nameof(IsUnlikelyLong), endless, cause) with { Bearing = Bearing.Disproof });
        }

        if (curves.FindAll(LooksLikeMinutesPointSeconds) is [_, ..] dotted)
        {
            var cause = $"the times of {Names(dotted)} never end in .60 to .99, as if 1.30 stood for a minute and a half.";
            findings.Warn(dotted[0].Path, $"{cause} They were read as seconds. For 90 s, write 1:30.");
        }

        if (curves.FindAll(IsInWholeMinutes) is [var typed, ..] typedOnes)
        {
            var cause = $"the times of {Names(typedOnes)} are all whole minutes, up to {Phrase.Number(typed.Times[^1] / 60)}.";
            findings.Warn(typed.Path, $"{cause} Excel takes a typed 1:30 for an hour and a half; for 90 s, type 0:01:30.");
        }
    }

    private bool OutlastsPerceivers(RawCurve target)
    {
        var responses = _responses[target.Stimulus].ToList();
        var end = Trimming.MedianEnd(responses);
        var together = responses.Count(curve => Math.Abs(curve.Times[^1] - end) <= Math.Max(SmallestShiftSeconds, 0.02 * end));
        var isEarly = (end - target.Times[0]) / target.Duration is > LeastSharedRatio and < 0.9 && target.Times[^1] - end > SmallestShiftSeconds;
        return isEarly && together > 1 && 2 * together > responses.Count;
    }

    private double UsualLength(string stimulus) =>
        _targetByName.GetValueOrDefault(stimulus)?.Duration ?? Steps.Typical(_responses[stimulus], curve => curve.Duration);

    private IEnumerable<RawCurve> OddInLength(IGrouping<string, RawCurve> stimulus)
    {
        var usual = UsualLength(stimulus.Key);
        var least = stimulus.Count() > 1 && Steps.Typical(stimulus, curve => curve.Duration) < LeastSharedRatio * usual ? LeastSharedRatio : LeastLengthRatio;
        return stimulus.Where(curve => curve.Duration > MostLengthRatio * usual || curve.Duration < least * usual);
    }

    /// <summary>Where the stimulus starts and ends: by its target, or else by most of its perceivers.</summary>
    private (double Start, double End) Reference(string stimulus) => _targetByName.TryGetValue(stimulus, out var target)
        ? (target.Times[0], target.Times[^1])
        : (Steps.Typical(_responses[stimulus], curve => curve.Times[0]), Steps.Typical(_responses[stimulus], curve => curve.Times[^1]));

    private IEnumerable<RawCurve> Shifted(IGrouping<string, RawCurve> stimulus)
    {
        var (start, end) = Reference(stimulus.Key);
        return stimulus.Where(curve => IsShifted(curve, start, end));
    }

    /// <summary>This also finds a log, whose last row says nothing of its end. A curve that is far too long is in another unit instead.</summary>
    private bool StartsAfterTarget(RawCurve curve) =>
        curve.Count > 0
        && _targetByName.TryGetValue(curve.Stimulus, out var target)
        && curve.Times[0] >= target.Times[^1]
        && curve.Duration < MostLengthRatio * target.Duration;

    /// <summary>Someone who starts late still ends with the stimulus. On another clock, both ends move the same way.</summary>
    private bool IsShifted(RawCurve curve, double start, double end)
    {
        var (atStart, atEnd) = (curve.Times[0] - start, curve.Times[^1] - end);
        var step = rules.HoldSeconds ?? curve.Duration / (curve.Count - 1);
        var movesTogether = Math.Abs(atStart) >= Math.Max(SmallestShiftSeconds, 1.5 * step) && atEnd / atStart is > 0.5 and < 2;
        return movesTogether && curve.Duration / (end - start) is > LeastLengthRatio and < MostLengthRatio;
    }

    private void Refuse(List<RawCurve> instants)
    {
        if (instants is [var first, ..])
        {
            var cause = $"the ratings of {Names(instants)} last under a second ({Phrase.Number(first.Duration)} s), so the unit of time is wrong.";
            Remedy[] otherRate = rules.RateHz is null ? [] : [Remedy.Ask(FlagName.Rate, "HZ", "For HZ samples a second")];
            var advice = first.UnitIsKnown ? " Correct the times, or the unit in their header." : "";
            findings.Problem(About(nameof(RefuseInstants), instants, cause + advice, first.UnitIsKnown ? otherRate : OtherUnits));
        }
    }
}
