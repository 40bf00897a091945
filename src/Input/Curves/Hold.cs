using Empalign.Analysis.Studies;
using Empalign.Core.Curves;
using Empalign.Input.Cells;

namespace Empalign.Input.Curves;

/// <summary>--hold: turns logs of changes into even samples, each with the latest rating logged at or before its time.</summary>
/// <remarks>Logs that would give more than <paramref name="mostFilled"/> samples are left as they are, which is enough for a trial.</remarks>
internal sealed class Hold(double stepSeconds, double? limitSeconds, long mostFilled, Findings findings)
{
    /// <summary>Absorbs the rounding of time / step.</summary>
    private const double Slack = 1e-9;

    /// <summary>Beyond this many steps from 0, a double no longer counts them exactly.</summary>
    private const double MostSteps = 1e14;

    private const double UsualLimitSeconds = 30;
    private const double ShortestOddSilenceSeconds = 10;
    private const double LongestStillSeconds = 120;

    private readonly Dictionary<string, double> _endByStimulus = [];

    /// <summary>Takes curves that are sorted by time, and returns the roles of the sets that it filled in.</summary>
    public List<string> Apply(CurveSet targets, CurveSet perceivers)
    {
        // One flag serves both sets, and an evenly sampled one beside a log must stay as it is.
        List<CurveSet> sets = [.. new[] { targets, perceivers }.Where(set => set.Curves.Count > 0)];
        var logs = sets.FindAll(set => !IsEvenlySampled(set));
        logs = logs.Count > 0 ? logs : sets;

        // A target's end overrules its perceivers'.
        foreach (var set in (CurveSet[])[perceivers, targets])
        {
            foreach (var stimulus in set.Curves.Where(curve => curve.Count > 0).GroupBy(curve => curve.Stimulus))
            {
                _endByStimulus[stimulus.Key] = stimulus.Max(curve => curve.Times[^1]);
            }
        }

        foreach (var set in logs)
        {
            var curves = set.Curves.FindAll(curve => curve.Count > 0);
            var samples = curves.Sum(curve => (Span(curve) / stepSeconds) + 1);
            RefuseIfTooMany(set, curves, samples);
            WarnOfSilence(curves, FinalSilence, "ends early", "the last ");
            WarnOfSilence(curves, InnerSilence, "has a long pause", "");
            if (samples <= mostFilled)
            {
                curves.ForEach(Fill);
            }
        }

        return logs.ConvertAll(set => set.Role);
    }

    private double End(RawCurve curve) => Math.Max(curve.Times[^1], _endByStimulus[curve.Stimulus]);

    private double Span(RawCurve curve) => End(curve) - curve.Times[0];

    private void RefuseIfTooMany(CurveSet set, List<RawCurve> curves, double samples)
    {
        if (samples > InputLimits.Samples || curves.Exists(curve => Math.Max(-curve.Times[0], End(curve)) / stepSeconds > MostSteps))
        {
            var cause = $"--hold {Phrase.Number(stepSeconds)} would pass the limit of {Phrase.Count(InputLimits.Samples, "sample")}.";
            Remedy[] remedies = [Remedy.Ask(FlagName.Hold, "S", "For a longer step"), Remedy.Use(FlagName.TimeUnit, "ms", "If the times are milliseconds")];
            throw new UnreadableException(set.Source, cause, remedies);
        }
    }

    /// <summary>A log cannot tell someone who holds still from someone who has left.</summary>
    private void WarnOfSilence(List<RawCurve> curves, Func<RawCurve, double> silenceOf, string fault, string which)
    {
        if (limitSeconds is not null || curves.FindAll(curve => silenceOf(curve) > 0) is not [var first, ..] silent)
        {
            return;
        }

        var limit = Math.Max(stepSeconds, Math.Min(UsualLimitSeconds, Math.Floor(silent.Min(silenceOf) / 2)));
        var extent = $"{which}{Phrase.Number(silenceOf(first))} of {Phrase.Number(Span(first))} s";
        var cause = $"the log of {RawCurve.Names(silent, most: 20)} {fault} (silent for {extent}), and all of that counts as rated.";
        findings.Warn(RawCurve.About(fault, silent, cause, Remedy.Use(FlagName.HoldLimit, Phrase.Number(limit), "If they had stopped rating")));
    }

    /// <summary>The time from the last row to the end, if it is a large part of the stimulus, or else 0.</summary>
    private double FinalSilence(RawCurve curve)
    {
        var silence = _endByStimulus[curve.Stimulus] - curve.Times[^1];
        var isOdd = silence > Math.Max(UsualLimitSeconds, Span(curve) / 3) || silence > Math.Max(ShortestOddSilenceSeconds, Span(curve) / 2);
        return isOdd || (curve.IsCutShort && silence > stepSeconds) ? silence : 0;
    }

    /// <summary>The longest time between two rows, if it is more than people hold still for, or else 0. The later row may only mark the end.</summary>
    private double InnerSilence(RawCurve curve)
    {
        var silence = Sampling.SortedSteps(curve.Times).LastOrDefault();
        var isOdd = silence > Math.Max(UsualLimitSeconds, 0.8 * Span(curve)) || silence > Math.Max(LongestStillSeconds, Span(curve) / 3);
        return isOdd ? silence : 0;
    }

    /// <summary>Whether gaps take up under a tenth of the time, and the samples either repeat ratings or come as often as the hold would.</summary>
    private bool IsEvenlySampled(CurveSet set)
    {
        double total = 0, inGaps = 0, count = 0, repeats = 0;
        foreach (var curve in set.Curves)
        {
            var steps = Sampling.SortedSteps(curve.Times);
            total += steps.Sum();
            inGaps += steps.Where(step => steps.Length < 3 || step > 1.5 * steps[steps.Length / 4]).Sum();
            count += steps.Length;

            // A log may repeat its last rating to mark the end.
            repeats += Math.Max(0, Steps.RepeatCount(curve.Values) - 1);
        }

        return inGaps < 0.1 * total && (repeats > 0 || total <= 1.1 * stepSeconds * count || count >= 30 * set.Curves.Count);
    }

    private void Fill(RawCurve curve)
    {
        List<double> times = [], values = [];
        var latest = 0;
        foreach (var time in SampleTimes(curve.Times[0], End(curve)))
        {
            while (latest + 1 < curve.Count && curve.Times[latest + 1] <= time)
            {
                latest++;
            }

            if (limitSeconds is null || time - curve.Times[latest] <= limitSeconds + Slack)
            {
                times.Add(time);
                values.Add(curve.Values[latest]);
            }
        }

        curve.Replace([.. times], [.. values]);
    }

    /// <summary>The first time, each later multiple of the step, and the end.</summary>
    private List<double> SampleTimes(double start, double end)
    {
        List<double> times = [start];
        for (var k = Math.Floor((start / stepSeconds) + Slack) + 1; k < (end / stepSeconds) - Slack; k++)
        {
            times.Add(TimeSyntax.Tidy(k * stepSeconds));
        }

        if (end > times[^1])
        {
            times.Add(end);
        }

        return times;
    }
}
