using Empalign.Analysis.Results;
using Empalign.Analysis.Studies;
using Empalign.Core.Statistics;
using static Empalign.Report.Tests.Csv.MadeUpRun;

namespace Empalign.Report.Tests.Csv;

public class MixedModelTablesTests
{
    private static readonly TableOptions Grouped = new()
    {
        Groups = new Dictionary<string, string> { ["s1"] = "sad", ["s2"] = "sad", ["s3"] = "sad", ["s4"] = "alone", ["s9"] = "sad" },
    };

    [Fact]
    public void Each_perceiver_is_fitted_to_the_stimuli_they_have_and_the_rest_is_explained()
    {
        var run = Of(TwoSettings, Names("p", 3), Names("s", 5), (perceiver, stimulus, _) => (perceiver, stimulus) switch
        {
            ("p2", "s2") => null,
            ("p3", _) => new SettingResult(PairStatus.FlatPerceiver),
            _ => Ok(Math.Min(0.9, Number(stimulus) / 5.0), phase: Number(stimulus) / 10.0),
        });
        using var tables = new WrittenTables(run, Grouped);

        var rows = tables["mixed_models"].FindAll(row => row["method"] == "none");
        Assert.Equal(
            ["alone|p1|1|0.4", "alone|p2|1|0.4", "alone|p3|0|", "sad|p1|3|0.2", "sad|p2|2|0.2", "sad|p3|0|"],
            rows.Select(row => row.Key("group", "perceiver", "n_stimuli", "mean_phase_distance")));
        Assert.Equal("1.4|0.8||||one stimulus: a least-squares line with no random effects",
            rows[0].Key("beta0", "beta1", "sigma_b0", "reml_criterion", "boundary", "note"));
        Assert.Equal(["", "fitted to 2 of the group's 3 stimuli", "no usable stimulus in the group"], rows[3..].Select(row => row["note"]));

        var blups = tables["mixed_blups"].FindAll(row => row.Key("perceiver", "method") == "p2|none");
        Assert.Equal(["s1", "s3"], blups.Select(row => row["stimulus"]));
        Assert.All(blups, row =>
        {
            Assert.Equal(Number(row["stimulus"]) / 5.0, row.Number("slope"), 0.02);
            Assert.Equal(rows[4].Number("beta1") + row.Number("b1"), row.Number("slope"), 1e-10);
        });
        Assert.Collection(
            tables.Warnings,
            warning => Assert.Matches("no group.*: s5.$", warning),
            warning => Assert.Matches("not in the ratings: s9.$", warning),
            warning => Assert.Matches("one stimulus.*: alone.$", warning),
            warning => Assert.Contains("identical: p1 on s1 (the same as p2)", warning));
    }

    [Fact]
    public void A_large_studys_summaries_cover_every_row_though_only_a_sample_is_kept()
    {
        var random = new Random(1);
        var run = Of(TwoSettings, Names("p", 5500), ["s1", "s2", "s4"], (_, _, _) => Ok(random.NextDouble(), random.NextDouble()));
        using var tables = new WrittenTables(run, Grouped);

        // Only the last column can hold a comma, and the usual parser takes seconds over so many rows.
        var lines = File.ReadLines(tables.Folder["mixed_models.csv"]).Select(line => line.Split(',')).ToList();
        var rows = lines.Skip(1).Select(cells => new CsvRow(lines[0], cells)).ToLookup(row => row.Key("group", "method"));
        double[] Column(string group, string method, string measure) =>
            [.. rows[$"{group}|{method}"].Select(row => row[measure] == "" ? double.NaN : row.Number(measure))];

        Assert.Equal(2 * 2 * 7, tables["mixed_summary"].Count);
        Assert.All(tables["mixed_summary"].Where(row => row["n"] != "0"), row =>
        {
            var expected = Summary.Of(Column(row["group"], row["method"], row["measure"]));
            Assert.Equal(5500, row.Number("n"));
            Assert.Equal(expected.Mean.Value, row.Number("mean"), 1e-9);
            Assert.Equal(expected.Box.Median, row.Number("median"), 1e-9);
        });
        var comparison = tables["mixed_comparisons"].Single(row => row.Key("group", "measure") == "sad|beta1");
        Assert.Equal(PairedTest.Of(Column("sad", "none", "beta1"), Column("sad", "penalized", "beta1")).P.Value, comparison.Number("p"), 1e-8);

        var mixed = tables.Statistics.MixedModels;
        Assert.Equal((22_000, 2, 11_000), (mixed.FitCount, mixed.SampleStride, mixed.Sample.Count));
        Assert.Equal(rows.SelectMany(group => group).Count(row => row["boundary"] == "1"), mixed.BoundaryCount);
        Assert.Equal(["p1", "p1", "p3", "p3"], mixed.Sample.Take(4).Select(row => row.Perceiver));

        using var again = new WrittenTables(run, Grouped);
        Assert.All(Directory.GetFiles(tables.Folder.Root), path =>
            Assert.Equal(File.ReadAllText(path), File.ReadAllText(again.Folder[Path.GetFileName(path)])));
    }
}
