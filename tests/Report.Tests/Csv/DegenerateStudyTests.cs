using Empalign.Analysis.Methods;
using Empalign.Analysis.Results;
using Empalign.Analysis.Studies;
using Empalign.Core.Alignment;
using static Empalign.Report.Tests.Csv.MadeUpRun;

namespace Empalign.Report.Tests.Csv;

public class DegenerateStudyTests
{
    private static readonly AnalysisOptions Everything = new() { Surrogates = 9 };

    private static readonly Dictionary<string, (RunResults Run, string Table, string Note)> Studies = new()
    {
        ["one perceiver"] = (Study(Everything, 1, Varied), "summary", "only one perceiver has a value"),
        ["two perceivers"] = (Study(Everything, 2, Varied), "associations", "only 2 perceivers have a value"),
        ["everyone excluded"] = (Study(Everything, 5, (_, _) => new SettingResult(PairStatus.LowCoverage)), "comparisons", "no perceiver has a value"),
        ["zero variance"] = (Study(Everything, 5, (_, _) => Ok(0.3, 0.1)), "method_correlations", "a score is the same for every perceiver"),
        ["r = 1 but for rounding"] = (Study(Everything, 5, (p, s) => Ok(1 - (((p * (int)s.Method) + p) % 3 * 1.2e-16))), "comparisons",
            "the difference is the same for every perceiver"),
        ["a perfect fit"] = (Study(Everything, 5, (_, _) => Ok(1)), "mixed_models", "a perfect fit: the mean and spread of the stimuli's own lines"),
        ["one nu"] = (Study(Everything with { NuSeconds = [8] }, 5, Varied), "sensitivity", "there is only one nu"),
        ["no penalized"] = (Study(Everything with { Methods = [AlignmentMethod.None, AlignmentMethod.L2] }, 5, Varied), "mixed_comparisons",
            "penalized is not among the methods"),
    };

    public static TheoryData<string> StudyNames => [.. Studies.Keys];

    [Theory]
    [MemberData(nameof(StudyNames))]
    public void Every_empty_cell_has_a_reason(string study)
    {
        var (run, telling, note) = Studies[study];
        using var tables = new WrittenTables(run, new TableOptions
        {
            Covariates = [new Covariate("age", Names("p", 5).ToDictionary(name => name, name => (double)Number(name)))],
            Groups = new Dictionary<string, string> { ["s1"] = "all", ["s2"] = "all" },
        });

        Assert.Equal([note], tables[telling].Select(row => row["note"]).Distinct());
        foreach (var table in Directory.GetFiles(tables.Folder.Root, "*.csv").Select(Path.GetFileNameWithoutExtension).Except(["exclusions"]))
        {
            var columns = tables.Header(table).Split(',');
            Assert.All(tables[table], row =>
            {
                var explained = columns.Contains("note") ? row["note"] != "" : columns.Contains("status") && row["status"] != "ok";
                Assert.True(explained || columns.Except(["nu", "note"]).All(column => row[column] != ""), $"{table}: {row.Key(columns)}");
            });
        }
    }

    private static RunResults Study(AnalysisOptions analysis, int perceivers, Func<int, AlignmentSetting, SettingResult> result) =>
        Of(analysis, Names("p", perceivers), ["s1", "s2"], (perceiver, _, setting) =>
            result(Number(perceiver), setting) is var made && made.Outcome is null ? made : made with { Chance = new Chance(0.1, 0.2) });

    private static SettingResult Varied(int perceiver, AlignmentSetting setting) =>
        Ok(0.9 * Math.Sin(perceiver + (int)setting.Method), 0.1 * perceiver * (1 + (int)setting.Method));
}
