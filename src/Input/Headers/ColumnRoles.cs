using Empalign.Analysis.Studies;
using Empalign.Input.Cells;
using Empalign.Input.Flags;

namespace Empalign.Input.Headers;

/// <summary>Which column of one table has which role: by --columns where it fits this table, and otherwise by the header's words.</summary>
internal sealed class ColumnRoles
{
    public const int None = -1;

    private readonly Header _header;
    private readonly Dictionary<int, ColumnRole> _chosen = [];
    private readonly Dictionary<ColumnRole, ColumnChoice> _elsewhere = [];

    public ColumnRoles(Header header, ReadingRules rules, params ColumnRole[] roles)
    {
        _header = header;
        var choices = roles.SelectMany(role => rules.Choices(header.Table.Role, role)).ToList();

        // Positions given for a file without a header must not scramble the headed file beside it.
        var positionsFit = choices.TrueForAll(FitsHeader);
        foreach (var choice in choices)
        {
            var column = choice.Position is { } position ? ByPosition(position, positionsFit || choice.FileRole is not null) : ByLabel(choice);
            if (column == None && choice.Origin != Origin.Column)
            {
                choice.Used |= _elsewhere.TryAdd(choice.Role, choice) && choice is { MeansHeaders: true, Role: not ColumnRole.Time };
            }
            else if (column != None && (Chosen(choice.Role) == None || choice.Role == ColumnRole.Ignore))
            {
                Assign(choice, column);
            }
            else if (column != None)
            {
                choice.Used |= column == Chosen(choice.Role);
                choice.IsOutranked = true;
            }
        }
    }

    /// <summary>Whether --columns says that the headers name the curves, so that the table is wide.</summary>
    public bool HeadersAreNames => _elsewhere.Values.Any(choice => choice is { MeansHeaders: true, Role: not ColumnRole.Time });

    public IReadOnlyList<int> Ignored => [.. _chosen.Keys.Where(column => _chosen[column] == ColumnRole.Ignore)];

    /// <summary>The entry that takes the role from the headers, or from the name of a sheet, file or folder. Null if none does.</summary>
    public ColumnChoice? Elsewhere(ColumnRole role) => Chosen(role) == None ? _elsewhere.GetValueOrDefault(role) : null;

    /// <summary>The column that --columns gives the role, or <see cref="None"/>.</summary>
    public int Chosen(ColumnRole role) => _chosen.Keys.FirstOrDefault(column => _chosen[column] == role, None);

    /// <summary>The columns whose headers suggest the role, without those that --columns has taken.</summary>
    public List<int> Suggested(ColumnRole role, bool clear) =>
        [.. _header.Columns.Where(column => !_chosen.ContainsKey(column) && _header.Meanings[column] == new HeaderMeaning(role, clear))];

    /// <summary>The one column for the role, or <see cref="None"/>. A vague header counts only if <paramref name="vagueCounts"/> says so.</summary>
    public int Find(ColumnRole role, Predicate<int> vagueCounts)
    {
        if (Chosen(role) is not None and var chosen)
        {
            return chosen;
        }

        var clear = Suggested(role, clear: true);
        if (clear.Count == 0)
        {
            return Only(role, Suggested(role, clear: false).FindAll(vagueCounts));
        }

        if (role == ColumnRole.Time)
        {
            return Only(role, clear.Preferring(_header.HasNumbers));
        }

        // The documented name of an identifier outranks its synonyms: "perceiver" beside "subject".
        var filled = clear.Preferring(column => !_header.IsBlank(column));
        return Only(role, filled.Preferring(column => HeaderWords.Key(_header.Labels[column]) == ColumnChoice.Word(role)));
    }

    /// <summary>The only candidate, or <see cref="None"/>. Several are a problem.</summary>
    public int Only(ColumnRole role, List<int> candidates)
    {
        if (candidates.Count < 2)
        {
            return candidates.FirstOrDefault(None);
        }

        var cause = $"the {ColumnChoice.Word(role)} could be in any of {Phrase.List(candidates.Select(_header.Describe))}.";
        var remedies = candidates.ConvertAll(column => _header.Name(column).As(role));
        throw new UnreadableException(new Finding(_header.Place, cause, remedies) { OpenRole = ColumnChoice.Word(role) });
    }

    private bool FitsHeader(ColumnChoice choice)
    {
        if (choice.Position is not { } position)
        {
            return true;
        }

        return position < _header.Labels.Length && (_header.Meanings[position] is not { IsClear: true } meaning || meaning.Role == choice.Role);
    }

    private void Assign(ColumnChoice choice, int column)
    {
        choice.Used = true;
        if (!_chosen.TryAdd(column, choice.Role))
        {
            throw new UnreadableException(_header.Place, $"--columns gives {_header.Describe(column)} two roles.");
        }
    }

    private int ByPosition(int position, bool applies) => applies && position < _header.Labels.Length ? position : None;

    private int ByLabel(ColumnChoice choice)
    {
        var matches = _header.Columns.Where(column => _header.Labels[column] == choice.Column).ToList();
        if (matches.Count == 0 && HeaderWords.Key(choice.Column) is { Length: > 0 } key)
        {
            matches = [.. _header.Columns.Where(column => HeaderWords.Key(_header.Labels[column]) == key)];
        }

        if (matches.Count > 1 && Chosen(choice.Role) == None)
        {
            var cause = $"{Phrase.List(matches.Select(_header.Describe))} all fit {Phrase.Quote(choice.Text)}. Give a position in place of the header.";
            throw new UnreadableException(_header.Place, cause);
        }

        return matches.FirstOrDefault(None);
    }
}
