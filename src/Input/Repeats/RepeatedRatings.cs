using Empalign.Analysis.Studies;
using Empalign.Input.Cells;
using Empalign.Input.Curves;
using Empalign.Input.Flags;

namespace Empalign.Input.Repeats;

/// <summary>Never lets two ratings become one curve: it keeps the one that --keep asks for, or refuses them.</summary>
internal static class RepeatedRatings
{
    /// <summary>Takes the curves in the order of the file, and returns how many held repeats.</summary>
    public static int Settle(CurveSet set, ReadingRules rules, Findings findings)
    {
        var repeats = OccasionFinder.Repeats(set);
        foreach (var alike in repeats.GroupBy(repeat => (repeat.Split.Marker?.Label, repeat.Split.IsCertain)))
        {
            if (rules.Keep is { } rule)
            {
                Keep([.. alike], rule, findings);
            }
            else
            {
                Report([.. alike.Select(repeat => repeat.Curve)], alike.First().Split, rules, findings);
            }
        }

        return repeats.Count;
    }

    private static void Keep(List<Repeat> repeats, KeptTry rule, Findings findings)
    {
        var kept = repeats.ConvertAll(repeat => $"{Phrase.Quote(KeepOne(repeat.Curve, repeat.Split, rule))} of {repeat.Curve.Name}");
        var cause = $"of {Phrase.Count(repeats.Count, "repeated rating")}, only one try each was kept: {Phrase.List(kept)}.";
        var asSessions = repeats[0] is { Curve.Session: null, Split.Marker.AsSession: { } remedy } ? remedy.And(Remedy.Drop(FlagName.Keep)) : null;
        findings.Warn(Severity.Omission, repeats[0].Curve.Path, cause, asSessions is null ? [] : [asSessions]);
    }

    /// <summary>Returns the name of the occasion that was kept.</summary>
    private static string KeepOne(RawCurve curve, OccasionSplit split, KeptTry rule)
    {
        var kept = rule switch
        {
            KeptTry.First => split.Occasions[0],
            KeptTry.Last => split.Occasions[^1],
            _ => split.Occasions.MaxBy(occasion => occasion.End - occasion.Start)!,
        };
        curve.FirstMissingTime = FirstMissingTime(curve, split.Marker, kept);
        curve.Replace(kept.Times, kept.Values);

        // A session may itself have been started twice.
        if (OccasionFinder.Split(curve) is { } inner)
        {
            KeepOne(curve, inner, rule);
        }

        return kept.Name;
    }

    /// <summary>For --time-from, which counts from the kept try's first row even if its rating is missing.</summary>
    private static double FirstMissingTime(RawCurve curve, Marker? marker, Occasion kept)
    {
        if (curve.RowRateHz is not null)
        {
            return 0;
        }

        // Tries that only the restart of time tells apart share their clock.
        return curve.Markings.FirstOrDefault(marking => marking.Marker.Label == marker?.Label) is { } own
            ? own.Runs.Where(run => run.Value == kept.Name).Min(run => run.FirstMissingTime)
            : curve.FirstMissingTime;
    }

    private static void Report(List<RawCurve> curves, OccasionSplit split, ReadingRules rules, Findings findings)
    {
        var (first, marker, names) = (curves[0], split.Marker, RawCurve.Names(curves));
        var remedies = OtherRoles(first, marker, rules).Concat(ReadingRules.KeepRemedies).ToList();
        if (marker is null)
        {
            var cause = $"time restarts within {names}, as in a repeated trial, and the tries cannot be read as one rating.";
            findings.Problem($"{first.Path}, row {first.FirstStepBackRow}", cause, remedies);
            return;
        }

        var values = Phrase.Names(split.Occasions.Select(occasion => occasion.Name), most: 4);
        if (split.IsCertain)
        {
            var cause = $"{marker.Description} tells apart several ratings by {names}: {values}. They cannot be read as one.";
            findings.Problem(first.Path, first.Session is null ? cause : $"{cause} If they are sessions too, give each its own name as the session.", remedies);
        }
        else
        {
            findings.Warn(first.Path, $"{marker.Description} changes within {names}: {values}. They were read as parts of one rating.", remedies);
        }
    }

    /// <summary>What looks like a repeat may be another stimulus, person or session, whose column was not recognised.</summary>
    private static IEnumerable<Remedy> OtherRoles(RawCurve curve, Marker? marker, ReadingRules rules)
    {
        if (marker is null)
        {
            return curve.Aliases is null ? [] : [Remedy.Ask(FlagName.Columns, "stimulus=NAME", "If a column names the stimulus")];
        }

        Remedy?[] others = marker.Sense == SpareSense.Occasion ? [] : [marker.AsStimulus, marker.AsPerceiver];
        var asSession = ReferenceEquals(marker, Marker.File) ? rules.FilesAsSessionsRemedy : marker.AsSession;
        return others.Append(curve is { IsTarget: false, Session: null } ? asSession : null).OfType<Remedy>();
    }
}
