using Empalign.Analysis.Studies;
using Empalign.Input.Cells;
using Empalign.Input.Flags;
using Empalign.Input.Layouts;
using Empalign.Input.Traits;

namespace Empalign.Input.Readers;

/// <summary>The group of each stimulus that has one.</summary>
internal sealed record GroupReading(IReadOnlyDictionary<string, string> Groups, InputFile File, IReadOnlyList<Finding> Findings)
{
    /// <summary>The warnings, as a user reads them. <see cref="Findings"/> has them as data.</summary>
    public IReadOnlyList<string> Warnings => [.. Findings.Select(finding => finding.ToString())];
}

/// <summary>Reads --stimuli: a row for each stimulus, with its group.</summary>
internal static class GroupReader
{
    /// <exception cref="InputException">The file cannot be read, or names none of the study's stimuli.</exception>
    public static GroupReading Read(string path, Study study, InputOptions options)
    {
        var rules = new ReadingRules(options);
        var findings = new Findings();
        GroupReading? reading = null;
        findings.Attempt(path, () =>
        {
            var table = new TraitTable(path, FileRole.Stimuli, study.Stimuli.Select(stimulus => stimulus.Name), rules, findings);
            reading = new(ReadGroups(table, GroupColumn(table, rules), findings), table.Header.Table.Record(), findings.Warnings);
        });
        findings.ThrowIfAnyProblem();
        return reading!;
    }

    private static int GroupColumn(TraitTable table, ReadingRules rules)
    {
        var (header, roles) = (table.Header, table.Roles);
        if (roles.Chosen(ColumnRole.Group) == ColumnRoles.None && rules.Choices(FileRole.Stimuli, ColumnRole.Group) is [var wanted, ..])
        {
            throw table.NoColumnFor(wanted);
        }

        // "emotion" beside "valence" is no better a guess, so a vague header does not settle it.
        var column = roles.Find(ColumnRole.Group, _ => false);
        if (column != ColumnRoles.None)
        {
            return column;
        }

        var others = header.Columns.Where(other => other != table.KeyColumn && header.Labels[other].Length > 0).ToList();
        others.RemoveAll(other => header.IsBlank(other) || HeaderWords.IsCounter(header.Labels[other]));
        return others.Count > 0
            ? roles.Only(ColumnRole.Group, others)
            : throw new UnreadableException(header.Place, "no column gives the group. It needs the columns stimulus and group.");
    }

    private static Dictionary<string, string> ReadGroups(TraitTable table, int column, Findings findings)
    {
        var path = table.Header.Table.Path;
        var groups = new Dictionary<string, string>();
        table.ReadRows((stimulus, row) =>
        {
            // Fewer codes than for numbers: "none" is a fair name for a group.
            var group = row.Text(column);
            if (group is not ("" or "NA" or "NaN" or "." or "#N/A") && !groups.TryAdd(stimulus, group) && groups[stimulus] != group)
            {
                var cause = $"{Phrase.Quote(stimulus)} is in both {Phrase.Quote(groups[stimulus])} and {Phrase.Quote(group)}.";
                findings.Problem(table.Header.Table.Place(row.Number), $"{cause} Give each stimulus one group.");
            }
        });

        if (table.Absent(groups.Keys) is { Count: > 0 } absent)
        {
            var count = Phrase.Count(absent.Count, "stimulus", "stimuli");
            findings.Warn(path, $"it gives no group to {count}, left out of the mixed models: {Phrase.Names(absent, 50)}.");
        }

        foreach (var twins in groups.Values.Distinct().GroupBy(LooseName.Key).Where(family => family.Count() > 1))
        {
            findings.Warn(path, $"the groups {Phrase.Names(twins)} differ only in case or spacing. They were kept apart.");
        }

        return groups;
    }
}
