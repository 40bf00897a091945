using Empalign.Analysis.Studies;
using Empalign.Input.Cells;
using Empalign.Input.Flags;
using Empalign.Input.Formats;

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
