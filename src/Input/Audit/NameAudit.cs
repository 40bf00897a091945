using System.Text.RegularExpressions;
using Empalign.Analysis.Studies;
using Empalign.Input.Cells;
using Empalign.Input.Curves;
using Empalign.Input.Flags;

namespace Empalign.Input.Audit;

/// <summary>Each person, stimulus and session has one name, no part of a person's name is a session, and the stimuli pair up with the targets.</summary>
internal static partial class NameAudit
{
    /// <summary>Takes curves whose stimuli have been matched.</summary>
    public static void Check(CurveSet perceivers, NamePattern? pattern, Findings findings)
    {
        var people = perceivers.Curves.Select(curve => curve.Perceiver).Distinct().ToList();
        var sessions = perceivers.Curves.Select(curve => curve.Session).OfType<string>().Distinct().ToList();
        foreach (var (plural, names) in new[] { ("perceivers", people), ("sessions", sessions) })
        {
            foreach (var twins in names.GroupBy(LooseName.Key).Where(family => family.Count() > 1))
            {
                findings.Warn(perceivers.Source, $"the {plural} {Phrase.Names(twins)} differ only in case or spacing. They were kept apart.");
            }

            WarnOfEqualNumbers(names, plural, perceivers.Source, findings);
        }

        WarnOfEqualNumbers([.. perceivers.Curves.Select(curve => curve.Stimulus).Distinct()], "stimuli", perceivers.Source, findings);
        foreach (var total in people.Where(HeaderWords.IsTotal))
        {
            var cause = $"{Phrase.Quote(total)} was read as a perceiver. If it is the target, or a summary of the others, leave it out.";
            var remedies = RatingAudit.Ignoring(perceivers.Curves.Where(curve => curve.Perceiver == total));
            findings.Warn(new Finding(perceivers.Source, cause, remedies) { Bearing = remedies.Length > 0 ? Bearing.Disproof : Bearing.Doubt });
        }

        findings.WarnOfAny(RecurringPart(people, perceivers, pattern, isLast: false) ?? RecurringPart(people, perceivers, pattern, isLast: true));
    }

    /// <summary>Either side may be empty, and a sample may lack some of the targets.</summary>
    public static void CheckPairing(CurveSet targets, CurveSet perceivers, bool hasAllTargets, Findings findings)
    {
        var (known, rated) = (targets.Curves.ConvertAll(curve => curve.Stimulus), perceivers.Curves.Select(curve => curve.Stimulus).Distinct().ToList());
        var (orphans, unrated) = (rated.Except(known).ToList(), known.Except(rated).ToList());
        if (known.Count > 0 && orphans.Count > 0)
        {
            findings.Warn(new Finding(perceivers.Source, $"there is no target for {Phrase.Names(orphans)}. The targets are {Phrase.Names(known)}.", [])
            {
                Topic = nameof(orphans),
                Severity = Severity.Omission,
                Bearing = orphans.Count == rated.Count && hasAllTargets ? Bearing.Disproof : Bearing.Doubt,
                Propose = () => unrated.Count == 0 ? [] : TargetNames.Suggest(unrated, orphans)
                    .Concat(targets.Elsewhere(ColumnRole.Stimulus))
                    .Concat(perceivers.Elsewhere(ColumnRole.Stimulus)),
            });
        }

        if (rated.Count > 0 && unrated.Count > 0)
        {
            findings.Warn(Severity.Omission, targets.Source, $"no perceiver rated {Phrase.Names(unrated)}.");
        }
    }

    [GeneratedRegex(@"^(?<person>.*[\p{L}\p{N}])(?<separator>[_. -]+)(?<part>.+?)$|^(?<person>\p{L}*\d+)(?<separator>)(?<part>(?i:pre|post))$")]
    private static partial Regex LastPart();

    [GeneratedRegex(@"^(?<part>[\p{L}\p{N}]+)(?<separator>[_. -]+)(?<person>.+)$")]
    private static partial Regex FirstPart();

    /// <summary>Finds P01_pre, P01_post, P02_pre. A first part counts only if it says that it is a session, since it is as likely a group.</summary>
    private static Finding? RecurringPart(List<string> people, CurveSet perceivers, NamePattern? pattern, bool isLast)
    {
        if (!people.Exists(name => name.AsSpan().ContainsAny("_. -") || (name.Length > 3 && char.IsLetter(name[^1]) && name.Any(char.IsDigit))))
        {
            return null;
        }

        var endings = people.Select(name => LastPart().Match(name).Groups).Select(groups => groups["separator"].Value + groups["part"].Value).Distinct();
        var ending = endings.ToList() is [var shared] ? shared : "";
        var cuts = people.Select(name => (isLast ? LastPart() : FirstPart()).Match(name[..^ending.Length])).Where(match => match.Success).ToList();
        var parts = cuts.Select(cut => cut.Groups["part"].Value).Distinct().ToList();
        var partCounts = cuts.CountBy(cut => cut.Groups["person"].Value).Select(person => person.Value).ToList();
        var areSessions = parts.TrueForAll(part => HeaderWords.RoleOfName(part) == ColumnRole.Session);
        var recurs = partCounts.Count > 1 && 2 * partCounts.Where(count => count > 1).Sum() > people.Count && 2 * parts.Count <= people.Count + 1;
        if (!recurs || !(isLast || areSessions))
        {
            return null;
        }

        // HC_01 and SZ_01 are as likely two people as one, so they are never offered as one. A column of perceivers says that they are two.
        var areNumbers = parts.Count > partCounts.Count && parts.TrueForAll(part => part.All(char.IsDigit));
        var followGroups = cuts.TrueForAll(cut => cut.Groups["person"].Value.All(char.IsLetter));
        var followWithPeople = followGroups && parts.TrueForAll(part => HeaderWords.RoleOfName(part) == ColumnRole.Perceiver);
        var areInColumns = perceivers.Readings.TrueForAll(reading => reading.Perceiver?.Origin == Origin.Column);
        var areLetters = parts.TrueForAll(part => part is [var letter] && char.IsLetter(letter));
        if (!areSessions && (areNumbers || followWithPeople || (areInColumns && (followGroups || areLetters))))
        {
            var cause = $"{Phrase.Names(parts, most: 4)} recur in the perceivers' names, which were read as {people.Count} different people.";
            return areInColumns ? null : new(perceivers.Source, $"{cause} If the rest of each name is a session or a stimulus, say so in --names.", []);
        }

        var (perceiver, separator) = (NamePattern.Placeholder(ColumnRole.Perceiver), cuts[0].Groups["separator"].Value);
        var split = (isLast ? $"{perceiver}{separator}{{session}}" : $"{{session}}{separator}{perceiver}") + ending;
        var text = pattern?.Has(ColumnRole.Perceiver) == true ? pattern.Text.Replace(perceiver, split, StringComparison.Ordinal) : split;
        var counts = $"{Phrase.Count(people.Count, "perceiver")} were read, but they may be {partCounts.Count}";
        return new(perceivers.Source, $"{Phrase.Names(parts, most: 4)} recur in the perceivers' names, as sessions or stimuli would. {counts}.", [])
        {
            Topic = nameof(RecurringPart),
            Bearing = areSessions ? Bearing.Disproof : Bearing.Doubt,
            Propose = () => perceivers.InNames(ColumnRole.Perceiver).Append(Remedy.Use(FlagName.Names, text, "If they are sessions")),
        };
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
