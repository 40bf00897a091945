using Empalign.Analysis.Studies;
using Empalign.Input.Cells;
using Empalign.Input.Flags;
using Empalign.Input.Formats;
using Empalign.Input.Headers;

namespace Empalign.Input.Traits;

/// <summary>The usable columns of a covariates file: those of numbers, and those of text that sort the perceivers into categories.</summary>
internal sealed record CovariateReading(TraitFile Source, IReadOnlyList<Covariate> Covariates, IReadOnlyList<TraitColumn> Categories);

/// <summary>Reads --covariates: a row for each perceiver, and a column for each trait.</summary>
internal static class CovariateReader
{
    private const int FewLevels = 4;

    /// <summary>Categories alone are of use only if the run <paramref name="hasModel"/>.</summary>
    /// <exception cref="InputException">The file cannot be read, or names none of the study's perceivers.</exception>
    public static CovariateReading Read(string path, Study study, InputOptions options, bool hasModel = false)
    {
        var perceivers = study.Stimuli.SelectMany(stimulus => stimulus.Responses).Select(response => response.Key.Perceiver);
        return TraitTable.Read(path, FileRole.Covariates, perceivers, options, table => Read(table, hasModel));
    }

    private static CovariateReading Read(TraitTable table, bool hasModel)
    {
        var (header, findings) = (table.Header, table.Findings);
        var cells = new CellReader(header.Table, header.Labels, table.Rules, findings);
        var byHoldsText = table.TraitColumns.Where(column => table.Keeps(column, WhyNoTrait(table, column))).ToLookup(table.HoldsText);
        var numbers = byHoldsText[false].Select(column => table.Numbers(column, cells)).ToList();
        var texts = byHoldsText[true].Select(column => table.Levels(column, table.Rules.Missing.ContainsLevel)).ToList();
        foreach (var twins in byHoldsText[false].GroupBy(column => header.Labels[column]).Where(columns => columns.Count() > 1))
        {
            findings.Problem(header.Place, $"{Phrase.List(twins.Select(header.Describe))} have the same header. Rename one.");
        }

        var firstRows = new Dictionary<string, long>();
        table.ReadRows((perceiver, row) =>
        {
            texts.ForEach(trait => trait.Add(perceiver, row));
            var newValueCount = numbers.Count(trait => trait.Add(perceiver, row));
            if (!firstRows.TryAdd(perceiver, row.Number) && newValueCount > 0)
            {
                var cause = $"{Phrase.Quote(perceiver)} is also on row {firstRows[perceiver]}, with other values.";
                findings.Problem(header.Table.Place(row.Number), $"{cause} Keep one row for each perceiver.");
            }
        });
        cells.Finish();

        var covariates = numbers.Where(trait => table.Keeps(trait.Column, Sameness(trait.DistinctCount))).Select(table.ToCovariate).ToList();
        var categories = texts.FindAll(trait => table.Keeps(trait.Column, WhyNoCategory(trait))).ConvertAll(table.ToCategory);
        if (covariates.Count == 0 && !(hasModel && categories.Count > 0))
        {
            var rest = categories.Count > 0 ? " Its categories are of use only in a model." : "";
            findings.Warn(Severity.Omission, header.Table.Path, $"it has no usable covariate, so there are no associations.{rest}");
        }

        return new(table.Summary(), covariates, categories);
    }

    private static string? WhyNoTrait(TraitTable table, int column)
    {
        var isIdentifier = table.Header.Meanings[column]?.Role == ColumnRole.Perceiver;
        return isIdentifier ? "it is an identifier" : table.Header.Labels[column].Length == 0 ? "it has no header" : null;
    }

    private static string? WhyNoCategory(Trait<string> trait)
    {
        var isFreeText = trait.DistinctCount > Math.Max(FewLevels, 0.75 * trait.ByName.Count);
        return trait.Fault ?? Sameness(trait.DistinctCount) ?? (isFreeText ? "it holds text that differs for nearly everybody" : null);
    }

    private static string? Sameness(int distinctCount) => distinctCount switch
    {
        0 => "it is empty among the study's perceivers",
        1 => "it is constant among the study's perceivers",
        _ => null,
    };
}

/// <summary>What a stimuli file says of each stimulus.</summary>
/// <param name="Source">The file.</param>
/// <param name="Groups">The group of each stimulus that has one. Null if a model is given and no one column is the group.</param>
/// <param name="Categories">The text columns, and the group's under its own header.</param>
/// <param name="Covariates">The columns of numbers, by stimulus. One that is the group only for want of any other is here, and no category.</param>
internal sealed record GroupReading(
    TraitFile Source, IReadOnlyDictionary<string, string>? Groups, IReadOnlyList<TraitColumn> Categories, IReadOnlyList<Covariate> Covariates);

/// <summary>Reads --stimuli: a row for each stimulus, with its group and any other traits.</summary>
internal static class GroupReader
{
    /// <summary>The file needs no group if the run <paramref name="hasModel"/>.</summary>
    /// <exception cref="InputException">The file cannot be read, or names none of the study's stimuli.</exception>
    public static GroupReading Read(string path, Study study, InputOptions options, bool hasModel = false)
    {
        var stimuli = study.Stimuli.Select(stimulus => stimulus.Name).ToList();
        return TraitTable.Read(path, FileRole.Stimuli, stimuli, options, table => Read(table, stimuli, hasModel));
    }

    private static GroupReading Read(TraitTable table, List<string> stimuli, bool hasModel)
    {
        var (header, column) = (table.Header, GroupColumn(table, hasModel));
        var group = column == ColumnRoles.None ? null : table.Levels(column, MissingCodes.IsNoGroup);
        var isNamedGroup = group is not null && (column == table.Roles.Chosen(ColumnRole.Group) || header.Meanings[column]?.Role == ColumnRole.Group);
        var byHoldsText = table.TraitColumns.Where(other => header.Labels[other].Length > 0 && !(isNamedGroup && other == column)).ToLookup(table.HoldsText);
        var texts = byHoldsText[true].Select(other => table.Levels(other, table.Rules.Missing.ContainsLevel)).ToList();

        // Only a model has a use for the numbers, so a fault in a column costs that column and stops nothing.
        var faults = byHoldsText[false].ToDictionary(other => other, _ => new Findings());
        var cells = faults.ToDictionary(entry => entry.Key, entry => new CellReader(header.Table, header.Labels, table.Rules, entry.Value));
        var numbers = byHoldsText[false].Select(other => table.Numbers(other, cells[other])).ToList();
        table.ReadRows((stimulus, row) =>
        {
            group?.Add(stimulus, row);
            texts.ForEach(trait => trait.Add(stimulus, row));
            numbers.ForEach(trait => trait.Add(stimulus, row));
        });

        if (group is not null)
        {
            Check(group, stimuli, table);
        }

        var usable = texts.FindAll(trait => table.Keeps(trait.Column, trait.Fault) && trait.ByName.Count > 0);
        var categories = (isNamedGroup ? [group!, .. usable] : usable).ConvertAll(table.ToCategory);
        var covariates = numbers.FindAll(trait => IsSound(trait, cells[trait.Column], faults[trait.Column], table)).ConvertAll(table.ToCovariate);
        return new(table.Summary(), group?.ByName, categories, covariates);
    }

    private static int GroupColumn(TraitTable table, bool hasModel)
    {
        var (header, roles) = (table.Header, table.Roles);
        table.RequireColumn(table.Rules.Choices(FileRole.Stimuli, ColumnRole.Group).FirstOrDefault());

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

    private static void Check(Trait<string> group, List<string> stimuli, TraitTable table)
    {
        if (group.Conflict is var (row, stimulus, other))
        {
            var cause = $"{Phrase.Quote(stimulus)} is in both {Phrase.Quote(group.ByName[stimulus])} and {Phrase.Quote(other)}.";
            table.Findings.Problem(table.Header.Table.Place(row), $"{cause} Give each stimulus one group.");
        }

        if (stimuli.Except(group.ByName.Keys).Order(NameOrder.Instance).ToList() is { Count: > 0 } absent)
        {
            var cause = $"it gives no group to {Phrase.Count(absent.Count, "stimulus", "stimuli")}, left out of the mixed models";
            table.Findings.Warn(Severity.Omission, table.Header.Table.Path, $"{cause}: {Phrase.Names(absent, 50)}.");
        }
    }

    /// <summary>Passes on the warnings about a column that is kept.</summary>
    private static bool IsSound(Trait<double> trait, CellReader cells, Findings faults, TraitTable table)
    {
        cells.Finish();
        var badCell = faults.Problems is [var problem, ..] ? (problem with { Place = "" }).ToString() : null;
        var isSound = table.Keeps(trait.Column, trait.Fault ?? badCell) && trait.ByName.Count > 0;
        foreach (var warning in isSound ? faults.Warnings : [])
        {
            table.Findings.Warn(warning.Severity, warning.Place, warning.Cause, warning.Remedies);
        }

        return isSound;
    }
}
