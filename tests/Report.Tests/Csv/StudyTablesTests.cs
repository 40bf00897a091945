using Empalign.Analysis.Methods;
using Empalign.Analysis.Results;
using Empalign.Analysis.Studies;
using Empalign.Analysis.Summaries;
using Empalign.Core.Alignment;
using Empalign.Report.Csv;
using static Empalign.Report.Tests.Csv.MadeUpRun;

namespace Empalign.Report.Tests.Csv;

public class StudyTablesTests
{
    [Fact]
    public void Every_pair_has_its_rows_but_only_ok_ones_enter_the_statistics()
    {
        using var tables = new WrittenTables(Of(TwoSettings, Names("p", 4), ["s1"], (perceiver, _, setting) => (perceiver, setting.NuSeconds) switch
        {
            ("p2", _) => Ok(-0.6) with { Status = PairStatus.NegativeR },
            ("p3", _) => new SettingResult(PairStatus.FlatPerceiver),
            ("p4", 8) => new SettingResult(PairStatus.Failed, Failure: "out of memory"),
            _ => Ok(0.6, 0.25),
        }));

        var lines = File.ReadAllLines(tables.Folder["alignments.csv"]);
        Assert.Equal(9, lines.Length);
        Assert.Equal("perceiver,stimulus,method,nu,status,r,fisher_z,phase_distance,amplitude_distance,mean_lag,max_abs_lag,coverage", lines[0]);
        Assert.Equal("p1,s1,penalized,8,ok,0.6,0.69314718056,0.25,3,-1.5,2,1", lines[2]);
        Assert.Equal("p2,s1,none,,negative_r,-0.6,-0.69314718056,0,3,-1.5,2,1", lines[3]);
        Assert.Equal("p3,s1,none,,flat_perceiver,,,,,,,1", lines[5]);
        Assert.Equal(["2|0.6", "1|0.6"], tables["summary"].Where(row => row["measure"] == "r").Select(row => row.Key("n", "mean")));
        Assert.Equal(
            ["p2||negative_r", "p3||flat_perceiver", "p4|penalized|failed"], tables["exclusions"].Select(row => row.Key("perceiver", "method", "status")));
        Assert.EndsWith("out of memory", tables["exclusions"][2]["reason"]);
        Assert.Equal((4, 4, 2), (tables.Statistics.PerceiverCount, tables.Statistics.PairCount, tables.Statistics.AnalysedPairCount));
        Assert.Equal(["p3", "p4", "p2"], tables.Statistics.Exclusions.Select(exclusion => Assert.Single(exclusion.FirstPairs).Key.Perceiver));
        Assert.Contains("fewer stimuli", tables["perceiver_scores"][3]["note"]);
    }

    [Fact]
    public void Exclusions_are_all_counted_and_listed_but_only_the_first_are_kept()
    {
        using var tables = new WrittenTables(Of(TwoSettings, Names("p", 150), ["s1"], (_, _, _) => new SettingResult(PairStatus.NoTarget)));
        var exclusion = Assert.Single(tables.Statistics.Exclusions);
        Assert.Equal((150, 100, 150), (exclusion.PairCount, exclusion.FirstPairs.Count, tables["exclusions"].Count));
    }

    [Fact]
    public void Curves_show_the_warp_in_seconds()
    {
        var oneCellLate = new Warp([Warp.Step(1, 1), Warp.Step(0, 1)]);
        var run = Of(TwoSettings, Names("p", 2), ["s1"], (perceiver, _, setting) =>
            perceiver == "p1" ? new SettingResult(PairStatus.LowCoverage) : Ok(0.5, warp: setting.NuSeconds is null ? null : oneCellLate));
        using var tables = new WrittenTables(run, new TableOptions { Curves = true });
        Assert.Equal(
            ["p2,s1,penalized,8,10,1,5,5,0", "p2,s1,penalized,8,12,2,7,9,2", "p2,s1,penalized,8,14,3,9,8,2", "p2,s1,penalized,8,16,4,8,8,0"],
            File.ReadAllLines(tables.Folder["curves.csv"])[5..]);
    }

    [Fact]
    public void Surrogates_add_the_chance_level()
    {
        using var tables = new WrittenTables(Of(TwoSettings with { Surrogates = 99 }, Names("p", 4), ["s1"], (perceiver, _, _) =>
            Ok(Math.Tanh(1)) with { Chance = new Chance(Math.Atanh(0.6), perceiver == "p1" ? 0.05 : 0.06) }));
        Assert.EndsWith("coverage,chance_r,excess_z,p_chance", tables.Header("alignments"));
        Assert.Equal("0.6|0.30685281944|0.05", tables["alignments"][0].Key("chance_r", "excess_z", "p_chance"));
        Assert.Equal("4|0.6|0.30685281944|0.25", tables["chance"][1].Key("n", "mean_chance_r", "mean_excess_z", "share_above_chance"));
        Assert.Equal("0.30685281944", tables["perceiver_scores"][0]["excess_z_penalized_8"]);
    }

    [Fact]
    public void Sensitivity_follows_each_method_along_nu()
    {
        var accuracy = new Dictionary<double, double[]> { [2] = [0.1, 0.2, 0.3, 0.4], [4] = [0.2, 0.1, 0.3, 0.8], [10] = [0.7, 0.8, 0.6, 0.5] };
        var sweep = new AnalysisOptions { Methods = [AlignmentMethod.Penalized], NuSeconds = [10, 2, 4] };
        using var tables = new WrittenTables(Of(sweep, Names("p", 4), ["s1"], (perceiver, _, setting) =>
            Ok(accuracy[setting.NuSeconds.Value][Number(perceiver) - 1], setting.NuSeconds.Value / 10, touchesBand: Number(perceiver) >= setting.NuSeconds)));
        Assert.Equal(
            ["2|0.25|0.2|0.75|4|0.8", "4|0.35|0.4|0.25|2|0.8", "10|0.65|1|0|4|-1"],
            tables["sensitivity"].Select(row => row.Key("nu", "mean_r", "mean_phase_distance", "share_touching_band", "neighbour_nu", "rank_correlation")));
    }

    [Fact]
    public void Methods_are_correlated_within_each_nu_only()
    {
        var sweep = new AnalysisOptions { NuSeconds = [.. Enumerable.Range(1, 40).Select(nu => (double)nu)] };
        using var tables = new WrittenTables(Of(sweep, Names("p", 3), ["s1"], (perceiver, _, setting) =>
            Ok(Number(perceiver) * (setting is { Method: AlignmentMethod.Smooth, NuSeconds: 7 } ? -0.1 : 0.2))));
        var rows = tables["method_correlations"].FindAll(row => row["measure"] == "r");
        Assert.Equal(40 * 15, rows.Count);
        Assert.All(rows, row => Assert.Equal(row.Key("nu", "method_b") == "7|smooth" ? "-1" : "1", row["correlation"]));
    }

    [Fact]
    public void Scores_average_z_over_whichever_stimuli_a_perceiver_rated()
    {
        // Enough perceivers for several blocks, each rating the stimuli whose numbers divide their own.
        static double Z(int perceiver, int stimulus) => (perceiver / 10_000.0) + (stimulus / 10.0);
        int[] stimuli = [2, 3, 7];
        using var tables = new WrittenTables(Of(TwoSettings with { NuSeconds = [2.5] }, Names("p", 10_000), stimuli.Select(s => $"s{s}"),
            (perceiver, stimulus, _) =>
            Number(perceiver) % Number(stimulus) == 0 ? Ok(Math.Tanh(Z(Number(perceiver), Number(stimulus)))) : null));

        Assert.Equal("perceiver,n_stimuli,z_none,r_none,z_penalized_2p5,r_penalized_2p5,note", tables.Header("perceiver_scores"));
        var rows = tables["perceiver_scores"];
        Assert.Equal(Enumerable.Range(1, 10_000).Where(p => stimuli.Any(s => p % s == 0)), rows.Select(row => Number(row["perceiver"])));
        Assert.All(rows, row =>
        {
            var perceiver = Number(row["perceiver"]);
            var z = stimuli.Where(s => perceiver % s == 0).Select(s => Z(perceiver, s)).ToList();
            Assert.Equal(z.Count, row.Number("n_stimuli"));
            Assert.Equal(z.Average(), row.Number("z_none"), 1e-10);
            Assert.Equal(Math.Tanh(z.Average()), row.Number("r_penalized_2p5"), 1e-10);
        });
    }

    [Fact]
    public void Missing_covariates_are_named_and_useless_ones_are_skipped()
    {
        Covariate[] covariates =
        [
            new("age", new Dictionary<string, double> { ["p1"] = 20, ["p2"] = 25, ["p4"] = 21 }),
            new("site", new Dictionary<string, double> { ["p1"] = 1, ["p2"] = 1, ["p3"] = 1, ["stranger"] = 2 }),
            new("iri", new Dictionary<string, double> { ["P01"] = 1, ["P02"] = 2 }),
        ];
        using var tables = new WrittenTables(
            Of(TwoSettings, Names("p", 4), ["s1"], (perceiver, _, _) => Ok(Number(perceiver) / 10.0)), new TableOptions { Covariates = covariates });
        Assert.Equal(["age|3"], tables["associations"].Select(row => row.Key("covariate", "n")).Distinct());
        Assert.Equal("p3|missing_covariate", Assert.Single(tables["exclusions"]).Key("perceiver", "status"));
        Assert.Collection(
            tables.Warnings,
            warning => Assert.Matches("'age' is missing for 1 of 4 .* p3", warning),
            warning => Assert.Matches("'site' is skipped: it is the same", warning),
            warning => Assert.Matches("'iri' is skipped: no analysed perceiver", warning));
    }

    [Fact]
    public void A_copy_of_the_target_is_pointed_out()
    {
        using var tables = new WrittenTables(
            Of(TwoSettings, Names("p", 3), ["s1"], (perceiver, _, _) => Ok(perceiver == "p2" ? 1 : 0.9999 - (Number(perceiver) * 1e-6))));
        Assert.EndsWith("among the perceivers: p2 on s1.", Assert.Single(tables.Warnings));
    }

    [Fact]
    public void Cancelling_stops_the_pass_and_leaves_nothing()
    {
        using var folder = new TempFolder();
        using (var files = new OutputFiles(folder.Root))
        {
            var run = Of(TwoSettings, ["p1"], ["s1"], (_, _, _) => Ok(0.5));
            var study = new StudyAnalysis(run, new TableOptions());
            Assert.Throws<OperationCanceledException>(() => CsvTables.Write(study, files, new CancellationToken(canceled: true)));
        }

        Assert.Empty(Directory.GetFiles(folder.Root));
    }
}
