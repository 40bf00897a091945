using Empalign.Analysis.Studies;
using Empalign.Input.Cells;
using Empalign.Input.Curves;
using Empalign.Input.Flags;
using Empalign.Input.Layouts;

namespace Empalign.Input.Checks;

/// <summary>Compares where curves start and how long they last. Takes curves in seconds, sorted, and with their stimuli matched.</summary>
internal sealed class SpanChecks(CurveSet targets, CurveSet perceivers, ReadingRules rules, Findings findings)
{
    private const double ShortestStimulusSeconds = 1;
    private const double LongestLikelySeconds = 6 * 3600;
    private const double SmallestShiftSeconds = 3;
    private const double MostLengthRatio = 1.8;

    /// <summary>Takes in minutes for seconds, and leaves out most people who merely stopped early.</summary>
    private const double LeastLengthRatio = 0.02;

    private static readonly (string Word, double Seconds, string Condition)[] Units =
    [
        ("day", TimeSyntax.Day, "If the times are Excel's fractions of a day"),
        ("min", 60, "If the times are minutes"),
        ("ms", TimeSyntax.Millisecond, "If the times are milliseconds"),
    ];

    private readonly Dictionary<string, RawCurve> _targetByName = targets.Curves.Where(HasSpan).ToDictionary(curve => curve.Stimulus);
    private readonly ILookup<string, RawCurve> _responses = perceivers.Curves.Where(HasSpan).ToLookup(curve => curve.Stimulus);

    /// <summary>No stimulus lasts under a second, so the unit of time is wrong. One perceiver's short curve is only that perceiver's fault.</summary>
    public void RefuseInstants()
    {
        var isAnalysed = (RawCurve target) => perceivers.Curves.Count == 0 || _responses.Contains(target.Stimulus);
        Refuse([.. _targetByName.Values.Where(isAnalysed).Where(IsInstant)]);

        var longest = _responses.Select(stimulus => stimulus.MaxBy(curve => curve.Duration)!).ToList();
        if (targets.Curves.Count == 0 || (longest.TrueForAll(IsInstant) && _responses.Sum(stimulus => stimulus.Count()) > 1))
        {
            Refuse(longest.FindAll(IsInstant));
        }

        static bool IsInstant(RawCurve curve) => curve.Duration is > 0 and < ShortestStimulusSeconds;
    }

    /// <summary>Takes logs before they are filled in.</summary>
    public void WarnOfClocks()
    {
        var shifted = _responses.SelectMany(Shifted).Union(perceivers.Curves.Where(StartsAfterTarget)).ToList();
        shifted.RemoveAll(SampleChecks.StartsByWallClock);

        // A few milliseconds are no shift, and the unit has a warning of its own.
        shifted.RemoveAll(curve => rules.SecondsPerTimeUnit is null && curve.Count > 1 && SampleChecks.LooksLikeMilliseconds(curve));
        if (rules.CountsFromFirstRow || shifted is not [var first, ..])
        {
            return;
        }

        var others = _targetByName.ContainsKey(first.Stimulus) ? "the target's" : "most others";
        var starts = $"they start at {Phrase.Number(first.Times[0])} s, and {others} at {Phrase.Number(Reference(first.Stimulus).Start)} s";
        var cause = $"the times of {RawCurve.Names(shifted)} seem to be on another clock, such as that of the whole session: {starts}.";
        findings.Warn(first.Path, cause, ReadingRules.FromFirstRowRemedy);
    }

    public void WarnOfLengths()
    {
        var odd = _responses.SelectMany(OddInLength).ToList();
        if (odd is not [var first, ..])
        {
            return;
        }

        var target = _targetByName.GetValueOrDefault(first.Stimulus);
        var lengths = $"{Phrase.Number(first.Duration)} s against {Phrase.Number(UsualLength(first.Stimulus))} s";
        var cause = $"the ratings of {RawCurve.Names(odd)} differ greatly in length from {(target is null ? "most others" : "their target's")}: {lengths}.";

        // One unit serves all the perceivers, so it cannot mend a few.
        var couldBeUnit = target is not null && rules.SecondsPerTimeUnit is null && 2 * odd.Count > _responses.Sum(stimulus => stimulus.Count());
        var fitting = Units.Where(unit => couldBeUnit && (Reconciles(first, target!, unit.Seconds) || Reconciles(target!, first, unit.Seconds)));
        var remedies = fitting.Select(unit => Remedy.Use(FlagName.TimeUnit, unit.Word, unit.Condition));
        findings.Warn(first.Path, $"{cause} Check the units and the rate, and that each was rated once.", [.. remedies]);
    }

    /// <summary>People who give up do so at different times. A clip that was cut short ends for them all at once.</summary>
    public void WarnOfLongTargets()
    {
        if (_targetByName.Values.Where(OutlastsPerceivers).ToList() is [var first, ..] outlasting)
        {
            var ends = $"{Phrase.Number(first.Times[^1])} s against {Phrase.Number(Trimming.MedianEnd(_responses[first.Stimulus]))} s";
            var remedy = Remedy.Use(FlagName.Span, "shared", "If they were shown only the start of the recording");
            findings.Warn(first.Path, $"the perceivers stop together, well before {RawCurve.Names(outlasting)} does: {ends}.", remedy);
        }
    }

    private static bool HasSpan(RawCurve curve) => curve.Count >= RawCurve.FewestSamples && curve.Duration > 0;

    private static bool Reconciles(RawCurve curve, RawCurve other, double secondsPerUnit) =>
        !curve.UnitIsKnown && curve.Duration * secondsPerUnit / other.Duration is > 1 / MostLengthRatio and < MostLengthRatio;

    private bool OutlastsPerceivers(RawCurve target)
    {
        var responses = _responses[target.Stimulus].ToList();
        var end = Trimming.MedianEnd(responses);
        var together = responses.Count(curve => Math.Abs(curve.Times[^1] - end) <= Math.Max(SmallestShiftSeconds, 0.02 * end));
        var isEarly = (end - target.Times[0]) / target.Duration is > 0.1 and < 0.9 && target.Times[^1] - end > SmallestShiftSeconds;
        return isEarly && together > 1 && 2 * together > responses.Count;
    }

    private double UsualLength(string stimulus) =>
        _targetByName.GetValueOrDefault(stimulus)?.Duration ?? Steps.Typical(_responses[stimulus], curve => curve.Duration);

    private IEnumerable<RawCurve> OddInLength(IGrouping<string, RawCurve> stimulus)
    {
        var usual = UsualLength(stimulus.Key);
        return stimulus.Where(curve => curve.Duration / usual is > MostLengthRatio or < LeastLengthRatio);
    }

    /// <summary>Where the stimulus starts and ends: by its target, or else by most of its perceivers.</summary>
    private (double Start, double End) Reference(string stimulus)
    {
        if (_targetByName.TryGetValue(stimulus, out var target))
        {
            return (target.Times[0], target.Times[^1]);
        }

        return (Steps.Typical(_responses[stimulus], curve => curve.Times[0]), Steps.Typical(_responses[stimulus], curve => curve.Times[^1]));
    }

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
        var least = Math.Max(SmallestShiftSeconds, 1.5 * step);
        var movesTogether = Math.Abs(atStart) >= least && atEnd / atStart is > 0.5 and < 2;
        return movesTogether && curve.Duration / (end - start) is > LeastLengthRatio and < MostLengthRatio;
    }

    private void Refuse(List<RawCurve> instants)
    {
        if (instants is [var first, ..])
        {
            var cause = $"the ratings of {RawCurve.Names(instants)} last under a second ({Phrase.Number(first.Duration)} s), so the unit of time is wrong.";
            var remedies = InstantRemedies(first);
            findings.Problem(first.Path, remedies.Count > 0 ? cause : $"{cause} Correct the times, or the unit in their header.", remedies);
        }
    }

    private List<Remedy> InstantRemedies(RawCurve curve)
    {
        if (curve.UnitIsKnown)
        {
            return rules.RateHz is null ? [] : [TimeAdvice.Rate()];
        }

        var rawDuration = curve.Duration / (rules.SecondsPerTimeUnit ?? 1);
        if (rawDuration >= ShortestStimulusSeconds)
        {
            return [Remedy.Drop(FlagName.TimeUnit, "If the times are seconds")];
        }

        // The other side's length settles it, if that is believable. Otherwise a stimulus lasts from 10 s to hours.
        var other = curve.IsTarget
            ? _responses[curve.Stimulus].MaxBy(response => response.Duration)
            : _targetByName.GetValueOrDefault(curve.Stimulus);
        var likely = Units.Where(unit => other?.Duration >= ShortestStimulusSeconds
            ? Reconciles(curve, other, unit.Seconds / (rules.SecondsPerTimeUnit ?? 1))
            : rawDuration * unit.Seconds is >= 10 and <= LongestLikelySeconds);
        var remedies = likely.Select(unit => Remedy.Use(FlagName.TimeUnit, unit.Word, unit.Condition));
        return [.. remedies.DefaultIfEmpty(Remedy.Ask(FlagName.TimeUnit, "S", "If 1 stands for S seconds"))];
    }
}
