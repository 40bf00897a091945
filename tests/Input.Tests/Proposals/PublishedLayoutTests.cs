namespace Empalign.Input.Tests.Proposals;

public sealed class PublishedLayoutTests : ReadingTest
{
    [Theory]
    [InlineData("wide", ".csv", null, null, null)]
    [InlineData("no-time", ".csv", null, 0.5, null)]
    [InlineData("row-each", ".xlsx", null, null, null)]
    [InlineData("one-file-each", "", null, null, null)]
    [InlineData("carma", "", null, null, null)]
    [InlineData("key-presses", "", "rating=1,time=2", null, 2.0)]
    public void A_layout_gives_the_long_files_study_alone_and_beside_a_long_file(string layout, string extension, string? columns, double? rate, double? hold)
    {
        var options = new InputOptions { Names = layout == "row-each" ? null : BothNames, Columns = columns, RateHz = rate, HoldSeconds = hold };
        string targets = Layout($"{layout}/targets{extension}"), perceivers = Layout($"{layout}/perceivers{extension}");
        var expected = Spell(StudyReader.Read(Layout("long/targets.csv"), Layout("long/perceivers.csv"), new()));

        foreach (var (t, p) in new[] { (targets, perceivers), (Layout("long/targets.csv"), perceivers), (targets, Layout("long/perceivers.csv")) })
        {
            var reading = StudyReader.Read(t, p, options);
            Assert.Equal(expected, Spell(reading));
            Assert.Empty(reading.Warnings);
        }
    }

    [Fact]
    public void The_long_layout_keeps_every_sample_of_its_file()
    {
        var study = StudyReader.Read(Layout("long/targets.csv"), Layout("long/perceivers.csv"), new()).Study;

        Assert.Equal(
            CsvRow.ReadAll(Layout("long/perceivers.csv")).Select(row => (row["perceiver"], row["stimulus"], row.Number("time"), row.Number("rating"))).Order(),
            study.Stimuli.SelectMany(stimulus => stimulus.Responses.SelectMany(response =>
                response.Ratings.TimesSeconds.Zip(response.Ratings.Values, (time, value) => (response.Key.Perceiver, stimulus.Name, time, value)))).Order());
    }

    [Theory]
    [InlineData("wide", ".csv", null, "--names \"{perceiver}_{stimulus}\"")]
    [InlineData("no-time", ".csv", BothNames, "--rate")]
    [InlineData("one-file-each", "", null, "--names \"{perceiver}_{stimulus}\"")]
    [InlineData("carma", "", null, "--names \"{perceiver}_{stimulus}\"")]
    [InlineData("key-presses", "", BothNames, "--columns rating=1,time=2")]
    public void A_layout_without_its_flag_is_told_the_flag(string layout, string extension, string? names, string flag) =>
        AssertMentions(
            Refusal(() => StudyReader.Read(Layout($"{layout}/targets{extension}"), Layout($"{layout}/perceivers{extension}"), new() { Names = names })), flag);

    [Fact]
    public void Key_presses_without_hold_are_warned_of() => AssertWarns(
        StudyReader.Read(Layout("long/targets.csv"), Layout("key-presses/perceivers"), new() { Names = BothNames, Columns = "rating=1,time=2" }).Warnings,
            "--hold");

    [Fact]
    public void Awkward_raters_are_all_listed_and_only_the_unknown_stimulus_is_warned_of()
    {
        var reading = StudyReader.Read(TestData.Fixture("awkward/targets.csv"), TestData.Fixture("awkward/perceivers.csv"), new());
        var story = reading.Study.Stimuli.Single(stimulus => stimulus.Name == "story").Responses.ToDictionary(response => response.Key.Perceiver,
            response => response.Ratings);

        Assert.Equal(15, story.Count);
        Assert.Equal(0, story["all_missing"].Count);
        Assert.Equal(story["identical"].Values, story["unsorted"].Values);
        Assert.Contains("<b>007</b>", story.Keys);
        Assert.Equal(0, reading.Study.Stimuli.Single(stimulus => stimulus.Name == "unknown").Target.Count);
        AssertMentions(Assert.Single(reading.Warnings), "no target for 'unknown'");
    }

    [SkippableFact]
    public void The_raw_green_tracking_files_are_read_as_published()
    {
        var raw = TestData.Real("green-tracking/raw");
        var reading = StudyReader.Read(TestData.Real("green-tracking/targets.csv"), raw, new() { Names = "{stimulus}_{perceiver}" });

        Assert.Equal(["TaskA", "TaskB"], reading.Study.Stimuli.Select(stimulus => stimulus.Name));
        Assert.All(reading.Study.Stimuli, stimulus => Assert.Equal(
            Enumerable.Range(1, 5).Select(i => ($"ann{i}", CsvRow.ReadAll($"{raw}/{stimulus.Name}_ann{i}.csv").Count)),
            stimulus.Responses.Select(response => (response.Key.Perceiver, response.Ratings.Count))));
        Assert.Empty(reading.Warnings);
    }

    [SkippableFact]
    public void The_certainty_file_is_read_with_columns_and_no_target()
    {
        var options = new InputOptions { Columns = "perceiver=PID,stimulus=Video,time=SecondEnd,rating=CertRate" };
        var reading = StudyReader.Read("consensus", TestData.Real("certainty/df_behav.csv"), options);

        Assert.True(reading.Study.Consensus);
        Assert.Equal([19, 13], reading.Study.Stimuli.Select(stimulus => stimulus.Responses.Count));
        Assert.All(reading.Study.Stimuli.SelectMany(stimulus => stimulus.Responses),
            response => Assert.Equal((660, 19), (response.Ratings.Count, response.Ratings.TimesSeconds[0])));
        Assert.Empty(reading.Warnings);
        AssertMentions(Refusal(() => StudyReader.Read("consensus", TestData.Real("certainty/df_behav.csv"), new())), "--columns time=SecondEnd");
    }

    [SkippableFact]
    public void The_EA_timing_file_needs_a_rate_and_its_index_is_neither_time_nor_curve()
    {
        var path = TestData.Real("ea-task-targets/EA-timing.csv");
        var stacked = StudyReader.ReadTargets(TestData.Real("ea-task-targets/targets.csv"), new());
        var reading = StudyReader.ReadTargets(path, new() { RateHz = 0.5 });

        Assert.Equal(15, reading.Study.Stimuli.Count);
        Assert.Subset(Spell(reading).Split('\n').ToHashSet(), Spell(stacked).Split('\n').ToHashSet());
        AssertWarns(reading.Warnings, "row 1", "taken from row 2");
        AssertMentions(Refusal(() => StudyReader.ReadTargets(path, new())), "--rate");
    }

    private static string Layout(string path) => TestData.Fixture($"layouts/{path}");
}
