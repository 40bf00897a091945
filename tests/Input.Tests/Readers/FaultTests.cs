using Empalign.Core.Curves;

namespace Empalign.Input.Tests.Readers;

/// <summary>Synthetic files in the shapes of real labs', each with its right reading.</summary>
public sealed class FaultTests : ReadingTest
{
    [Theory]
    [InlineData("x_cjk33")]
    [InlineData("x_strict")]
    public void Asian_time_formats_and_strict_workbooks_read_as_the_plain_one(string file) =>
        Assert.Equal(Spell(TargetsOf("excel-times/x_plain.xlsx", new())), Spell(TargetsOf($"excel-times/{file}.xlsx", new())));

    [Fact]
    public void Times_that_lost_their_format_stop_the_run_and_are_offered_days()
    {
        AssertMentions(Refusal(() => TargetsOf("excel-times/x_general.xlsx", new())), "under a second", "--time-unit day");
        var remedy = Assert.Single(Hint(() => TargetsOf("excel-times/x_general.xlsx", new())).Remedies);

        Assert.Equal(Spell(TargetsOf("excel-times/x_plain.xlsx", new())), Spell(TargetsOf("excel-times/x_general.xlsx", remedy.ApplyTo(new()))));
    }

    [Theory]
    [InlineData("first", "1")]
    [InlineData("last", "2")]
    public void Interleaved_sessions_are_two_curves_or_one_is_kept(string keep, string session)
    {
        Assert.Equal(["1", "2"], Study("sessions-interleaved", new()).Study.Stimuli[0].Responses.Select(response => response.Key.Session));

        Assert.Equal(
            CsvRow.ReadAll(Fault("sessions-interleaved/p.csv")).Where(row => row["session"] == session).Select(row => row.Number("rating")),
            Of(Study("sessions-interleaved", new() { Keep = keep }), "p1").Values);
    }

    [Theory]
    [InlineData("last")]
    [InlineData("longest")]
    public void An_abandoned_try_gives_way_to_the_full_one(string keep)
    {
        Assert.Equal(3, Study("hold-restart", new() { HoldSeconds = 0.5 }).Study.Stimuli[0].Responses.Count);
        var reading = Study("hold-restart", new() { HoldSeconds = 0.5, Keep = keep });

        Assert.Equal(Of(reading, "once").Values, Of(reading, "twice").Values);
        AssertMentions(Assert.Single(reading.Warnings), "'s2' of 'twice'");
    }

    [Fact]
    public void Someone_who_left_is_named_and_then_held_only_up_to_the_limit()
    {
        var options = new InputOptions { HoldSeconds = 0.5 };
        var warning = Assert.Single(Study("hold-dropout", options).Findings);
        var limited = Study("hold-dropout", warning.Remedies[0].ApplyTo(options));

        AssertMentions(warning.ToString(), "'quit'", "116 of 120 s", "--hold-limit 30");
        Assert.DoesNotContain("'full'", warning.Cause, StringComparison.Ordinal);
        Assert.Equal((34, 241), (Of(limited, "quit").TimesSeconds[^1], Of(limited, "full").Count));
        Assert.Empty(limited.Warnings);
    }

    [Fact]
    public void A_block_that_could_be_read_either_way_is_offered_both_with_their_counts()
    {
        var options = new InputOptions { RateHz = 2, Names = "{perceiver}" };
        var remedies = Hint(() => Consensus("rows-transposed/p.csv", options)).Remedies;

        Assert.Equal(["--columns perceiver=1", "--columns perceiver=headers"], remedies.Select(remedy => remedy.Arguments));
        Assert.Equal([5, 41], remedies.Select(remedy => Consensus("rows-transposed/p.csv", remedy.ApplyTo(options)).Study.Stimuli[0].Responses.Count));
        Assert.Equal(["5 perceivers", "41 perceivers"], remedies.Select(remedy => remedy.Outcome.Split(',')[0]));
        AssertMentions(Refusal(() => Consensus("rows-transposed/p.csv", new())), "--columns perceiver=1 --rate HZ (which gives 5 perceivers");
    }

    [Fact]
    public void Headers_with_a_unit_are_times_whatever_stands_before_them()
    {
        var targets = TargetsOf("deam-headers/t.csv", new()).Study.Stimuli;
        var rated = StudyReader.Read(Fault("deam-headers/t.csv"), Fault("deam-headers/7.csv"), new()).Study.Stimuli.Single();

        Assert.Equal(["2", "3", "5", "7", "8", "12"], targets.Select(stimulus => stimulus.Name));
        Assert.All(targets, stimulus => Assert.Equal([15, 15.5, 16], stimulus.Target.TimesSeconds[..3]));
        Assert.Equal(("7", 6, 15), (rated.Name, rated.Responses.Count, rated.Responses[0].Ratings.TimesSeconds[0]));
    }

    [Fact]
    public void A_column_that_groups_the_people_is_offered_as_the_stimulus()
    {
        var options = new InputOptions { Columns = "rating=dial" };
        var warning = Assert.Single(Consensus("dyads-merged/p.csv", options).Findings);
        var mended = Consensus("dyads-merged/p.csv", warning.Remedies[0].ApplyTo(options));

        AssertMentions(warning.ToString(), "'couple'", "groups the people", "--columns stimulus=couple");
        Assert.Equal([2, 2, 2], mended.Study.Stimuli.Select(stimulus => stimulus.Responses.Count));
        Assert.Empty(mended.Warnings);
    }

    [Fact]
    public void One_clock_across_clips_is_warned_of_and_then_counted_from_each_first_row()
    {
        var warning = Assert.Single(Study("session-clock", new()).Findings);
        var mended = Study("session-clock", warning.Remedies[0].ApplyTo(new()));

        AssertMentions(warning.ToString(), "--time-from first");
        Assert.All(mended.Study.Stimuli,
            stimulus => Assert.All(stimulus.Responses, each => Assert.Equal(stimulus.Target.TimesSeconds, each.Ratings.TimesSeconds)));
        Assert.Empty(mended.Warnings);
    }

    [Theory]
    [InlineData(null)]
    [InlineData("{stimulus}_self*")]
    [InlineData("{stimulus}_*")]
    public void Targets_with_a_suffix_are_paired_by_the_hint_or_a_pattern(string? pattern)
    {
        var options = Hint(() => Suffixed(new())).Remedies[0].ApplyTo(new());
        var mended = Suffixed(options with { TargetNames = pattern ?? options.TargetNames });

        Assert.Equal([("A", 21, 2), ("B", 21, 2)], mended.Study.Stimuli.Select(stimulus => (stimulus.Name, stimulus.Target.Count, stimulus.Responses.Count)));
        Assert.Empty(mended.Warnings);

        static StudyReading Suffixed(InputOptions options) => StudyReader.Read(Fault("target-suffix/targets"), Fault("target-suffix/raters"), options);
    }

    [Theory]
    [InlineData(null)]
    [InlineData(1.0)]
    public void Carmas_first_export_gives_its_own_rate(double? rate)
    {
        var reading = TargetsOf("carma-first-export/clip.csv", new() { RateHz = rate });

        Assert.StartsWith("clip 0=6 1=6 2=7", Spell(reading), StringComparison.Ordinal);
        Assert.Empty(reading.Warnings);
        AssertMentions(Refusal(() => TargetsOf("carma-first-export/clip.csv", new() { RateHz = 2 })), "its own rate", "drop --rate");
    }

    [Fact]
    public void The_files_of_one_folder_get_one_hint()
    {
        var problems = Assert.Throws<InputException>(() => TargetsOf("swapped-hint/in", new())).Findings;

        Assert.Equal(["--columns rating=1,time=2", "--rate HZ"], Assert.Single(problems).Remedies.Select(remedy => remedy.Arguments));
    }

    [Fact]
    public void A_time_unit_may_be_a_number_of_seconds()
    {
        var times = Consensus("time-is-index/p.csv", new() { Columns = "rating=dial", TimeUnit = "2" }).Study.Stimuli[0].Responses[0].Ratings.TimesSeconds;

        Assert.Equal(118, times[^1] - times[0]);
    }

    [Fact]
    public void Lists_in_cells_are_offered_their_times()
    {
        var remedy = Hint(() => Study("list-in-cell", new())).Remedies[0];

        Assert.Equal("--columns time=rt", remedy.Arguments);
        Assert.Equal([21, 21], Study("list-in-cell", remedy.ApplyTo(new())).Study.Stimuli.Single().Responses.Select(response => response.Ratings.Count));
    }

    [Fact]
    public void Nested_json_is_called_that() => AssertMentions(Refusal(() => Consensus("json-no-ratings/in", new())), "nested JSON", "JSON is read as");

    [Fact]
    public void Recordings_take_their_rate_start_and_column_from_their_sidecars()
    {
        var reading = Consensus("bids-gz/in", new());
        var film = Assert.Single(reading.Study.Stimuli);

        Assert.Equal([("a", "film", 29.0), ("b", "film", 29.0)], film.Responses.Select(each => (each.Key.Perceiver, film.Name, each.Ratings.TimesSeconds[^1])));
        Assert.Empty(reading.Warnings);
    }

    [Theory]
    [InlineData("random-start", "--skip 4")]
    [InlineData("target-longer", "--span shared")]
    public void A_random_start_and_a_clip_cut_short_are_each_offered_their_flag(string folder, string flag)
    {
        var remedy = Assert.Single(Assert.Single(Study(folder, new()).Findings).Remedies);

        Assert.Equal(flag, remedy.Arguments);
        Assert.Empty(Study(folder, remedy.ApplyTo(new())).Warnings);
    }

    private static string Fault(string path) => TestData.Fixture($"faults/{path}");

    private static StudyReading TargetsOf(string path, InputOptions options) => StudyReader.ReadTargets(Fault(path), options);

    private static StudyReading Consensus(string path, InputOptions options) => StudyReader.Read(StudyReader.Consensus, Fault(path), options);

    private static StudyReading Study(string folder, InputOptions options) => StudyReader.Read(Fault($"{folder}/t.csv"), Fault($"{folder}/p.csv"), options);

    private static Ratings Of(StudyReading reading, string perceiver) =>
        reading.Study.Stimuli[0].Responses.Single(response => response.Key.Perceiver == perceiver).Ratings;
}
