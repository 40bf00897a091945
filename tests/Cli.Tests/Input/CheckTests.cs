namespace Empalign.Cli.Tests.Input;

public sealed class CheckTests : IDisposable
{
    private static readonly string Targets = TestData.Fixture("layouts/long/targets.csv");

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task Check_prints_the_layout_the_counts_the_ranges_and_the_jobs()
    {
        var (output, errors) = await InProcess.Expect(
            0, "check", "--targets", Targets, "--perceivers", TestData.Fixture("layouts/one-file-each/perceivers"), "--names", "{perceiver}_{stimulus}",
            "--covariates", _folder.Write("traits.csv", "id,age\np01,20\np02,30\np03,25"), "--stimuli",
                _folder.Write("groups.csv", "stimulus,group\nclip1,sad\nclip2,sad"));

        Assert.Empty(errors);
        Assert.All(
            ["5 more files", "one file a curve", "'Time(ms)') in milliseconds", "2 stimuli, 3 perceivers, 6 pairs, 348 perceiver samples",
                "age: 3 perceivers, 20 to 30", "sad: clip1 and clip2", "72 jobs"],
            part => Assert.Contains(part, output, StringComparison.Ordinal));
        Assert.Matches(@"clip1 +target +55 +0 +108 +0\.5 +4 to 8", output);
    }

    [Fact]
    public async Task Check_says_who_would_be_excluded_and_why()
    {
        var (output, _) = await InProcess.Expect(0, "check", "--targets", TestData.Fixture("awkward/targets.csv"), "--perceivers",
            TestData.Fixture("awkward/perceivers.csv"));

        Assert.All(
            ["6 of 17 pairs", "flat_perceiver.*flat on story", "too_few_samples.*all_missing", "low_coverage.*hole_of_40s.*stops_at_80s",
                "flat_target.*on calm", "no_target.*on unknown"],
            pattern => Assert.Matches(pattern, output));
    }

    [Fact]
    public async Task Check_lists_every_problem_with_its_file_row_and_column()
    {
        var perceivers = _folder.Write("p.csv", "perceiver,stimulus,time,rating\np1,clip1,0,high\np1,clip1,soon,2\np1,clip1,4,\"1,234\"\n");
        var (_, errors) = await InProcess.Expect(2, "check", "--targets", _folder["absent.csv"], "--perceivers", perceivers);

        Assert.All(
            ["absent.csv: there is no such file", "p.csv, row 2, column 4", "p.csv, row 3, column 3", "p.csv, row 4, column 4.*--decimal"],
            pattern => Assert.Matches($"error: .*{pattern}", errors));
    }

    [Fact]
    public async Task A_glob_that_the_shell_expanded_is_told_to_use_quotes()
    {
        var (_, errors) = await InProcess.Expect(2, "check", "--targets", Targets, "--perceivers", "a.csv", "b.csv");

        Assert.Contains("glob in quotes", errors, StringComparison.Ordinal);
    }

    [SkippableFact]
    public async Task Check_reads_the_EA_timing_file_with_a_rate_and_asks_for_one_without()
    {
        var path = TestData.Real("ea-task-targets/EA-timing.csv");

        Assert.Contains("--rate", (await InProcess.Expect(2, "check", "--targets", path)).Errors, StringComparison.Ordinal);
        Assert.Matches(@"(?s)not used: column 1 \('data_point'\).*15 stimuli.*CT_3_anger +target +99 +0 +196 +0\.5",
            (await InProcess.Expect(0, "check", "--targets", path, "--rate", "0.5")).Output);
    }
}
