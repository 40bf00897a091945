using Empalign.Analysis.Studies;
using Empalign.Input.Cells;
using Empalign.Input.Curves;

namespace Empalign.Input.Audit;

/// <summary>
/// Nothing that went unused sorts the ratings into groups that matter: not a column, a word of a name, or the files' folders.
/// Such groups may have seen different things, may be partners, or may be sessions.
/// </summary>
internal sealed class GroupAudit
{
    private const int MostWords = 8;
    private const int LargestParty = 4;

    private static readonly char[] Separators = ['_', '-', ' '];

    private readonly CurveSet _set;
    private readonly List<RawCurve> _curves;
    private readonly List<Grouping> _groupings;

    /// <summary>Takes the perceivers' curves in the order of the file, while they still know their unused columns.</summary>
    public GroupAudit(CurveSet perceivers)
    {
        (_set, _curves) = (perceivers, Agreement.Sample(perceivers));
        _groupings = [.. Columns().Concat(PathWords()).Concat(NameParts()).Where(grouping => grouping.Values.Values.Distinct().Count() > 1)];
    }

    /// <summary>Takes the curves in seconds and sorted.</summary>
    public void Check(bool hasTargets, Findings findings)
    {
        var couldBeSeveral = _set.Curves.TrueForAll(curve => curve.Partner is null);
        var ofPartners = hasTargets || !couldBeSeveral ? null : _groupings.Select(AsPartners).FirstOrDefault(finding => finding is not null);
        var ofStimuli = _groupings.Where(each => couldBeSeveral && each.CouldBe(ColumnRole.Stimulus)).Select(each => AsStimuli(each, hasTargets));
        var ofSessions = _groupings.Where(grouping => grouping.CouldBe(ColumnRole.Session)).Select(AsSessions);
        findings.WarnOfAny(ofPartners ?? ofStimuli.OfType<Finding>().FirstOrDefault(), ofSessions.OfType<Finding>().FirstOrDefault());
    }

    private static string AllRated(List<RawCurve> group) => $"but all were taken to have rated {Phrase.Quote(group[0].Stimulus)}.";

    private IEnumerable<Grouping> Columns() =>
        from curve in _curves
        from marking in curve.Markings
        where marking is { OnlyValue: not null, Marker.Column: not null }
        group new { curve, marking } by marking.Marker.Label into column
        let marker = column.First().marking.Marker
        orderby marker.Sense descending
        select new Grouping(marker.Description, column.ToDictionary(entry => entry.curve, entry => entry.marking.OnlyValue!), role => marker.As(role), marker);

    private IEnumerable<Grouping> PathWords()
    {
        var wordsByPath = _curves.Select(curve => curve.Path).Distinct().ToDictionary(path => path, WordsOf);
        for (var index = 0; wordsByPath.Count > 1 && index < Math.Min(MostWords, wordsByPath.Values.Min(words => words.Length)); index++)
        {
            var values = _curves.ToDictionary(curve => curve, curve => wordsByPath[curve.Path][index]);
            yield return new(index == 0 ? "the folder" : $"word {index} of the files' names", values, _set.InNames, Marker: null);
        }

        static string[] WordsOf(string path)
        {
            var name = LooseName.OfFile(path);
            return [Path.GetFileName(Path.GetDirectoryName(path)) ?? "", .. name.Split(name.Contains('_') ? ['_'] : ['-', ' '])];
        }
    }

    /// <summary>Names such as p1_sad or very_sad_1 may hold the stimulus too.</summary>
    private IEnumerable<Grouping> NameParts()
    {
        Func<string, string>[] cuts =
        [
            name => name[(name.LastIndexOfAny(Separators) + 1)..],
            name => name[(name.IndexOfAny(Separators) + 1)..],
            name => name[..name.LastIndexOfAny(Separators)],
        ];
        foreach (var cut in _curves.TrueForAll(curve => curve.Perceiver.IndexOfAny(Separators) > 0) ? cuts : [])
        {
            var parts = _curves.ToDictionary(curve => curve, curve => cut(curve.Perceiver));
            var areShared = parts.GroupBy(entry => entry.Value, entry => entry.Key.Perceiver).All(people => people.Distinct().Count() > 2);
            if (areShared && !parts.Values.Any(part => part.All(char.IsDigit)))
            {
                yield return new($"the {(cut == cuts[^1] ? "start" : "end")} of the perceivers' names", parts, _set.InNames, Marker: null);
            }
        }
    }

    private static Finding? AsStimuli(Grouping grouping, bool hasTargets)
    {
        foreach (var stimulus in grouping.Values.GroupBy(entry => (entry.Key.Stimulus, entry.Key.Session)))
        {
            var groups = stimulus.GroupBy(entry => entry.Value, entry => entry.Key).Select(group => group.ToList()).ToList();
            var sizes = groups.ConvertAll(group => group.DistinctBy(curve => curve.Perceiver).Count());
            var isNamedSo = grouping.Marker?.Sense == SpareSense.Party;
            var areSmallParties = sizes.Count > 2 && sizes.TrueForAll(size => size is > 1 and <= LargestParty);
            var isShapedSo = areSmallParties && !hasTargets && grouping.Marker is { Sense: not SpareSense.Part };
            if (sizes.Count > 1 && sizes.Max() > 1 && (isNamedSo || isShapedSo || Agreement.SawDifferentThings(groups)))
            {
                var cause = $"{grouping.Description} groups the people as {groups.Count} recordings would, {AllRated(groups[0])}";
                return RawCurve.About(nameof(AsStimuli), groups[0], cause) with { Bearing = Bearing.Doubt, Propose = () => grouping.As(ColumnRole.Stimulus) };
            }
        }

        return null;
    }

    /// <summary>Partners name each other: beside 11 stands 12, and beside 12 stands 11. The first name may be a word of the file's name too.</summary>
    private Finding? AsPartners(Grouping grouping)
    {
        var ownNames = _groupings.TakeWhile(other => other != grouping)
            .Where(other => other.Marker is null && grouping.Marker is null)
            .Select(other => other.Values);
        foreach (var own in ownNames.Prepend(_curves.ToDictionary(curve => curve, curve => curve.Perceiver)))
        {
            var pairs = grouping.Values.Select(entry => (own[entry.Key], entry.Value)).ToHashSet();
            var mutual = grouping.Values.Where(entry => entry.Value != own[entry.Key] && pairs.Contains((entry.Value, own[entry.Key]))).ToList();
            var stimulus = mutual.Where(entry => entry.Key.Stimulus == mutual[0].Key.Stimulus);
            var couples = stimulus.GroupBy(entry => string.Join('\n', new[] { entry.Value, own[entry.Key] }.Order(StringComparer.Ordinal)), entry => entry.Key);
            if (2 * mutual.Count > grouping.Values.Count && couples.Select(couple => couple.ToList()).ToList() is [var first, _, ..] groups)
            {
                var cause = $"{grouping.Description} names each person's partner in {groups.Count} couples, {AllRated(first)}";
                return RawCurve.About(nameof(AsPartners), first, cause) with
                {
                    Bearing = Agreement.SawDifferentThings(groups) ? Bearing.Disproof : Bearing.Doubt,
                    Propose = () => grouping.As(ColumnRole.Partner).Select(Partners.AsTargets.And),
                };
            }
        }

        return null;
    }

    private Finding? AsSessions(Grouping grouping)
    {
        var names = grouping.Values.Values.Distinct().ToList();
        var isHeadedSo = grouping.Marker is { Sense: SpareSense.Occasion } && HeaderWords.IsSession(grouping.Marker.Label);
        var isNamedSo = isHeadedSo || names.TrueForAll(name => HeaderWords.RoleOfName(name) == ColumnRole.Session);
        var splitsSomeone = grouping.Values.GroupBy(entry => entry.Key.Perceiver, entry => entry.Value).Any(values => values.Distinct().Count() > 1);
        var isUsed = grouping.Values.All(entry => entry.Key.Session is not null || entry.Key.Stimulus.Contains(entry.Value, StringComparison.Ordinal));
        if (!isNamedSo || !splitsSomeone || isUsed)
        {
            return null;
        }

        var cause = $"{grouping.Description} sorts each person's ratings into {Phrase.Names(names, most: 4)}, "
            + "but was not used as the session, since nobody rated a stimulus twice.";
        var finding = RawCurve.About(nameof(AsSessions), [.. grouping.Values.Keys], cause);
        return finding with { Severity = Severity.Omission, Bearing = Bearing.Doubt, Propose = () => grouping.As(ColumnRole.Session) };
    }

    /// <summary>Something that has one value for each curve. It has a marker if it is a column, and gives the candidates under which it has a role.</summary>
    private sealed record Grouping(string Description, Dictionary<RawCurve, string> Values, Func<ColumnRole, IEnumerable<Remedy>> As, Marker? Marker)
    {
        public bool CouldBe(ColumnRole role) => Marker?.FreeRoles.Contains(role) ?? true;
    }
}
