using Empalign.Analysis.Studies;
using Empalign.Input.Cells;
using Empalign.Input.Curves;
using Empalign.Input.Flags;

namespace Empalign.Input.Repeats;

/// <summary>Never lets two ratings become one curve: it keeps the one that --keep asks for, or refuses them.</summary>
internal static class RepeatedRatings
{
    private const string OneScale = "They look like scales, and a run takes one: choose its files, or give each scale its own.";

    private static readonly string[] Tries = ["last", "first", "longest"];

    /// <summary>Takes the curves in the order of the file, and returns how many held repeats.</summary>
    public static int Settle(CurveSet set, ReadingRules rules, Findings findings)
    {
        var repeats = OccasionFinder.Repeats(set);
        foreach (var alike in repeats.GroupBy(repeat => (repeat.Split.Marker?.Label, repeat.Split.IsCertain)))
        {
            if (rules.Keep is { } rule && alike.First().Split.IsKeptFrom)
            {
                Keep([.. alike], rule, findings);
            }
            else
            {
                Report([.. alike.Select(repeat => repeat.Curve)], alike.First().Split, set, findings);
            }
        }

        return repeats.Count(repeat => repeat.Split.IsKeptFrom);
    }

    private static void Keep(List<Repeat> repeats, KeptTry rule, Findings findings)
    {
        var kept = repeats.ConvertAll(repeat => $"{Phrase.Quote(KeepOne(repeat.Curve, repeat.Split, rule))} of {repeat.Curve.Name}");
        var cause = $"of {Phrase.Count(repeats.Count, "repeated rating")}, only one try each was kept: {Phrase.List(kept)}.";
        var asSessions = repeats[0].Curve.Session is null ? repeats[0].Split.Marker?.As(ColumnRole.Session) : null;
        var remedies = asSessions?.Select(remedy => remedy.And(Remedy.Drop(FlagName.Keep))) ?? [];
        findings.Warn(new Finding(repeats[0].Curve.Path, cause, [.. remedies]) { Severity = Severity.Omission, Bearing = Bearing.Doubt });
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
        curve.IsCutShort |= kept.End - kept.Start < 0.9 * split.Occasions.Max(occasion => occasion.End - kept.Start) && new Overlap(split.Occasions).Exists;
        curve.Replace(kept.Times, kept.Values);

        // A session may itself have been started twice.
        if (OccasionFinder.Split(curve) is { IsKeptFrom: true } inner)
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

    private static void Report(List<RawCurve> curves, OccasionSplit split, CurveSet set, Findings findings)
    {
        var (first, marker, names) = (curves[0], split.Marker, RawCurve.Names(curves));
        var values = Phrase.Names(split.Occasions.Select(occasion => occasion.Name), most: 4);
        var advice = first.Session is null ? "" : " If they are sessions too, give each its own name as the session.";
        var scales = split.Occasions.Select(occasion => string.Concat(HeaderWords.Words(occasion.Name).Where(HeaderWords.IsScale)));
        var areScales = scales.Except([""]).Count() > 1;
        var others = curves.Count > 1 ? $" The same goes for {Phrase.Count(curves.Count - 1, "more rating")}." : "";
        var cause = (marker, split.IsCertain) switch
        {
            (null, _) => $"time restarts within {names}, as in a repeated trial, and the tries cannot be read as one rating.",
            _ when first.OwnerCount > 1 && marker.Column is null =>
                $"it holds {first.Name}, and so does {split.Occasions.First(other => other.Name != first.Path).Name}.{others} They cannot be read as one.",
            (_, true) => $"{marker.Description} tells apart several ratings by {names}: {values}. They cannot be read as one.{advice}",
            _ => $"{marker.Description} changes within {names}: {values}. They were read as parts of one rating.",
        };
        var likeliest = first.IsTarget ? ColumnRole.Stimulus : SaidRole(first, marker) ?? ColumnRole.Session;
        var isFree = likeliest != ColumnRole.Session || first.Session is null;
        var keeps = Tries.Where(_ => !areScales).Select(rule => Remedy.Use(FlagName.Keep, rule, $"To keep the {rule} of each"));
        var finding = RawCurve.About($"repeats by {marker?.Description}", curves, areScales ? $"{cause} {OneScale}" : cause) with
        {
            Place = marker is null ? $"{first.Path}, row {first.FirstStepBackRow}" : first.Path,
            Remedies = isFree && marker?.Column is not null ? [.. marker.As(likeliest)] : [],
            Propose = () => OtherRoles(first, marker, set).Concat(keeps),
            Bearing = Bearing.Doubt,
        };
        findings.Add(finding, isProblem: split.IsCertain);
    }

    /// <summary>What looks like a repeat may be another session, stimulus or person, whose source was not recognised.</summary>
    private static IEnumerable<Remedy> OtherRoles(RawCurve curve, Marker? marker, CurveSet set)
    {
        var said = SaidRole(curve, marker);
        ColumnRole[] roles = curve.IsTarget ? [ColumnRole.Stimulus] : [ColumnRole.Stimulus, ColumnRole.Session, ColumnRole.Perceiver];
        var couldBeSession = curve.Session is null && marker?.Sense != SpareSense.Party;
        var likeliestFirst = roles.Where(role => role != ColumnRole.Session || couldBeSession).OrderBy(role => role != said);
        return ReferenceEquals(marker, Marker.File)
            ? likeliestFirst.SelectMany(set.InNames).Concat(set.Files?.Acquisitions ?? [])
            : [.. marker?.As(likeliestFirst) ?? [], .. likeliestFirst.SelectMany(set.InColumns)];
    }

    private static ColumnRole? SaidRole(RawCurve curve, Marker? marker) => marker?.Sense switch
    {
        SpareSense.Occasion => ColumnRole.Session,
        SpareSense.Party => ColumnRole.Stimulus,
        _ => HeaderWords.RoleOfName(MarkedValue(curve, marker)),
    };

    private static string MarkedValue(RawCurve curve, Marker? marker) =>
        curve.Markings.FirstOrDefault(marking => marking.Marker.Label == marker?.Label)?.Runs[0].Value ?? "";
}

/// <summary>Finds the sessions that need no flag, and holds that in a study with sessions every rating has one.</summary>
internal static class Sessions
{
    /// <summary>
    /// The change of flags that makes the session of a column headed so, if it tells anybody's ratings of a stimulus apart. Otherwise null.
    /// Takes the curves in the order of the file.
    /// </summary>
    public static Remedy? Find(CurveSet targets, CurveSet perceivers)
    {
        var targetsByKey = targets.Curves.Where(target => target.Count > 0).ToLookup(target => LooseName.Key(target.Stimulus));
        var telling = new List<Marker>();
        foreach (var curve in perceivers.Curves.Where(curve => curve is { Session: null, Markings.Count: > 0 }))
        {
            // Of two in one file the first counts, and "session" says more than "condition".
            var target = targetsByKey[LooseName.Key(curve.Stimulus)].FirstOrDefault();
            var first = curve.Markings
                .Where(marking => marking.OnlyValue is null && marking.Marker.FreeRoles.Contains(ColumnRole.Session))
                .Where(marking => HeaderWords.IsSession(marking.Marker.Label))
                .OrderByDescending(marking => (marking.Marker.Sense, IsKnown(marking)))
                .FirstOrDefault(marking => IsKnown(marking) || TellsApart(curve, marking, target));
            if (first is not null && !IsKnown(first))
            {
                telling.Add(first.Marker);
            }
        }

        var remedies = telling.OrderByDescending(marker => marker.Sense).SelectMany(marker => marker.As(ColumnRole.Session));
        return telling.Count == 0 ? null : new([.. remedies.SelectMany(remedy => remedy.Flags)]);

        bool IsKnown(Marking marking) => telling.Exists(marker => marker.Label == marking.Marker.Label);
    }

    public static void RequireOfAll(CurveSet perceivers, Findings findings)
    {
        if (perceivers.Curves.Find(curve => curve.Session is not null) is not { } example)
        {
            return;
        }

        // An empty file, which has been warned of, cannot say which session it was.
        perceivers.Curves.RemoveAll(curve => curve is { Session: null, Count: 0 });
        foreach (var curve in perceivers.Curves.Where(curve => curve.Session is null).DistinctBy(curve => curve.Path))
        {
            findings.Problem(curve.Path, $"its ratings have no session, and those of {example.Path} do. Give every rating one.");
        }
    }

    private static bool TellsApart(RawCurve curve, Marking marking, RawCurve? target)
    {
        var occasions = OccasionFinder.OccasionsOf(curve, marking);
        var comeInTurn = marking.Runs.Count == occasions.Count;
        var areRatings = occasions.Count(occasion => occasion.Times.Length >= RawCurve.FewestSamples) > 1;
        if (occasions.Count < 2 || (marking.HasTooManyValues && !(comeInTurn && areRatings)))
        {
            return false;
        }

        // A condition may as well be a stretch of one rating. Where position gives the time, only the target's length can tell.
        var isCondition = marking.Marker.Sense != SpareSense.Occasion;
        if (curve.RowRateHz is not null)
        {
            return !isCondition || (target is not null && curve.Duration > 1.5 * target.Times.ToArray().Max());
        }

        var overlap = new Overlap(occasions);
        return isCondition ? overlap is { Interleaves: true, FitsAsOneCurve: false } && (areRatings || comeInTurn) : overlap.Exists;
    }
}
