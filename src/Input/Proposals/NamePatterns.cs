using System.Text.RegularExpressions;
using Empalign.Input.Cells;
using Empalign.Input.Flags;
using static Empalign.Input.Cells.ColumnRole;
using Phrase = Empalign.Analysis.Studies.Phrase;

namespace Empalign.Input.Proposals;

/// <summary>The values of --names that some labels may need. The labels are cut into words, and each role is tried in each word that could have it.</summary>
internal sealed partial class NamePatterns
{
    private const int MostLabels = 400;
    private const int MostChoicesForRole = 3;
    private const int MostPatterns = 10;

    /// <summary>More make a sentence or a list, which a pattern could fit in millions of ways.</summary>
    private const int MostWords = 30;

    private readonly List<Part> _parts;
    private readonly string _ending;

    private NamePatterns(List<string> labels, KnownNames names)
    {
        var cut = labels.Take(MostLabels / 2).Union(labels.TakeLast(MostLabels / 2)).Select(label => Cut(label, names)).ToList();
        var usual = cut.GroupBy(words => string.Join('\n', words.Select(word => word.Separator))).MaxBy(shape => shape.Count())!.ToList();
        _ending = usual[0][^1].Separator;
        _parts = [];
        for (var index = 0; index < usual[0].Count - 1; index++)
        {
            var values = usual.ConvertAll(words => words[index].Text);
            var key = _parts is [.., { Varies: false } before] ? before.Values[0] : "";
            var said = values.GroupBy(value => HeaderWords.RoleOfName(value) ?? HeaderWords.RoleOfName(key + value)).MaxBy(same => same.Count())!.Key;
            var speaksForAll = 4 * usual.Count > 3 * cut.Count || index == 0;
            _parts.Add(new(index, usual[0][index].Separator, values, said, HoldsTargets: 2 * values.Count(names.IsTarget) >= values.Count)
            {
                IsInAllLabels = speaksForAll && labels.TrueForAll(label => label.Contains(values[0], StringComparison.Ordinal)),
            });
        }
    }

    /// <summary>
    /// The likeliest first, each with the condition under which it is right.
    /// The perceiver and the partner, if they are among the roles, must be given.
    /// </summary>
    public static IEnumerable<Remedy> For(List<string> labels, ColumnRole[] roles, KnownNames names)
    {
        if (labels.Count == 0 || labels.Take(MostLabels).Any(label => HeaderWords.Words(label).Count > MostWords))
        {
            return [];
        }

        var patterns = new NamePatterns(labels, names);
        IEnumerable<Dictionary<ColumnRole, Part>> assignments = [[]];
        foreach (var role in roles.Order())
        {
            assignments = assignments.SelectMany(sofar => patterns.Extend(sofar, role));
        }

        return assignments.Where(assignment => assignment.Count > 0)
            .OrderBy(assignment => patterns.Oddness(assignment, roles))
            .SelectMany(assignment => new[] { patterns.Spell(assignment, widens: true), patterns.Spell(assignment, widens: false) })
            .DistinctBy(proposal => proposal.Pattern)
            .Where(proposal => NamePattern.Parse(proposal.Pattern) is not null)
            .Take(MostPatterns)
            .Select(proposal => Remedy.Use(FlagName.Names, proposal.Pattern, proposal.Condition));
    }

    /// <summary>The words, each with what stands before it, and last what stands after them. A target's name is one word.</summary>
    private static List<(string Separator, string Text)> Cut(string label, KnownNames names)
    {
        var (before, after) = names.AroundTarget(label) ?? (label, "");
        var spans = Word().Matches(before).Select(word => (word.Index, word.Length))
            .Append((Index: before.Length, Length: label.Length - before.Length - after.Length))
            .Concat(Word().Matches(after).Select(word => (Index: label.Length - after.Length + word.Index, word.Length)));
        var (words, end) = (new List<(string, string)>(), 0);
        foreach (var (start, length) in spans.Where(span => span.Length > 0))
        {
            words.Add((label[end..start], label.Substring(start, length)));
            end = start + length;
        }

        return [.. words, (label[end..], "")];
    }

    [GeneratedRegex(@"^(19|20)\d\d([-_]|[01]\d[0-3]\d)")]
    private static partial Regex Date();

    // A date with its time, the P01 of P01pre, or letters and digits.
    [GeneratedRegex(@"(19|20)\d\d[-_](\d\d|\p{L}{3})[-_]\d\d([T_ -]\d\d[h.:_-]?\d\d[\d.:-]*(?<=\d))?|\p{L}*\d+(?=(?i:pre|post)(_|\b))|[\p{L}\p{M}\p{N}]+")]
    private static partial Regex Word();

    // The folders that say nothing, and stars with only separators between them.
    [GeneratedRegex(@"^([^{/]*/)+|(?<=\*)([^\p{L}\p{N}{/]*\*)+")]
    private static partial Regex Needless();

    private static bool VariesWithin(Part part, Part? other) =>
        other is null ? part.Varies : part.Values.Zip(other.Values).Distinct().Count() > other.DistinctCount;

    private IEnumerable<Dictionary<ColumnRole, Part>> Extend(Dictionary<ColumnRole, Part> sofar, ColumnRole role)
    {
        var unique = _parts.Where(part => !sofar.ContainsValue(part) && !_parts.Skip(part.Index + 1).Any(part.IsCopyOf) && !part.IsDate);
        var choices = unique.Where(part => CouldBe(part, role, sofar.GetValueOrDefault(Perceiver)))
            .OrderByDescending(part => (part.Said == role, part.DistinctCount, part.Values[0].Any(char.IsDigit)))
            .Take(MostChoicesForRole)
            .Select(part => new Dictionary<ColumnRole, Part>(sofar) { [role] = part });
        return role is Perceiver or Partner ? choices : choices.Append(sofar);
    }

    private bool CouldBe(Part part, ColumnRole role, Part? perceiver) => role switch
    {
        Stimulus when _parts.Exists(other => other.HoldsTargets) => part.HoldsTargets,
        Stimulus => part.Said == Stimulus || (part.Varies && part.Said != Perceiver),
        Session => part.Said is null or Session && (VariesWithin(part, perceiver) || (part.Said == Session && part.Values.Count == 1)),
        _ => part.Said is null or Perceiver && !_parts.Exists(other => other.Said is null or Perceiver && other.IsLikelierPersonThan(part)),
    };

    /// <summary>How much an assignment leaves unexplained, or explains against what the words say of themselves.</summary>
    private int Oddness(Dictionary<ColumnRole, Part> assignment, ColumnRole[] roles)
    {
        var unexplained = _parts.Except(assignment.Values).Where(part => !assignment.Values.Any(part.IsCopyOf) && !part.IsDate)
            .Count(part => part.Varies || (part.HoldsTargets && roles.Contains(Stimulus)));
        var contradicted = assignment.Count(entry => (entry.Value.HoldsTargets ? Stimulus : entry.Value.Said ?? entry.Key) != entry.Key);
        var unsaidSessions = assignment.TryGetValue(Session, out var session) && session.Said != Session ? 1 : 0;
        return (3 * unexplained) + (2 * contradicted) + unsaidSessions;
    }

    /// <summary>A name that widens takes in the words beside it, as in p_01, "Ann Lee" or "New job".</summary>
    private (string Pattern, string Condition) Spell(Dictionary<ColumnRole, Part> assignment, bool widens)
    {
        var texts = _parts.ConvertAll(part => part.Separator + (part.Varies || part.Values[0].AsSpan().ContainsAny("{}*") ? "*" : part.Values[0]));
        var examples = new List<string>();
        foreach (var (role, part) in assignment.OrderBy(entry => entry.Value.Index))
        {
            var (first, last) = !widens ? (part.Index, part.Index) : role == Perceiver ? Widened(part, assignment) : (part.Index, LastOf(part, assignment));
            var name = string.Concat(_parts[first..(last + 1)].Select(each => (each.Index == first ? "" : each.Separator) + each.Values[0]));
            examples.Add($"{Phrase.Quote(name)} is a {ColumnChoice.Word(role)}");
            for (var index = first; index <= last; index++)
            {
                texts[index] = index == first ? _parts[index].Separator + NamePattern.Placeholder(role) : "";
            }
        }

        return (Needless().Replace(string.Concat(texts) + _ending, ""), $"If {Phrase.List(examples)}");
    }

    /// <summary>Words that only some labels have, and that change only with this one, are the rest of its name.</summary>
    private int LastOf(Part name, Dictionary<ColumnRole, Part> assignment) => name.Index + _parts.Skip(name.Index + 1)
        .TakeWhile(next => next is { Separator: " ", IsInAllLabels: false } && !VariesWithin(next, name) && !assignment.ContainsValue(next))
        .Count();

    private (int First, int Last) Widened(Part perceiver, Dictionary<ColumnRole, Part> assignment)
    {
        var (first, last) = (perceiver.Index, perceiver.Index);
        var (isNumber, isWord) = (perceiver.Values[0].All(char.IsDigit), !perceiver.Values[0].Any(char.IsDigit));

        // In BIDS, sub-01_task-film, the word before a hyphen is no part of the name.
        var hasKey = perceiver.Separator == "-" && _parts.Exists(part => part.Separator == "_");
        while (first > 0 && IsFree(_parts[first - 1], _parts[first]) && (_parts[first - 1].Varies || (isNumber && !hasKey && first == perceiver.Index)))
        {
            first--;
        }

        while (last + 1 < _parts.Count && IsFree(_parts[last + 1], _parts[last + 1]) && _parts[last + 1].Varies)
        {
            last++;
        }

        return (first, last);

        bool IsFree(Part part, Part afterSeparator) =>
            (isNumber || isWord) && !assignment.ContainsValue(part) && !afterSeparator.Separator.Contains('/') && !part.IsDate && !part.HoldsTargets;
    }

    /// <summary>
    /// One word's place in the labels.
    /// It has the word of each label, what stands before it, and the role that most of them say that they have.
    /// </summary>
    private sealed record Part(int Index, string Separator, List<string> Values, ColumnRole? Said, bool HoldsTargets)
    {
        public int DistinctCount { get; } = Values.Distinct().Count();

        /// <summary>False if it may vary among the labels of another shape.</summary>
        public bool IsInAllLabels { get; init; }

        public bool Varies => DistinctCount > 1 || !IsInAllLabels;

        public bool IsDate => Date().IsMatch(Values[0]);

        /// <summary>Where people are each other's targets, both words hold targets.</summary>
        public bool IsLikelierPersonThan(Part other) =>
            !HoldsTargets && !IsDate && ((Varies && !other.Varies) || (other.HoldsTargets && (Varies || !other.Varies)));

        /// <summary>As a folder's name is, where the files repeat it.</summary>
        public bool IsCopyOf(Part other) => Values.SequenceEqual(other.Values);
    }
}
