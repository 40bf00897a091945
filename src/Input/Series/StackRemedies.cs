using Empalign.Analysis.Studies;
using Empalign.Input.Cells;
using Empalign.Input.Flags;

namespace Empalign.Input.Series;

/// <summary>Proposes the entries of --columns that stack a table and say what its groups of columns stand for.</summary>
internal sealed class StackRemedies(TrialScan scan)
{
    private const int MostTried = 40;
    private const int MostOffered = 6;

    private readonly List<ColumnFamily> _families = ColumnFamily.AllOf(scan.Header.Cells);

    /// <summary>The ways to read several of these lists. Their order decides only between those that the trial finds equally good.</summary>
    public List<Remedy> For(List<Track> lists)
    {
        var columns = lists.Select(track => track.Column).ToHashSet();
        var families = _families.Select(family => family.Within(columns.Contains))
            .Where(family => family.Members.Count > 1 && !VariesInScale(family) && !(family.Label == "*" && TrialScan.IsFromExperiment(scan.Table)))
            .OrderByDescending(family => (family.Members.Count, family.Label.Length))
            .Take(MostTried)
            .ToList();

        // Times or names that come in the same groups show which part of the headers tells the trials apart.
        families = families.Preferring(family => family.Companions(_families).Exists(other => !other.Columns.Any(columns.Contains)));
        return For(families, RatingEntries);

        IEnumerable<string> RatingEntries(ColumnFamily family) => family.Label == "*"
            ? [""]
            : lists.Where(track => track.Column == family.Members[0].Column).Select(track => $"rating={family.Label}{track.Label[track.Header.Length..]},");
    }

    /// <summary>For a table that --columns stacks already.</summary>
    public List<Remedy> For(ColumnFamily lead) => For([lead], _ => [""]);

    /// <summary>Valence and arousal are two scales, and neither two stimuli nor two people.</summary>
    private static bool VariesInScale(ColumnFamily family) => family.Members
        .Select(member => HeaderWords.Words(member.Part).Find(word => HeaderWords.Meaning(word) is { Role: ColumnRole.Rating, IsClear: false }))
        .Distinct().Count() > 1;

    /// <summary>As movie*_id and trial*_name do. "Name" alone is among the perceiver's words.</summary>
    private static bool NamesSomething(ColumnFamily family) => HeaderWords.Words(family.Label).TakeLast(1).Append(family.Label)
        .Any(text => HeaderWords.Meaning(text)?.Role is ColumnRole.Stimulus or ColumnRole.Perceiver);

    private List<Remedy> For(List<ColumnFamily> families, Func<ColumnFamily, IEnumerable<string>> ratingEntries)
    {
        var byNames = (
            from family in families.DistinctBy(family => string.Join(',', family.Columns))
            from names in family.Companions(_families).FindAll(HoldsNames).Preferring(NamesSomething)
            where scan.LackedRoles.Contains(ColumnRole.Stimulus)
            from rating in ratingEntries(family)
            select (names, Remedy: Remedy.Use(FlagName.Columns, $"{rating}stimulus={names.Label}", $"If {Phrase.Quote(names.Label)} names each stimulus"))
        ).Take(MostOffered).ToList();

        // Where the order of the stimuli was random, the headers give only their places in it.
        if (byNames.Exists(proposal => NamesSomething(proposal.names)))
        {
            return [.. byNames.Select(proposal => proposal.Remedy)];
        }

        // As a name, clip1 is likelier than 1.
        var wholeWordsFirst = families.OrderBy(family => (-family.Members.Count, SplitsWord(family.Label))).ToList();
        return [
            .. byNames.Select(proposal => proposal.Remedy),
            .. ByHeaders(ColumnRole.Stimulus, wholeWordsFirst).Take(MostOffered),
            .. ByHeaders(ColumnRole.Perceiver, wholeWordsFirst.Take(1)),
            .. ByHeaders(ColumnRole.Session, wholeWordsFirst.Take(1))];

        // Without the kind of file, the stimuli would be taken from the other side's headers too.
        IEnumerable<Remedy> ByHeaders(ColumnRole role, IEnumerable<ColumnFamily> leads) =>
            from family in leads
            where scan.LackedRoles.Contains(role)
            from rating in ratingEntries(family)
            let word = ColumnChoice.Word(role)
            let entry = $"{rating}{(role == ColumnRole.Stimulus ? $"{scan.Table.Role}." : "")}{word}={ColumnChoice.Headers}"
            select Remedy.Use(FlagName.Columns, entry, $"If {Phrase.Quote(family.Members[0].Part)} is a {word}");

        static bool SplitsWord(string label) => label.IndexOf('*') is > 0 and var star && char.IsLetter(label[star - 1]);
    }

    private bool HoldsNames(ColumnFamily family)
    {
        var cells = scan.Body.SelectMany(row => family.Columns.Select(column => row[column]));
        var hasText = cells.Any(cell => !scan.Rules.Missing.Contains(cell) && !TimeSyntax.IsNumberOrTime(cell));
        return (hasText || NamesSomething(family)) && !scan.Tracks.Exists(track => track.IsNumeric && family.Columns.Contains(track.Column));
    }
}
