using Empalign.Analysis.Studies;
using Empalign.Input.Cells;
using Empalign.Input.Flags;
using Empalign.Input.Formats;
using Empalign.Input.Layouts;

namespace Empalign.Input.Traits;

/// <summary>Collects a text column of the covariates or the stimuli.</summary>
internal sealed class LevelColumn(Header header, int column, MissingCodes missing)
{
    private const int FewLevels = 4;

    private readonly Dictionary<string, string> _levelByName = [];
    private string? _nameWithTwoLevels;

    public int Index => column;

    public TraitColumn Category => new(header.Labels[column], _levelByName);

    /// <summary>Why no model could use it, or null.</summary>
    public string? Fault
    {
        get
        {
            if (!header.HasOwnLabel(column))
            {
                return "another column has the same header";
            }

            return _nameWithTwoLevels is null ? null : $"it differs between the rows of {Phrase.Quote(_nameWithTwoLevels)}";
        }
    }

    public int LevelCount => _levelByName.Values.Distinct().Count();

    /// <summary>Such as names, addresses or comments, which nearly all differ.</summary>
    public bool IsFreeText => LevelCount > FewLevels && LevelCount > 0.75 * _levelByName.Count;

    public void Add(string name, RowReader row)
    {
        var level = row.Text(column);
        if (!missing.ContainsLevel(level) && !_levelByName.TryAdd(name, level) && _levelByName[name] != level)
        {
            _nameWithTwoLevels ??= name;
        }
    }

    public void WarnOfTwins(Findings findings)
    {
        foreach (var twins in _levelByName.Values.Distinct().GroupBy(LooseName.Key).Where(family => family.Count() > 1))
        {
            findings.Warn(header.Table.Path, $"{Phrase.Names(twins)} in {header.Describe(column)} differ only in case or spacing. They were kept apart.");
        }
    }
}
