using Empalign.Analysis.Studies;
using Empalign.Input.Cells;
using Empalign.Input.Curves;

namespace Empalign.Input.Checks;

/// <summary>Warns of names that do not pair up, and of people who may not have rated the same thing.</summary>
internal static class NameChecks
{
    private const int LargestParty = 4;

    public static void Warn(CurveSet targets, CurveSet perceivers, Findings findings)
    {
        var people = perceivers.Curves.Select(curve => curve.Perceiver).Distinct().ToList();
        foreach (var twins in people.GroupBy(LooseName.Key).Where(family => family.Count() > 1))
        {
            findings.Warn(perceivers.Source, $"the perceivers {Phrase.Names(twins)} differ only in case or spacing. They were kept as different people.");
        }

        foreach (var total in people.Where(HeaderWords.IsTotal))
        {
            findings.Warn(perceivers.Source, $"{Phrase.Quote(total)} was read as a perceiver. If it is a summary of the others, delete it.");
        }

        var sessions = perceivers.Curves.Select(curve => curve.Session).OfType<string>().Distinct().ToList();
        foreach (var twins in sessions.GroupBy(LooseName.Key).Where(family => family.Count() > 1))
        {
            findings.Warn(perceivers.Source, $"the sessions {Phrase.Names(twins)} differ only in case or spacing. They were kept apart.");
        }

        var rated = perceivers.Curves.Select(curve => curve.Stimulus).Distinct().ToList();
        WarnOfEqualNumbers(people, "perceivers", perceivers.Source, findings);
        WarnOfEqualNumbers(rated, "stimuli", perceivers.Source, findings);
        WarnOfEqualNumbers(sessions, "sessions", perceivers.Source, findings);
        var known = targets.Curves.ConvertAll(curve => curve.Stimulus);
        var (orphans, unrated) = (rated.Except(known).ToList(), known.Except(rated).ToList());
        if (known.Count > 0 && orphans.Count > 0)
        {
            Remedy[] remedies = TargetNames.Suggest(unrated, orphans) is { } pattern
                ? [Remedy.Use(FlagName.TargetNames, pattern, "If their names hold those of the stimuli")]
                : [];
            findings.Warn(
                Severity.Omission, perceivers.Source, $"there is no target for {Phrase.Names(orphans)}. The targets are {Phrase.Names(known)}.", remedies);
        }

        if (rated.Count > 0 && unrated.Count > 0)
        {
            findings.Warn(Severity.Omission, targets.Source, $"no perceiver rated {Phrase.Names(unrated)}.");
        }
    }

    /// <summary>
    /// Where no column names the stimulus, everybody is taken to have rated one. An unused column that sorts the people
    /// into couples or small parties says otherwise. Takes the curves in the order of the file.
    /// </summary>
    public static void WarnOfParties(CurveSet perceivers, bool hasTargets, Findings findings)
    {
        var constants = perceivers.Curves.Where(curve => curve.Markings.Count > 0).SelectMany(curve => curve.Markings
            .Where(marking => marking is { Marker.AsStimulus: not null, OnlyValue: not null })
            .Select(marking => (Curve: curve, marking.Marker, Value: marking.OnlyValue!)));
        var columns = constants.GroupBy(entry => (entry.Curve.Stimulus, entry.Marker.Label)).OrderByDescending(column => column.First().Marker.Sense);
        foreach (var column in columns)
        {
            var (first, marker, _) = column.First();
            var sizes = column.DistinctBy(entry => (entry.Curve.Perceiver, entry.Value)).CountBy(entry => entry.Value).Select(party => party.Value).ToList();
            var isNamedSo = marker.Sense == SpareSense.Party && sizes.Count > 1 && sizes.Max() > 1;
            var isShapedSo = !hasTargets && marker.Sense != SpareSense.Part && sizes.Count > 2 && sizes.TrueForAll(size => size is > 1 and <= LargestParty);
            if (isNamedSo || isShapedSo)
            {
                var cause = $"{marker.Description} groups the people, but all {sizes.Sum()} were taken to have rated {Phrase.Quote(first.Stimulus)}.";
                findings.Warn(first.Path, cause, marker.AsStimulus! with { Description = $"If each of the {sizes.Count} groups rated its own recording" });
                return;
            }
        }
    }

    /// <summary>pandas writes 7 as 7.0 in a column that has a gap. But 7.1 and 7.10 may be two members of a group, so names are never joined.</summary>
    private static void WarnOfEqualNumbers(List<string> names, string plural, string source, Findings findings)
    {
        if (names.GroupBy(LooseName.AsNumber).Where(family => family.Count() > 1).ToList() is [_, ..] families)
        {
            var twins = Phrase.List(families.Select(family => string.Join(" = ", family.Select(Phrase.Quote))));
            findings.Warn(source, $"some {plural} are one number in several spellings: {twins}. They were kept apart; if they are the same, spell them alike.");
        }
    }
}
