using Empalign.Analysis.Studies;
using Empalign.Input.Cells;
using Empalign.Input.Flags;
using Empalign.Input.Formats;
using Empalign.Input.Layouts;
using Empalign.Input.Traits;

namespace Empalign.Input.Readers;

/// <summary>What a stimuli file says of each stimulus.</summary>
/// <param name="Groups">The group of each stimulus that has one. Null if a model is given and no one column is the group.</param>
/// <param name="File">For the record.</param>
/// <param name="Findings">The warnings.</param>
internal sealed record GroupReading(IReadOnlyDictionary<string, string>? Groups, InputFile File, IReadOnlyList<Finding> Findings)
{
    /// <summary>The text columns, and the group's under its own header.</summary>
    public required IReadOnlyList<TraitColumn> Categories { get; init; }

    /// <summary>The columns of numbers, by stimulus. One that is the group only for want of any other is here, and no category.</summary>
    public required IReadOnlyList<Covariate> Covariates { get; init; }

    /// <summary>For <see cref="SharedFlags"/>.</summary>
    public required FileUse Use { get; init; }
}

/// <summary>Reads --stimuli: a row for each stimulus, with its group and any other traits.</summary>
internal static class GroupReader
{
    /// <param name="path">The file.</param>
    /// <param name="study">Gives the names of the stimuli.</param>
    /// <param name="options">The input flags.</param>
    /// <param name="hasModel">Whether a model is given. The file then needs no group.</param>
    /// <exception cref="InputException">The file cannot be read, or names none of the study's stimuli.</exception>
    public static GroupReading Read(string path, Study study, InputOptions options, bool hasModel = false)
    {
        var rules = new ReadingRules(options);
        var findings = new Findings();
        GroupReading? reading = null;
        findings.Attempt(path, () =>
        {
            var table = new TraitTable(path, FileRole.Stimuli, study.Stimuli.Select(stimulus => stimulus.Name), rules, findings);
            reading = ReadTable(table, rules, hasModel, findings);
        });
        findings.ThrowIfAnyProblem();
        return reading!;
    }

    private static GroupReading ReadTable(TraitTable table, ReadingRules rules, bool hasModel, Findings findings)
    {
        var header = table.Header;
        var column = GroupColumn(table, rules, hasModel);
        var isNamedGroup = column != ColumnRoles.None && (column == table.Roles.Chosen(ColumnRole.Group) || header.Meanings[column]?.Role == ColumnRole.Group);
        var traits = new StimulusTraits(table, table.TraitColumns.Where(other => other != column || !isNamedGroup), rules);
        var groups = ReadRows(table, column, traits, findings);

        var (categories, covariates) = (traits.Categories(findings), traits.Covariates(findings));
        return new(groups, header.Table.Record(), findings.Warnings)
        {
            Categories = isNamedGroup ? [new(header.Labels[column], groups!), .. categories] : categories,
            Covariates = covariates,
            Use = header.Table.Use,
        };
    }

    private static int GroupColumn(TraitTable table, ReadingRules rules, bool hasModel)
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
        if (others.Count > 1 && hasModel)
        {
            return ColumnRoles.None;
        }

        return others.Count > 0
            ? roles.Only(ColumnRole.Group, others)
            : throw new UnreadableException(header.Place, "no column gives the group. It needs the columns stimulus and group.");
    }

    /// <summary>Returns the groups, if a column has them, and fills <paramref name="traits"/>.</summary>
    private static Dictionary<string, string>? ReadRows(TraitTable table, int column, StimulusTraits traits, Findings findings)
    {
        if (column == ColumnRoles.None)
        {
            table.ReadRows(traits.Add);
            return null;
        }

        var path = table.Header.Table.Path;
        var groups = new Dictionary<string, string>();
        table.ReadRows((stimulus, row) =>
        {
            traits.Add(stimulus, row);
            var group = row.Text(column);
            if (!MissingCodes.IsNoGroup(group) && !groups.TryAdd(stimulus, group) && groups[stimulus] != group)
            {
                var cause = $"{Phrase.Quote(stimulus)} is in both {Phrase.Quote(groups[stimulus])} and {Phrase.Quote(group)}.";
                findings.Problem(table.Header.Table.Place(row.Number), $"{cause} Give each stimulus one group.");
            }
        });

        if (table.Absent(groups.Keys) is { Count: > 0 } absent)
        {
            var count = Phrase.Count(absent.Count, "stimulus", "stimuli");
            findings.Warn(Severity.Omission, path, $"it gives no group to {count}, left out of the mixed models: {Phrase.Names(absent, 50)}.");
        }

        foreach (var twins in groups.Values.Distinct().GroupBy(LooseName.Key).Where(family => family.Count() > 1))
        {
            findings.Warn(path, $"the groups {Phrase.Names(twins)} differ only in case or spacing. They were kept apart.");
        }

        return groups;
    }
}
