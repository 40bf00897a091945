using Empalign.Cli.Tests.Running;

namespace Empalign.Cli.Tests.Commands;

public sealed class ReportCommandTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task It_gives_what_a_run_with_those_options_gives_and_needs_no_ratings_file()
    {
        var ratings = _folder.Write("perceivers.csv", File.ReadAllText(TestData.Fixture("reference/study/perceivers.csv")));
        string[] run = ["run", "--targets", TestData.Fixture("reference/study/targets.csv"), "--perceivers", ratings, "--methods", "penalized,smooth", "--nu", "8"];
        string[] options = ["--exclude-negative", "--covariates", TestData.Fixture("reference/study/covariates.csv"), "--stimuli", TestData.Fixture("reference/study/stimuli.csv")];
        await InProcess.Expect(0, [.. run, "--out", _folder["direct"], .. options]);
        await InProcess.Expect(0, [.. run, "--out", _folder["later"]]);
        var plain = LongRun.TablesIn(_folder["later"]);
        File.Delete(ratings);

        var (output, _) = await InProcess.Expect(0, ["report", _folder["later"], .. options]);

        LongRun.AssertSameBytes(LongRun.TablesIn(_folder["direct"]), LongRun.TablesIn(_folder["later"]));
        var negative = CsvRow.ReadAll(TestData.Fixture("reference/study/alignments.csv")).Count(row => row["method"] == "none" && row.Number("r") < 0);
        Assert.Contains($"{negative} negative_r", output);
        Assert.Equal(2 * negative, CsvRow.ReadAll(_folder["later/alignments.csv"]).Count(row => row["status"] == "negative_r" && row["r"] != ""));

        await InProcess.Expect(0, "report", _folder["later"]);
        LongRun.AssertSameBytes(plain, LongRun.TablesIn(_folder["later"]));
        await InProcess.Expect(0, "report", _folder["direct"], "--exclude-negative", "false");
        Assert.Equal(plain["alignments.csv"], File.ReadAllBytes(_folder["direct/alignments.csv"]));
    }

    [Fact]
    public async Task It_reads_new_covariates_with_the_runs_own_codes_for_missing_values()
    {
        static string File(string name) => TestData.Fixture($"report-forgets/{name}.csv");
        string[] run = ["run", "--targets", File("t"), "--perceivers", File("p"), "--missing", "-1", "--methods", "none"];
        await InProcess.Expect(0, [.. run, "--covariates", File("cov"), "--out", _folder["direct"]]);
        await InProcess.Expect(0, [.. run, "--out", _folder["later"]]);

        await InProcess.Expect(0, "report", _folder["later"], "--covariates", File("cov"));

        LongRun.AssertSameBytes(LongRun.TablesIn(_folder["direct"]), LongRun.TablesIn(_folder["later"]));
        Assert.Contains(CsvRow.ReadAll(_folder["later/exclusions.csv"]), row => row["status"] == "missing_covariate");
        Assert.Contains("--overwrite", (await InProcess.Expect(2, "report", _folder["later"], "--missing", "5")).Errors);
    }

    [Theory]
    [InlineData("report")]
    [InlineData("status")]
    public async Task A_folder_with_no_run_or_a_damaged_one_is_bad_input(string command)
    {
        Assert.Contains("no run.db", (await InProcess.Expect(2, command, _folder.Root)).Errors);
        _folder.Write("run.db", new string('x', 5000));
        Assert.Contains("damaged", (await InProcess.Expect(2, command, _folder.Root)).Errors);
    }
}
