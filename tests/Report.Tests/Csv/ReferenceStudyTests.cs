using System.Globalization;
using Empalign.Analysis.Methods;
using Empalign.Analysis.Results;
using Empalign.Analysis.Studies;
using Empalign.Core.Alignment;
using Empalign.Core.Curves;

namespace Empalign.Report.Tests.Csv;

/// <summary>Holds the tables to R's and lme4's, in reference/study.</summary>
public class ReferenceStudyTests
{
    [Theory]
    [InlineData("summary", 4, 216)]
    [InlineData("comparisons", 5, 270)]
    [InlineData("associations", 5, 144)]
    public void From_the_reference_alignments_a_table_agrees_with_R(string table, int keyColumns, int rowCount)
    {
        var alignments = Reference("alignments").ToDictionary(row => row.Key("perceiver", "stimulus", "method", "nu"));
        var run = MadeUpRun.Of(new AnalysisOptions(), Distinct("perceiver"), Distinct("stimulus"), (perceiver, stimulus, setting) =>
        {
            var row = alignments[string.Create(CultureInfo.InvariantCulture, $"{perceiver}|{stimulus}|{setting.Method.Name()}|{setting.NuSeconds}")];
            return MadeUpRun.Ok(row.Number("r"), row.Number("phase_distance"));
        });
        var affect = new Covariate("positive_affect", Reference("covariates").ToDictionary(row => row["perceiver"], row => row.Number("positive_affect")));
        using var tables = new WrittenTables(run, new TableOptions { Covariates = [affect] });

        var columns = Columns(tables, table);
        var ours = tables[table].ToDictionary(row => row.Key(columns[..keyColumns]));
        Assert.Equal(rowCount, ours.Count);
        Assert.All(Reference(table), expected => Assert.All(columns[keyColumns..], column =>
        {
            var value = expected.Number(column);
            Assert.Equal(value, ours[expected.Key(columns[..keyColumns])].Number(column), column is "p" or "p_holm" ? 1e-8 * value : 1e-8);
        }));
    }

    [Fact]
    public void From_the_ratings_the_unaligned_mixed_models_agree_with_lme4()
    {
        var targets = Curves("targets", "stimulus");
        var perceivers = Curves("perceivers", "perceiver", "stimulus");
        var aligner = new Aligner();
        var run = MadeUpRun.Of(new AnalysisOptions { Methods = [AlignmentMethod.None] }, Distinct("perceiver"), Distinct("stimulus"),
            (perceiver, stimulus, setting) =>
        {
            var grid = new Grid(targets[stimulus].TimesSeconds[0], targets[stimulus].TimesSeconds[^1], 300);
            double[] OnGrid(Ratings ratings) => Resampling.OnGrid(ratings, grid, new Smoothing(Spline: true));
            var outcome = new AlignmentOutcome[1];
            aligner.AlignAll(OnGrid(targets[stimulus]), OnGrid(perceivers[$"{perceiver}|{stimulus}"]), grid.StepSeconds, [setting], outcome);
            return new SettingResult(PairStatus.Ok, outcome[0]);
        });
        using var tables = new WrittenTables(run, new TableOptions { Groups = Reference("stimuli").ToDictionary(row => row["stimulus"], row => row["group"]) });

        var key = Columns(tables, "mixed_models")[..4];
        var lme4 = Reference("mixed_models").ToDictionary(row => row.Key(key));
        Assert.Equal(48, tables["mixed_models"].Count);
        Assert.All(tables["mixed_models"], ours => Assert.All(new[] { "beta1", "sigma", "vertical_distance" }, column =>
            Assert.Equal(lme4[ours.Key(key)].Number(column), ours.Number(column), 1e-3)));
    }

    /// <summary>The reference's columns, which ours must start with.</summary>
    private static string[] Columns(WrittenTables tables, string table)
    {
        var header = File.ReadLines(TestData.Fixture($"reference/study/{table}.csv")).First();
        Assert.StartsWith(header + ",", tables.Header(table));
        return header.Split(',');
    }

    private static List<CsvRow> Reference(string table) => CsvRow.ReadAll(TestData.Fixture($"reference/study/{table}.csv"));

    private static List<string> Distinct(string column) => [.. Reference("alignments").Select(row => row[column]).Distinct()];

    private static Dictionary<string, Ratings> Curves(string table, params string[] key) => Reference(table).GroupBy(row => row.Key(key)).ToDictionary(
        rows => rows.Key, rows => new Ratings([.. rows.Select(row => row.Number("time"))], [.. rows.Select(row => row.Number("rating"))]));
}
