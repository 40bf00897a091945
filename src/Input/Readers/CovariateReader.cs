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
    /// <summary>The warnings, as a user reads them. <see cref="Findings"/> has them as data.</summary>
    public IReadOnlyList<string> Warnings => [.. Findings.Select(finding => finding.ToString())];

    /// <summary>Who lacks which covariate. For a check alone: in a run the analysis names those people, so these are no warnings.</summary>
    public IReadOnlyList<Finding> Gaps { get; init; } = [];
}

/// <summary>Reads --covariates: a row for each perceiver, and a column for each numeric trait.</summary>
internal static class CovariateReader
{
    /// <exception cref="InputException">The file cannot be read, or names none of the study's perceivers.</exception>
    public static CovariateReading Read(string path, Study study, InputOptions options)
    {
        var rules = new ReadingRules(options);
        var findings = new Findings();
        CovariateReading? reading = null;
        findings.Attempt(path, () =>
        {
            var perceivers = study.Stimuli.SelectMany(stimulus => stimulus.Responses).Select(response => response.Key.Perceiver);
            var table = new TraitTable(path, FileRole.Covariates, perceivers, rules, findings);
            var covariates = ReadColumns(table, rules, findings);
            reading = new(covariates, table.Header.Table.Record(), findings.Warnings) { Gaps = Gaps(table, covariates) };
        });
        findings.ThrowIfAnyProblem();
        return reading!;
    }

    private static List<Covariate> ReadColumns(TraitTable table, ReadingRules rules, Findings findings)
    {
        var (header, path) = (table.Header, table.Header.Table.Path);
        var columns = NumericColumns(table, findings);
        var cells = new CellReader(header.Table, header.Labels, rules, findings);
        var rowByPerceiver = new Dictionary<string, (long Row, double[] Values)>();
        table.ReadRows((perceiver, row) =>
        {
            var values = Array.ConvertAll(columns, column => cells.Value(row, column));
            if (!rowByPerceiver.TryAdd(perceiver, (row.Number, values)) && !values.SequenceEqual(rowByPerceiver[perceiver].Values))
            {
                var cause = $"{Phrase.Quote(perceiver)} is also on row {rowByPerceiver[perceiver].Row}, with other values.";
                findings.Problem(header.Table.Place(row.Number), $"{cause} Keep one row for each perceiver.");
            }
        });
        cells.Finish();

        var covariates = new List<Covariate>();
        foreach (var (i, column) in columns.Index())
        {
            var values = rowByPerceiver.Where(row => !double.IsNaN(row.Value.Values[i])).ToDictionary(row => row.Key, row => row.Value.Values[i]);
            if (values.Values.Distinct().Count() < 2)
            {
                var fault = values.Count == 0 ? "empty" : "constant";
                findings.Warn(path, $"{header.Describe(column)} was skipped, because it is {fault} among the study's perceivers.");
                continue;
            }

            var codes = new MissingCodeCheck();
            codes.Add([.. values.Values], path);
            codes.Warn($"values of {Phrase.Quote(header.Labels[column])}", findings);
            covariates.Add(new Covariate(header.Labels[column], values));
        }

        if (covariates.Count == 0)
        {
            findings.Warn(path, "it has no usable covariate, so there are no associations.");
        }

        return covariates;
    }

    /// <summary>A column that is mostly numbers is kept, so that a slip in one cell is reported and does not hide the trait.</summary>
    private static int[] NumericColumns(TraitTable table, Findings findings)
    {
        var header = table.Header;
        var columns = new List<int>();
        foreach (var column in header.Columns.Where(column => column != table.KeyColumn))
        {
            var label = header.Labels[column];
            var isRowName = column == 0 && (label.Length == 0 || ((HeaderWords.IsCounter(label) || label == "...1") && header.CountsRows(column)));
            if (isRowName || (label.Length == 0 && header.IsBlank(column)))
            {
                continue;
            }

            if (ReasonToSkip(header, column) is { } reason)
            {
                findings.Warn(header.Table.Path, $"{header.Describe(column)} was skipped, because {reason}.");
            }
            else if (columns.FindIndex(other => header.Labels[other] == label) is >= 0 and var twin)
            {
                findings.Problem(header.Place, $"{header.Describe(columns[twin])} and {header.Describe(column)} have the same header. Rename one.");
            }
            else
            {
                columns.Add(column);
            }
        }

        return [.. columns];
    }

    private static string? ReasonToSkip(Header header, int column)
    {
        if (header.Labels[column].Length == 0)
        {
            return "it has no header";
        }

        if (2 * header.Values(column).Count(cell => Numeral.TryParse(cell, out _)) < header.Values(column).Count())
        {
            return "it holds text. For a category, use a column of 0 and 1";
        }

        return header.Meanings[column]?.Role == ColumnRole.Perceiver ? "it is an identifier" : null;
    }

    private static List<Finding> Gaps(TraitTable table, List<Covariate> covariates)
    {
        var gaps = new List<Finding>();
        foreach (var alike in covariates.GroupBy(covariate => string.Join('\n', table.Absent(covariate.ByPerceiver.Keys))))
        {
            if (table.Absent(alike.First().ByPerceiver.Keys) is { Count: > 0 } absent)
            {
                var cause = $"it gives no {Phrase.Names(alike.Select(covariate => covariate.Name))} for {Phrase.Count(absent.Count, "perceiver")}";
                gaps.Add(new(table.Header.Table.Path, $"{cause}, left out of those associations: {Phrase.Names(absent, 50)}.", []));
            }
        }

        return gaps;
    }
}
