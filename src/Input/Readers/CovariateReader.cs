using Empalign.Analysis.Studies;
using Empalign.Input.Cells;
using Empalign.Input.Checks;
using Empalign.Input.Flags;
using Empalign.Input.Formats;
using Empalign.Input.Layouts;
using Empalign.Input.Traits;

namespace Empalign.Input.Readers;

/// <summary>The usable columns of a covariates file.</summary>
internal sealed record CovariateReading(IReadOnlyList<Covariate> Covariates, InputFile File, IReadOnlyList<Finding> Findings)
{
    /// <summary>The text columns that sort the perceivers into categories.</summary>
    public required IReadOnlyList<TraitColumn> Categories { get; init; }

    /// <summary>For <see cref="SharedFlags"/>.</summary>
    public required FileUse Use { get; init; }
}

/// <summary>Reads --covariates: a row for each perceiver, and a column for each trait.</summary>
internal static class CovariateReader
{
    /// <param name="path">The file.</param>
    /// <param name="study">Gives the perceivers' names.</param>
    /// <param name="options">The input flags.</param>
    /// <param name="hasModel">Whether a model is given, so that categories alone are of use.</param>
    /// <exception cref="InputException">The file cannot be read, or names none of the study's perceivers.</exception>
    public static CovariateReading Read(string path, Study study, InputOptions options, bool hasModel = false)
    {
        var rules = new ReadingRules(options);
        var findings = new Findings();
        CovariateReading? reading = null;
        findings.Attempt(path, () =>
        {
            var perceivers = study.Stimuli.SelectMany(stimulus => stimulus.Responses).Select(response => response.Key.Perceiver);
            reading = ReadTable(new TraitTable(path, FileRole.Covariates, perceivers, rules, findings), rules, hasModel, findings);
        });
        findings.ThrowIfAnyProblem();
        return reading!;
    }

    private static CovariateReading ReadTable(TraitTable table, ReadingRules rules, bool hasModel, Findings findings)
    {
        // A column that is mostly numbers is read as numbers, so that a slip in one cell is reported and does not hide the trait.
        var header = table.Header;
        var holdsText = table.TraitColumns.Where(column => IsTrait(header, column, findings)).ToLookup(table.HoldsText);
        var texts = holdsText[true].Select(column => new LevelColumn(header, column, rules.Missing)).ToList();
        var covariates = ReadRows(table, [.. holdsText[false]], texts, rules, findings);
        var categories = texts.FindAll(column => IsCategory(header, column, findings));
        categories.ForEach(column => column.WarnOfTwins(findings));
        if (covariates.Count == 0 && !(hasModel && categories.Count > 0))
        {
            var rest = categories.Count > 0 ? " Its categories are of use only in a model." : "";
            findings.Warn(Severity.Omission, header.Table.Path, $"it has no usable covariate, so there are no associations.{rest}");
        }

        return new(covariates, header.Table.Record(), findings.Warnings)
        {
            Categories = categories.ConvertAll(column => column.Category),
            Use = header.Table.Use,
        };
    }

    /// <summary>Returns the usable ones of <paramref name="numbers"/>, and fills <paramref name="texts"/>.</summary>
    private static List<Covariate> ReadRows(TraitTable table, int[] numbers, List<LevelColumn> texts, ReadingRules rules, Findings findings)
    {
        var header = table.Header;
        foreach (var twins in numbers.GroupBy(column => header.Labels[column]).Where(columns => columns.Count() > 1))
        {
            findings.Problem(header.Place, $"{Phrase.List(twins.Select(header.Describe))} have the same header. Rename one.");
        }

        var cells = new CellReader(header.Table, header.Labels, rules, findings);
        var rowByPerceiver = new Dictionary<string, (long Row, double[] Values)>();
        table.ReadRows((perceiver, row) =>
        {
            texts.ForEach(column => column.Add(perceiver, row));
            var values = Array.ConvertAll(numbers, column => cells.Value(row, column));
            if (!rowByPerceiver.TryAdd(perceiver, (row.Number, values)) && !values.SequenceEqual(rowByPerceiver[perceiver].Values))
            {
                var cause = $"{Phrase.Quote(perceiver)} is also on row {rowByPerceiver[perceiver].Row}, with other values.";
                findings.Problem(header.Table.Place(row.Number), $"{cause} Keep one row for each perceiver.");
            }
        });
        cells.Finish();

        var covariates = new List<Covariate>();
        foreach (var (i, column) in numbers.Index())
        {
            var values = rowByPerceiver.Where(row => !double.IsNaN(row.Value.Values[i])).ToDictionary(row => row.Key, row => row.Value.Values[i]);
            if (IsKept(header, column, Sameness(values.Values.Distinct().Count()), findings))
            {
                covariates.Add(new Covariate(header.Labels[column], values));
                MissingCodeCheck.Warn(covariates[^1], header.Table.Path, findings);
            }
        }

        return covariates;
    }

    private static bool IsTrait(Header header, int column, Findings findings)
    {
        var identifier = header.Meanings[column]?.Role == ColumnRole.Perceiver ? "it is an identifier" : null;
        return IsKept(header, column, header.Labels[column].Length == 0 ? "it has no header" : identifier, findings);
    }

    private static bool IsCategory(Header header, LevelColumn column, Findings findings)
    {
        var freeText = column.IsFreeText ? "it holds text that differs for nearly everybody" : null;
        return IsKept(header, column.Index, column.Fault ?? Sameness(column.LevelCount) ?? freeText, findings);
    }

    private static string? Sameness(int distinctCount) => distinctCount switch
    {
        0 => "it is empty among the study's perceivers",
        1 => "it is constant among the study's perceivers",
        _ => null,
    };

    private static bool IsKept(Header header, int column, string? reasonToSkip, Findings findings)
    {
        if (reasonToSkip is not null)
        {
            findings.Warn(Severity.Omission, header.Table.Path, $"{header.Describe(column)} was skipped, because {reasonToSkip}.");
        }

        return reasonToSkip is null;
    }
}
