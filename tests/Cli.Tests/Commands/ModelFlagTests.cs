using Empalign.Cli.Tests.Running;

namespace Empalign.Cli.Tests.Commands;

public sealed class ModelFlagTests : IDisposable
{
    private readonly TempFolder _folder = new();

    private static string[] Study =>
    [
        "--targets", Reference("targets"), "--perceivers", Reference("perceivers"),
        "--covariates", Reference("covariates"), "--stimuli", Reference("stimuli"),
    ];

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task Report_fits_the_model_that_a_run_would_have_and_can_turn_it_off()
    {
        string[] run = ["run", .. Study, "--methods", "penalized,bayes", "--nu", "8"], model = ["--model", "group + positive_affect"];
        var (output, _) = await InProcess.Expect(0, [.. run, .. model, "--out", _folder["direct"], "--threads", "1"]);
        await InProcess.Expect(0, [.. run, "--out", _folder["later"], "--threads", "3"]);
        var plain = LongRun.TablesIn(_folder["later"]);

        await InProcess.Expect(0, ["report", _folder["later"], .. model]);

        LongRun.AssertSameBytes(LongRun.TablesIn(_folder["direct"]), LongRun.TablesIn(_folder["later"]));
        Assert.Contains("The model group + positive_affect, for fisher_z", output);
        var tests = CsvRow.ReadAll(_folder["later/model_tests.csv"]).Where(row => row["term"] == "group" && row["p"] != "");
        Assert.Equal(["fisher_z|penalized", "fisher_z|bayes", "mean_lag|bayes"], tests.Select(row => row.Key("outcome", "method")));
        Assert.Contains("lag_coefficients.csv", tests.Last()["note"]);
        Assert.Contains("for lag under bayes at nu = 8 (lag_tests.csv", output);
        Assert.DoesNotContain("mean_lag", output);
        Assert.Equal("nu,term,estimate,se,ci_low,ci_high,p,note", File.ReadLines(_folder["later/lag_coefficients.csv"]).First());
        Assert.Equal(
            CsvRow.ReadAll(_folder["later/model_coefficients.csv"]).Where(row => row["outcome"] == "mean_lag").Select(row => row["term"]),
            CsvRow.ReadAll(_folder["later/lag_coefficients.csv"]).Where(row => row["estimate"] != "").Select(row => row["term"]));

        await InProcess.Expect(0, "report", _folder["direct"], "--model", "none");
        LongRun.AssertSameBytes(plain, LongRun.TablesIn(_folder["direct"]));
    }

    [Fact]
    public async Task An_order_of_levels_is_kept_with_the_run_and_report_can_change_it()
    {
        string Contrast() => Assert.Single(CsvRow.ReadAll(_folder["model_contrasts.csv"]))["contrast"];
        await InProcess.Expect(0, ["run", .. Study, "--methods", "none", "--model", "group", "--levels", "group=sad", "--out", _folder.Root]);

        await InProcess.Expect(0, "report", _folder.Root);
        Assert.Equal("happy - sad", Contrast());

        await InProcess.Expect(0, "report", _folder.Root, "--levels", "none");
        Assert.Equal("sad - happy", Contrast());
        Assert.Contains("Did you mean 'group'?", (await InProcess.Expect(2, "report", _folder.Root, "--levels", "grup=sad")).Errors);
    }

    [Fact]
    public async Task Report_reads_the_profiles_of_a_released_run_and_says_that_four_scattered_people_give_no_size()
    {
        File.Copy(TestData.Fixture("format-2/study/run.db"), _folder["run.db"]);

        await InProcess.Expect(0, "report", _folder.Root, "--model", "1");

        var row = Assert.Single(CsvRow.ReadAll(_folder["lag_means.csv"]));
        Assert.Equal("8|4|", row.Key("nu", "n_perceivers", "mean"));
        Assert.Contains("say too little of their lag", row["note"]);
    }

    [Fact]
    public async Task Reliability_follows_from_the_mean_squares_of_alignments_csv()
    {
        static double Variance(IEnumerable<double> values) => values.Sum(value => Math.Pow(value - values.Average(), 2)) / (values.Count() - 1);
        await InProcess.Expect(0, "demo", "--perceiver-count", "20", "--methods", "bayes", "--nu", "8", "--out", _folder.Root);
        var (scores, rows) = (CsvRow.ReadAll(_folder["alignments.csv"]), CsvRow.ReadAll(_folder["reliability.csv"]));

        Assert.Equal(["fisher_z", "own_lag"], rows.Select(row => row["measure"]));
        foreach (var row in rows)
        {
            double MeanSquare(string unit, int size) =>
                size * Variance(scores.GroupBy(score => score[unit], score => score.Number(row["measure"])).Select(Enumerable.Average));
            var (ofPerceivers, ofStimuli) = (MeanSquare("perceiver", 4), MeanSquare("stimulus", 20));
            var withinPerceivers = (79 * Variance(scores.Select(score => score.Number(row["measure"])))) - (19 * ofPerceivers);

            // The first is Cronbach's. With no variance among the stimuli, REML gives their squares to the residual.
            var residual = Math.Min((withinPerceivers - (3 * ofStimuli)) / 57, withinPerceivers / 60);
            Assert.Equal(1 - (residual / ofPerceivers), row.Number("reliability"), 1e-5);
        }
    }

    [Theory]
    [InlineData("run")]
    [InlineData("check")]
    public async Task A_misspelt_term_is_refused_before_anything_is_aligned(string command)
    {
        string[] output = command == "run" ? ["--out", _folder["out"]] : [];

        var (_, errors) = await InProcess.Expect(2, [command, .. Study, "--model", "group * postive_affect", .. output]);

        Assert.Contains("Did you mean 'positive_affect'?", errors);
        Assert.False(File.Exists(_folder["out/run.db"]));
    }

    [Fact]
    public async Task A_doubt_about_the_design_is_a_warning_and_stops_nothing()
    {
        var people = CsvRow.ReadAll(Reference("covariates"))
            .Select((row, i) => $"{row["perceiver"]},{(i == 0 ? "Control" : i % 2 == 0 ? "control" : "patient")}");
        var covariates = _folder.Write("people.csv", string.Join('\n', people.Prepend("perceiver,diagnosis")));

        var (_, errors) = await InProcess.Expect(
            0, ["run", .. Study[..4], "--covariates", covariates, "--model", "diagnosis", "--methods", "none", "--out", _folder["out"]]);

        Assert.Contains("warning: In the model, only one perceiver has diagnosis 'Control'", errors);
        Assert.Equal(["control", "Control", "patient"], CsvRow.ReadAll(_folder["out/model_means.csv"]).Select(row => row["cell"]));
    }

    [Fact]
    public async Task A_run_of_the_first_release_asks_for_the_columns_that_it_did_not_keep()
    {
        File.Copy(TestData.Fixture("format-1/study/run.db"), _folder["run.db"]);

        Assert.Contains("pass --covariates and --stimuli again", (await InProcess.Expect(2, "report", _folder.Root, "--model", "diagnosis")).Errors);
        await InProcess.Expect(0, "report", _folder.Root, "--model", "age");
        Assert.All(CsvRow.ReadAll(_folder["model_tests.csv"]), row => Assert.InRange(row.Number("p"), 0, 1));
    }

    private static string Reference(string name) => TestData.Fixture($"reference/study/{name}.csv");
}
