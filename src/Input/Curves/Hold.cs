using Empalign.Analysis.Studies;
using Empalign.Input.Cells;

namespace Empalign.Input.Curves;

/// <summary>--hold: turns logs of changes into even samples, each with the latest rating logged at or before its time.</summary>
internal static class Hold
{
    /// <summary>Absorbs the rounding of time / step.</summary>
    private const double Slack = 1e-9;

    /// <summary>Takes curves that are sorted by time, and returns the roles of the sets that it filled in.</summary>
    public static List<string> Apply(CurveSet targets, CurveSet perceivers, double stepSeconds)
    {
        // One flag serves both sets, and an evenly sampled one beside a log must stay as it is.
        List<CurveSet> sets = [.. new[] { targets, perceivers }.Where(set => set.Curves.Count > 0)];
        var logs = sets.FindAll(set => !IsEvenlySampled(set, stepSeconds));
        logs = logs.Count > 0 ? logs : sets;

        var ends = new Dictionary<string, double>();
        foreach (var set in (CurveSet[])[perceivers, targets])
        {
            foreach (var stimulus in set.Curves.Where(curve => curve.Count > 0).GroupBy(curve => curve.Stimulus))
            {
                ends[stimulus.Key] = stimulus.Max(curve => curve.Times[^1]);
            }
        }

        foreach (var set in logs)
        {
            var curves = set.Curves.FindAll(curve => curve.Count > 0);
            if (curves.Sum(curve => ((End(curve) - curve.Times[0]) / stepSeconds) + 1) > InputLimits.Samples || curves.Exists(curve => Math.Max(-curve.Times[0], End(curve)) / stepSeconds > 1e14))
            {
                throw new InputException(new Finding(set.Source, $"--hold {Phrase.Number(stepSeconds)} would pass the limit of {InputLimits.Samples:N0} samples. Give a longer step, or --time-unit ms if the times are milliseconds.", []));
            }

            curves.ForEach(curve => Fill(curve, stepSeconds, End(curve)));
        }

        return logs.ConvertAll(set => set.Role);

        double End(RawCurve curve) => Math.Max(curve.Times[^1], ends[curve.Stimulus]);
    }

    /// <summary>Whether gaps take up under a tenth of the time, and the samples either repeat ratings or come as often as the hold would.</summary>
    private static bool IsEvenlySampled(CurveSet set, double stepSeconds)
    {
        double total = 0, inGaps = 0, count = 0, repeats = 0;
        foreach (var curve in set.Curves)
        {
            var steps = Screening.SortedSteps(curve.Times);
            total += steps.Sum();
            inGaps += steps.Where(step => steps.Length < 3 || step > 1.5 * steps[steps.Length / 4]).Sum();
            count += steps.Length;

            // A log may repeat its last rating to mark the end.
            repeats += Math.Max(0, Steps.RepeatCount(curve.Values) - 1);
        }

        return inGaps < 0.1 * total && (repeats > 0 || total <= 1.1 * stepSeconds * count || count >= 30 * set.Curves.Count);
    }

    /// <summary>Samples at the first time, at each later multiple of the step, and at the end.</summary>
    private static void Fill(RawCurve curve, double stepSeconds, double endSeconds)
    {
        List<double> times = [curve.Times[0]];
        for (var k = Math.Floor((times[0] / stepSeconds) + Slack) + 1; k < (endSeconds / stepSeconds) - Slack; k++)
        {
            times.Add(TimeSyntax.Tidy(k * stepSeconds));
        }

        if (endSeconds > times[^1])
        {
            times.Add(endSeconds);
        }

        var values = new double[times.Count];
        for (int i = 0, latest = 0; i < values.Length; i++)
        {
            while (latest + 1 < curve.Count && curve.Times[latest + 1] <= times[i])
            {
                latest++;
            }

            values[i] = curve.Values[latest];
        }

        curve.Replace([.. times], values);
    }
}
