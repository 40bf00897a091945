namespace Empalign.Input.Curves;

/// <summary>--time-unit: converts the times of files that do not declare their own unit. Takes curves that are sorted by time.</summary>
internal static class TimeUnits
{
    public static void Apply(CurveSet targets, CurveSet perceivers, double secondsPerUnit, Findings findings)
    {
        if (secondsPerUnit == 1)
        {
            return;
        }

        // One flag serves both sets. They cover the same stimuli, so their lengths show when only one is in that unit.
        var mismatch = Math.Log(TypicalEnd(targets) / TypicalEnd(perceivers)) / Math.Log(secondsPerUnit);
        var bothInDoubt = InDoubt(targets).Any() && InDoubt(perceivers).Any();
        var inSeconds = !bothInDoubt ? null : Math.Abs(mismatch - 1) < 0.25 ? targets : Math.Abs(mismatch + 1) < 0.25 ? perceivers : null;
        foreach (var set in (CurveSet[])[targets, perceivers])
        {
            if (set == inSeconds)
            {
                findings.Warn(set.Source, $"--time-unit was not applied to the {set.Role}, whose times match the others' only as seconds.");
            }

            foreach (var curve in InDoubt(set))
            {
                curve.ScaleTimes(set == inSeconds ? 1 : secondsPerUnit);
            }
        }
    }

    /// <summary>The median last time; NaN when there are no samples.</summary>
    private static double TypicalEnd(CurveSet set)
    {
        var ends = set.Curves.Where(curve => curve.Count > 0).Select(curve => curve.Times[^1]).ToList();
        ends.Sort();
        return ends.Count == 0 ? double.NaN : ends[ends.Count / 2];
    }

    private static IEnumerable<RawCurve> InDoubt(CurveSet set) => set.Curves.Where(curve => !curve.UnitIsKnown);
}
