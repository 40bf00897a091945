using Empalign.Analysis.Methods;
using Empalign.Analysis.Planning;
using Empalign.Analysis.Results;
using Empalign.Analysis.Studies;
using Empalign.Core.Alignment;
using Empalign.Core.Curves;
using Empalign.Report.Tests.Csv;

namespace Empalign.Report.Tests.Html;

public sealed class HtmlReportTests
{
    [Theory]
    [InlineData(4, 1_500, 3, 300)]
    [InlineData(100, 8, 66, 300)]
    [InlineData(450, 10, 3, 300)]
    [InlineData(2, 60, 3, 14_401)]
    [InlineData(30, 9, 3, 14_401)]
    public void The_report_stays_under_25_MB_with_the_longest_warps(int stimuli, int perceivers, int nus, int gridCount)
    {
        var report = WrittenReport.Of(Large(stimuli, perceivers, nus, gridCount));

        Assert.InRange(report.Bytes, 0, 25_000_000);
        Assert.All(report.Study.GetProperty("stimuli").EnumerateArray(), stimulus => Assert.NotEmpty(WrittenReport.Rows(stimulus, "pairs")));
    }

    [Fact]
    public void A_study_of_the_papers_size_keeps_every_pair_even_in_a_fine_sweep()
    {
        var study = WrittenReport.Of(Large(4, 121, 66, 300)).Study;

        Assert.All(study.GetProperty("stimuli").EnumerateArray(), stimulus => Assert.Equal(121, WrittenReport.Rows(stimulus, "pairs").Count));
        var settings = WrittenReport.Rows(study, "settings");
        Assert.Equal("""["penalized",8]""", settings[study.GetProperty("headline").GetInt32()].GetRawText());
        Assert.Equal([0.25, 16.5], new[] { settings[3], settings[^1] }.Select(setting => setting[1].GetDouble()));
        Assert.Equal(4 * 3 * 66, WrittenReport.Rows(study, "sweep").Count);
    }

    [Fact]
    public void A_sample_of_pairs_includes_the_extremes_and_takes_one_pass()
    {
        var run = MadeUpRun.Of(MadeUpRun.TwoSettings, MadeUpRun.Names("p", 9_000), ["s"], (perceiver, _, setting) => (perceiver, setting.Method) switch
        {
            ("p2", _) => MadeUpRun.Ok(-0.9),
            ("p3", _) => MadeUpRun.Ok(0.99),
            ("p4", AlignmentMethod.None) => MadeUpRun.Ok(0.1),
            ("p7", _) => MadeUpRun.Ok(0.5, phase: 1),
            _ => MadeUpRun.Ok(0.5),
        });
        using var tables = new WrittenTables(run);
        var (stimulus, read) = (run.Stimuli[0], 0);
        IEnumerable<PairResult> Counting(int first, int count)
        {
            read += count;
            return stimulus.ReadPairs(first, count);
        }

        var report = WrittenReport.Of(run with { Stimuli = [stimulus with { ReadPairs = Counting }] }, tables.Statistics);

        var pairs = WrittenReport.Rows(report.Study.GetProperty("stimuli")[0], "pairs").ToDictionary(pair => pair[0].GetString(), pair => pair[2].GetString());
        Assert.InRange(pairs.Count, 100, 2_000);
        Assert.Equal(["lowest r", "highest r", "largest gain in r", "most warping"], new[] { "p2", "p3", "p4", "p7" }.Select(name => pairs[name]));
        Assert.Equal(9_000, read);

        var listed = WrittenReport.Rows(report.Study, "listed").ConvertAll(row => row[0].GetString());
        Assert.InRange(listed.Count, 1_000, 2_000);
        Assert.Contains("p2", listed);
        Assert.All(listed, name => Assert.Contains(name, pairs));
    }

    [Fact]
    public void No_text_can_end_the_data()
    {
        const string Name = "</script><!--\u2028\"\\";
        var run = MadeUpRun.Of(MadeUpRun.TwoSettings, [Name], [Name], (_, _, _) => MadeUpRun.Ok(0.5));

        var report = WrittenReport.Of(run, description: WrittenReport.Plain with { Warnings = [Name], Notes = [Name] });

        Assert.Equal(Name, report.Data.GetProperty("warnings")[0].GetString());
        Assert.Equal(Name, report.Data.GetProperty("notes")[0].GetString());
        Assert.Equal(Name, report.Study.GetProperty("stimuli")[0].GetProperty("name").GetString());
    }

    [Fact]
    public void Accuracy_before_alignment_is_known_without_method_none()
    {
        var analysis = MadeUpRun.TwoSettings with { Methods = [AlignmentMethod.Penalized] };
        var run = MadeUpRun.Of(analysis, ["p1", "p2", "p9"], ["s"], (perceiver, _, _) =>
            perceiver == "p9" ? new SettingResult(PairStatus.Failed, Failure: "x") : MadeUpRun.Ok(MadeUpRun.Number(perceiver) / 10.0));

        var unaligned = WrittenReport.Rows(WrittenReport.Of(run).Study, "accuracy").Single(row => row[1].GetString() == "none");

        Assert.Equal(2, unaligned[3].GetInt32());
        Assert.Equal(Math.Tanh((Math.Atanh(0.1) + Math.Atanh(0.2)) / 2), unaligned[4].GetDouble(), 1e-6);
    }

    private static RunResults Large(int stimuli, int perceivers, int nus, int gridCount)
    {
        var analysis = new AnalysisOptions { NuSeconds = nus == 3 ? [6, 8, 10] : [.. Enumerable.Range(1, nus).Select(i => i / 4.0)] };
        var longest = new Warp([.. Enumerable.Repeat(Warp.Step(1, 1), gridCount - 1)]);
        var random = new Random(1);
        var run = MadeUpRun.Of(analysis, MadeUpRun.Names("p", perceivers), MadeUpRun.Names("s", stimuli), (_, _, setting) =>
            MadeUpRun.Ok(random.NextDouble(), random.NextDouble(), warp: setting.IsElastic() ? longest : null));
        double[] curve = [.. Enumerable.Range(0, gridCount).Select(i => Math.Sin(i))];
        var grid = new Grid(0, 100, gridCount);
        return run with { Stimuli = [.. run.Stimuli.Select(stimulus => stimulus with { Grid = grid, ReadCurves = _ => new PairCurves(curve, curve) })] };
    }
}
