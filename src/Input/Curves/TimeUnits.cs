using Empalign.Input.Cells;
using Empalign.Input.Flags;

namespace Empalign.Input.Curves;

/// <summary>--time-unit and --time-from: brings every curve to seconds from the start of its stimulus. Takes curves that are sorted by time.</summary>
internal static class TimeUnits
{
    public static void ToSeconds(CurveSet targets, CurveSet perceivers, ReadingRules rules, Findings findings)
    {
        if (rules.SecondsPerTimeUnit is not { } unit || unit == 1)
        {
            return;
        }

        var inSeconds = AlreadyInSeconds(targets, perceivers, unit, rules.CountsFromFirstRow);
        foreach (var set in (CurveSet[])[targets, perceivers])
        {
            if (set == inSeconds)
            {
                findings.Warn(set.Source, $"--time-unit was not applied to the {set.Role}, whose times match the others' only as seconds.");
                continue;
            }

            foreach (var curve in InDoubt(set))
            {
                curve.ChangeTimes(time => unit == TimeSyntax.Day ? TimeSyntax.FromDays(time) : TimeSyntax.Tidy(time * unit));
            }
        }
    }

    public static void CountFromFirstRow(CurveSet set)
    {
        foreach (var curve in set.Curves.Where(curve => curve.Count > 0))
        {
            var origin = Math.Min(curve.Times[0], curve.FirstMissingTime);
            curve.ChangeTimes(time => TimeSyntax.Since(origin, time));
        }
    }

    /// <summary>One flag serves both sets. They cover the same stimuli, so their lengths show when only one is in that unit.</summary>
    private static CurveSet? AlreadyInSeconds(CurveSet targets, CurveSet perceivers, double unit, bool countsFromFirstRow)
    {
        if (!InDoubt(targets).Any() || !InDoubt(perceivers).Any())
        {
            return null;
        }

        // 1 if the targets' numbers are larger by just the unit, -1 if the perceivers' are, and 0 if they agree.
        var mismatch = Math.Log(Length(targets) / Length(perceivers)) / Math.Log(unit);
        if (Math.Abs(Math.Abs(mismatch) - 1) < 0.25)
        {
            return mismatch > 0 ? targets : perceivers;
        }

        return null;

        // Fractions of a day often count from midnight.
        double Length(CurveSet set) => Steps.Typical(set.Curves, curve => countsFromFirstRow || unit == TimeSyntax.Day ? curve.Duration : curve.Times[^1]);
    }

    private static IEnumerable<RawCurve> InDoubt(CurveSet set) => set.Curves.Where(curve => !curve.UnitIsKnown);
}
