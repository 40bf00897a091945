namespace Empalign.Cli.Tests.Commands;

public sealed class RunCommandTests : IDisposable
{
    private static readonly string[] RowKey = ["perceiver", "stimulus", "method", "nu"];

    private readonly TempFolder _out = new();

    public void Dispose() => _out.Dispose();

    private async Task<(List<CsvRow> Rows, string Output)> Run(string folder, params string[] more)
    {
        var (output, _) = await InProcess.Expect(
            0, ["run", "--targets", Path.Combine(folder, "targets.csv"), "--perceivers", Path.Combine(folder, "perceivers.csv"), "--out", _out.Root, .. more]);
        return (CsvRow.ReadAll(_out["alignments.csv"]), output);
    }

    private static List<(CsvRow Ours, CsvRow Theirs)> BesideReference(List<CsvRow> rows, string folder)
    {
        var reference = CsvRow.ReadAll(Path.Combine(folder, "alignments.csv")).ToDictionary(row => row.Key(RowKey));
        Assert.Equal(reference.Keys.Order(), rows.Select(row => row.Key(RowKey)).Order());
        return rows.ConvertAll(row => (row, reference[row.Key(RowKey)]));
    }

    private static void AssertMostAgreeInR(List<CsvRow> rows, string folder) =>
        Assert.InRange(BesideReference(rows, folder).Average(row => Math.Abs(row.Ours.Number("r") - row.Theirs.Number("r")) <= 1e-3 ? 1.0 : 0), 0.95, 1);

    [Fact]
    public async Task Without_smoothing_every_column_is_the_references()
    {
        var folder = TestData.Fixture("reference/exact");
        var (rows, _) = await Run(folder, "--grid", "300", "--smooth", "none");
        Assert.All(BesideReference(rows, folder), row => Assert.All(
            ["r", "fisher_z", "phase_distance", "amplitude_distance", "mean_lag", "max_abs_lag"], column => Assert.Equal(row.Theirs.Number(column), row.Ours.Number(column), 1e-6)));
    }

    [Fact]
    public async Task With_the_spline_the_study_and_its_unaligned_statistics_are_the_references()
    {
        var folder = TestData.Fixture("reference/study");
        var (rows, _) = await Run(folder, "--grid", "300", "--covariates", Path.Combine(folder, "covariates.csv"), "--stimuli", Path.Combine(folder, "stimuli.csv"));

        void AssertUnalignedAgree(string table, string[] key, params string[] columns)
        {
            var ours = CsvRow.ReadAll(_out[table]).ToDictionary(row => row.Key([.. key, "method", "nu"]));
            var theirs = CsvRow.ReadAll(Path.Combine(folder, table)).Where(row => row["method"] == "none").ToList();
            Assert.NotEmpty(theirs);
            Assert.All(theirs, row => Assert.All(columns, column => Assert.Equal(row.Number(column), ours[row.Key([.. key, "method", "nu"])].Number(column), 1e-3)));
        }

        AssertMostAgreeInR(rows, folder);
        AssertUnalignedAgree("summary.csv", ["stimulus", "measure"], "n", "mean", "sd", "median");
        AssertUnalignedAgree("mixed_models.csv", ["perceiver", "group"], "beta1", "sigma");
    }

    [SkippableFact]
    public async Task Real_trackers_are_late_and_more_accurate_once_aligned()
    {
        var folder = TestData.Real("green-tracking");
        var (rows, output) = await Run(folder, "--grid", "300");
        double Mean(string method, string nu, string column) => rows.Where(row => row.Key("stimulus", "method", "nu") == $"TaskA|{method}|{nu}").Average(row => row.Number(column));

        AssertMostAgreeInR(rows, folder);
        Assert.Equal(0.708, Mean("none", "", "r"), 5e-4);
        Assert.Equal(0.845, Mean("penalized", "8", "r"), 5e-4);
        Assert.Equal(1.84, Mean("penalized", "8", "mean_lag"), 5e-3);
        Assert.Contains("0.708", output);
    }

    [Theory]
    [InlineData("spline")]
    [InlineData("none")]
    public async Task Every_awkward_rater_gets_the_right_result(string smooth)
    {
        var (rows, output) = await Run(TestData.Fixture("awkward"), "--smooth", smooth, "--curves");
        void Each(Action<CsvRow> check, string status, string stimulus, params string[] perceivers) => Assert.All(perceivers, perceiver =>
        {
            var own = rows.FindAll(row => row["perceiver"] == perceiver && row["stimulus"] == stimulus);
            Assert.Equal(Enumerable.Repeat(status, 12), own.Select(row => row["status"]));
            Assert.All(own, check);
        });
        static Action<CsvRow> Lag(double seconds) => row => Assert.True(row["method"] != "penalized" || Math.Abs(row.Number("mean_lag") - seconds) < 0.5);
        static void Empty(CsvRow row) => Assert.Equal("||", row.Key("r", "fisher_z", "phase_distance"));

        Each(row => Assert.Equal((1, "0"), (Math.Round(row.Number("r"), 9), row["phase_distance"])), "ok", "story", "identical", "rescaled", "unsorted");
        Each(Lag(3), "ok", "story", "late_3s");
        Each(Lag(-3), "ok", "story", "early_3s");
        Each(Lag(0), "ok", "story", "starts_at_4s");
        Each(row => Assert.True(row.Number("r") > 0.99), "ok", "story", "some_missing", "repeated_times");
        Each(row => Assert.InRange(row.Number("r"), -1, 1), "ok", "story", "one_press", "'=1+1", "<b>007</b>");
        Each(Empty, "flat_perceiver", "story", "flat");
        Each(Empty, "too_few_samples", "story", "all_missing");
        Each(Empty, "low_coverage", "story", "stops_at_80s", "hole_of_40s");
        Each(Empty, "flat_target", "calm", "identical");
        Each(Empty, "no_target", "unknown", "identical");
        Assert.All(["flat on story", "all_missing on story", "hole_of_40s on story", "identical on unknown"], named => Assert.Contains(named, output));
    }

    [Fact]
    public async Task A_spline_that_swings_far_outside_the_ratings_is_named()
    {
        using var input = new TempFolder();
        string[] bursts = [.. from burst in Enumerable.Range(0, 4) from i in Enumerable.Range(0, 9) select $"{(40 * burst) + (i * 0.25)},{(burst % 2 == 0 ? 1 + i : 9 - i)}"];
        string[] run =
        [
            "run", "--min-coverage", "0", "--out", _out.Root, "--overwrite",
            "--targets", input.Write("t.csv", "stimulus,time,rating\n" + string.Concat(bursts.Select(sample => $"film,{sample}\n"))),
            "--perceivers", input.Write("p.csv", "perceiver,stimulus,time,rating\n" + string.Concat(bursts.Select(sample => $"bursty,film,{sample}\n"))),
        ];

        var (_, refitted) = await InProcess.Expect(0, run);
        Assert.Matches("note: Refitted.*the target of film", refitted);
        Assert.Matches("note: Refitted.*bursty on film", refitted);
        Assert.DoesNotContain("swings", refitted);

        var (_, errors) = await InProcess.Expect(0, [.. run, "--smooth", "spline-r"]);

        Assert.Contains("outside the ratings of the target of film", errors);
        Assert.Contains("outside the ratings of bursty on film", errors);
        Assert.DoesNotContain("swings", (await InProcess.Expect(0, [.. run, "--smooth", "none"])).Errors);
    }

    [Fact]
    public async Task Names_do_not_act_on_the_terminal()
    {
        using var input = new TempFolder();
        foreach (var name in new[] { "targets.csv", "perceivers.csv" })
        {
            input.Write(name, File.ReadAllText(TestData.Fixture($"layouts/long/{name}")).Replace("clip1", "[red]x[/]").Replace("clip2", "a\u202eb"));
        }

        var (_, output) = await Run(input.Root);

        Assert.Contains("[red]x[/]", output);
        Assert.Contains(@"a\u202eb", output);
        Assert.Equal(@"\u001b[2J", Views.Terminal.Plain("\u001b[2J"));
    }

    [Theory]
    [InlineData("--nu", "-1")]
    [InlineData("--nu", "8:2:1")]
    [InlineData("--methods", "dtw")]
    [InlineData("--grid", "1")]
    [InlineData("--lambda", "NaN")]
    [InlineData("--min-coverage", "90")]
    [InlineData("--threads", "0")]
    [InlineData("--listen", "127.0.0.1:0")]
    [InlineData("--listen", "nowhere")]
    public async Task A_bad_option_is_named_with_exit_code_2(string flag, string value) =>
        Assert.Contains(flag, (await InProcess.Expect(2, "demo", "--out", _out.Root, flag, value)).Errors);

    // The second thread takes a job of surrogates, which on this grid lasts far longer than a test waits.
    [SkippableFact]
    [Trait("Speed", "Slow")]
    public async Task Being_told_to_stop_does_not_wait_for_the_pair_in_hand()
    {
        Skip.If(OperatingSystem.IsWindows(), "Needs signals.");
        string[] study = ["--targets", TestData.Fixture("layouts/long/targets.csv"), "--perceivers", TestData.Fixture("layouts/long/perceivers.csv")];
        string[] slow = ["--grid", "50000", "--methods", "unpenalized,l2", "--surrogates", "4", "--threads", "2"];
        using var process = new EmpalignProcess(["run", .. study, .. slow, "--out", _out.Root]);
        await process.Says("jobs (0%)");

        process.Signal("TERM");

        await process.Exits(130);
        Assert.Contains("Interrupted at 0 of", process.Errors);
    }
}
