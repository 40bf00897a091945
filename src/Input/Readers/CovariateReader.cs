using Empalign.Analysis.Studies;
using Empalign.Input.Cells;
using Empalign.Input.Curves;
using Empalign.Input.Flags;
using Empalign.Input.Formats;
using Empalign.Input.Traits;

namespace Empalign.Input.Readers;

/// <summary>The usable columns of a covariates file.</summary>
internal sealed record CovariateReading(IReadOnlyList<Covariate> Covariates, InputFile File, IReadOnlyList<Finding> Findings)
{
    /// <summary>The warnings, as a user reads them. <see cref="Findings"/> has them as data.</summary>
    public IReadOnlyList<string> Warnings => [.. Findings.Select(finding => finding.ToString())];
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
            reading = new(ReadColumns(table, rules, findings), table.Header.Table.Record(), findings.Warnings);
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
                findings.Problem(header.Table.Place(row.Number), $"{Phrase.Quote(perceiver)} is also on row {rowByPerceiver[perceiver].Row}, with other values. Keep one row for each perceiver.");
            }
        });
        cells.Finish();

        if (table.Absent(rowByPerceiver.Keys) is { Count: > 0 } absent)
        {
            findings.Warn(path, $"it has no row for {Phrase.Count(absent.Count, "perceiver")}, left out of the associations: {Phrase.Names(absent, 50)}.");
        }

        var covariates = new List<Covariate>();
        foreach (var (i, column) in columns.Index())
        {
            var values = rowByPerceiver.Where(row => !double.IsNaN(row.Value.Values[i])).ToDictionary(row => row.Key, row => row.Value.Values[i]);
            if (values.Values.Distinct().Count() < 2)
            {
                findings.Warn(path, $"{header.Describe(column)} was skipped, because it is {(values.Count == 0 ? "empty" : "constant")} among the study's perceivers.");
                continue;
            }

            if (rowByPerceiver.Keys.Except(values.Keys).Order(NameOrder.Instance).ToList() is { Count: > 0 } gaps)
            {
                findings.Warn(path, $"{Phrase.Quote(header.Labels[column])} is missing for {Phrase.Count(gaps.Count, "perceiver")}, left out of its associations: {Phrase.Names(gaps, 50)}.");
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
            var reason = label.Length == 0 ? "it has no header"
                : 2 * header.Values(column).Count(cell => Numeral.TryParse(cell, out _)) < header.Values(column).Count() ? "it holds text. For a category, use a column of 0 and 1"
                : header.Meanings[column]?.Role == ColumnRole.Perceiver ? "it is an identifier"
                : null;
            if (isRowName || (label.Length == 0 && header.IsBlank(column)))
            {
                continue;
            }

            if (reason is not null)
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
}
