using Empalign.Analysis.Studies;
using Empalign.Input.Cells;
using Empalign.Input.Flags;

namespace Empalign.Input.Layouts;

/// <summary>Which column of one table has which role: by --columns where it fits this table, and otherwise by the header's words.</summary>
internal sealed class ColumnRoles
{
    public const int None = -1;

    private readonly Header header;
    private readonly Dictionary<int, ColumnRole> chosen = [];

    public ColumnRoles(Header header, ReadingRules rules, params ColumnRole[] roles)
    {
        this.header = header;
        var choices = roles.SelectMany(role => rules.Choices(header.Table.Role, role)).ToList();

        // Positions given for a file without a header must not scramble the headed file beside it.
        var positionsFit = choices.TrueForAll(choice => choice.Position is not { } position
            || (position < header.Labels.Length && header.Meanings[position] is var meaning && (meaning is not { IsClear: true } || meaning.Role == choice.Role)));
        foreach (var choice in choices.Where(choice => Chosen(choice.Role) == None))
        {
            var column = choice.Position is not { } position ? ByLabel(choice)
                : position < header.Labels.Length && (positionsFit || choice.FileRole is not null) ? position
                : None;
            if (column == None)
            {
                continue;
            }

            choice.Used = true;
            if (!chosen.TryAdd(column, choice.Role))
            {
                throw new UnreadableException(header.Place, $"--columns gives {header.Describe(column)} two roles.");
            }
        }
    }

    /// <summary>The column that --columns gives the role, or <see cref="None"/>.</summary>
    public int Chosen(ColumnRole role) => chosen.Where(pair => pair.Value == role).Select(pair => pair.Key).FirstOrDefault(None);

    /// <summary>The columns whose headers suggest the role, without those that --columns has taken.</summary>
    public List<int> Suggested(ColumnRole role, bool clear) =>
        [.. header.Columns.Where(column => !chosen.ContainsKey(column) && header.Meanings[column] == new HeaderMeaning(role, clear))];

    /// <summary>The one column for the role, or <see cref="None"/>. A vague header counts only if <paramref name="vagueCounts"/> says so.</summary>
    public int Find(ColumnRole role, Predicate<int> vagueCounts)
    {
        if (Chosen(role) is not None and var column)
        {
            return column;
        }

        var candidates = Suggested(role, clear: true);
        var filled = candidates.FindAll(candidate => role == ColumnRole.Time ? header.HasNumbers(candidate) : !header.IsBlank(candidate));
        candidates = filled.Count > 0 ? filled : candidates;

        // The documented name of an identifier outranks its synonyms: "perceiver" beside "subject".
        var exact = role == ColumnRole.Time ? [] : candidates.FindAll(candidate => HeaderWords.Key(header.Labels[candidate]) == ColumnChoice.Word(role));
        return Only(role, exact.Count > 0 ? exact : candidates.Count > 0 ? candidates : Suggested(role, clear: false).FindAll(vagueCounts));
    }

    /// <summary>The only candidate, or <see cref="None"/>. Several are a problem.</summary>
    public int Only(ColumnRole role, List<int> candidates) => candidates.Count > 1 ? throw Ambiguity(role, candidates) : candidates.FirstOrDefault(None);

    public UnreadableException Ambiguity(ColumnRole role, List<int> candidates, string alternative = "") => new(header.Place,
        $"the {ColumnChoice.Word(role)} could be in any of {Phrase.List(candidates.Select(header.Describe))}. Choose one, as in {Flag(role, candidates[0])}.{alternative}");

    public string Flag(ColumnRole role, int column) => Phrase.Flag("--columns", $"{ColumnChoice.Word(role)}={header.Reference(column)}");

    private int ByLabel(ColumnChoice choice)
    {
        var matches = header.Columns.Where(column => header.Labels[column] == choice.Column).ToList();
        if (matches.Count == 0 && HeaderWords.Key(choice.Column) is { Length: > 0 } key)
        {
            matches = [.. header.Columns.Where(column => HeaderWords.Key(header.Labels[column]) == key)];
        }

        return Only(choice.Role, matches);
    }
}
