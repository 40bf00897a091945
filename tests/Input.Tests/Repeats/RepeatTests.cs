namespace Empalign.Input.Tests.Repeats;

public sealed class RepeatTests : ReadingTest
{
    private static readonly InputOptions KeepLast = new() { Keep = "last" };

    [Theory]
    [InlineData("take", true)]
    [InlineData("Block", true)]
    [InlineData("Messzeitpunkt", true)]
    [InlineData("Messzeitpunkt", false)]
    [InlineData("attempt_no", false)]
    public void Any_column_that_tells_two_ratings_apart_is_named(string header, bool isSortedByTime)
    {
        var rows = Lines(40, i => isSortedByTime ? Row(i % 2, i / 2) : Row(i / 20, i % 20));
        var text = $"perceiver,stimulus,{header},time,rating\n{rows}";

        AssertMentions(Refusal(() => Alone(text)), $"column 3 ('{header}')", $"--columns session={header}", "2 sessions", "--keep last");
        Assert.Equal(Enumerable.Range(0, 20).Select(i => 5.0 + (i % 3)), Values(Alone(text, KeepLast)));

        static FormattableString Row(int visit, int sample) => $"p1,a,{(visit == 0 ? "x" : "y")},{sample + (0.01 * visit)},{(5 * visit) + (sample % 3)}";
    }

    [Theory]
    [InlineData("trial", 3)]
    [InlineData("trial", 12)]
    [InlineData("", 3)]
    public void Tries_are_kept_apart_when_the_clock_is_slower_than_the_sampler(string header, int repeats)
    {
        var rows = Lines(20 * repeats, i => $"p1,a,{(header == "" ? "" : i / (10 * repeats))},{i / repeats % 10},{i / repeats % 7}");
        var text = $"perceiver,stimulus,{header},time,rating\n{rows}";

        AssertMentions(Refusal(() => Alone(text)), "--keep last");
        Assert.Equal(3, Values(Alone(text, KeepLast))[0]);
    }

    [Theory]
    [InlineData("first", "a | p1 1=1 2=2")]
    [InlineData("last", "a | p1 3=5 4=6")]
    public void The_kept_try_counts_from_its_own_first_row_even_if_that_has_no_rating(string rule, string expected)
    {
        const string Text = "perceiver,stimulus,take,time,rating\np1,a,1,10,\np1,a,1,11,1\np1,a,1,12,2\np1,a,1,13,\np1,a,2,50,\np1,a,2,53,5\np1,a,2,54,6";

        Assert.Equal(expected, Spell(Alone(Text, new() { Keep = rule, TimeFrom = "first" })));
    }

    [Theory]
    [InlineData("pre1", "post1")]
    [InlineData("test1", "retest1")]
    public void The_alphabet_does_not_say_which_try_came_first(string first, string second)
    {
        var text = "perceiver,stimulus,take,time,rating\n" + Lines(8, i => $"p1,a,{(i < 4 ? first : second)},{i % 4},{i}");

        Assert.Equal([4, 5, 6, 7], Values(Alone(text, KeepLast)));
    }

    [Fact]
    public void A_target_is_checked_as_a_perceiver_is()
    {
        var path = Folder.Write("t.csv", "stimulus,take,time,rating\n" + Lines(20, i => $"a,{i / 10},{i % 10},{i % 7}"));

        AssertMentions(Refusal(() => StudyReader.ReadTargets(path, new())), "'take'", "the target 'a'");
        Assert.StartsWith("a 0=3 1=4", Spell(StudyReader.ReadTargets(path, KeepLast)), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("p1,a,1,1|p1,a,1,2|p1,a,2,5|p1,a,2,NA|p1,a,2,7")]
    [InlineData("p1,a,2,5|p1,a,1,1|p1,a,2,NA|p1,a,1,2|p1,a,2,7")]
    [InlineData("p1,a,post,5|p1,a,,NA|p1,a,,7|p1,a,pre,1|p1,a,,2")]
    public void Under_a_rate_each_try_counts_its_own_rows(string rows)
    {
        var text = "perceiver,stimulus,attempt,rating\n" + rows.Replace('|', '\n');

        AssertMentions(Refusal(() => Alone(text, new() { RateHz = 0.5 })), "'attempt'");
        Assert.Equal("a | p1 0=5 4=7", Spell(Alone(text, KeepLast with { RateHz = 0.5 })));
    }

    [Theory]
    [InlineData("time,rating\n", "", "{perceiver}_{stimulus}_*")]
    [InlineData("perceiver,stimulus,time,rating\n", "p1,a,", null)]
    public void Two_files_of_one_rating_are_two_tries(string header, string names, string? pattern)
    {
        Folder.Write("in/p1_a_1.csv", header + Lines(6, i => $"{names}{i},{i % 2}"));
        Folder.Write("in/p1_a_2.csv", header + Lines(3, i => $"{names}{i},{5 + (i % 2)}"));
        var options = new InputOptions { Names = pattern };

        AssertMentions(Refusal(() => ReadPath(Folder["in"], options, StudyReader.Consensus)), "p1_a_1.csv", "--keep last");
        Assert.Equal([5, 6, 5], Values(ReadPath(Folder["in"], options with { Keep = "last" }, StudyReader.Consensus)));
        Assert.Equal(6, Values(ReadPath(Folder["in"], options with { Keep = "longest" }, StudyReader.Consensus)).Length);
    }

    [Fact]
    public void Two_rows_of_one_rating_are_two_tries()
    {
        const string Text = "perceiver,stimulus,0,2,4,6\np1,a,1,2,1,2\np1,a,5,6,7,6";

        AssertMentions(Refusal(() => Alone(Text)), "row 3", "time restarts");
        Assert.Equal([5, 6, 7, 6], Values(Alone(Text, KeepLast)));
    }

    [Fact]
    public void A_try_that_was_abandoned_at_once_is_still_a_try() =>
        AssertMentions(Refusal(() => Alone("time,p1\n0,9\n0.5,8\n1,9\n" + Lines(400, i => $"{i * 0.5},{i % 5}"))), "row 5", "time restarts");

    [Fact]
    public void Couples_whose_members_share_their_labels_are_offered_as_stimuli()
    {
        var text = "couple,person,time,rating\n" + Lines(40, i => $"c{i / 20},{(i / 10 % 2 == 0 ? "her" : "him")},{i % 10},{i % 7}");
        var mended = Alone(text, Hint(() => Alone(text)).Remedies[0].ApplyTo(new()));

        Assert.Equal([("c0", 2), ("c1", 2)], mended.Study.Stimuli.Select(stimulus => (stimulus.Name, stimulus.Responses.Count)));
    }

    [Theory]
    [InlineData("button", 2, 1)]
    [InlineData("speaker", 2, 10)]
    [InlineData("condition", 2, 10)]
    [InlineData("trial", 100, 1)]
    [InlineData("block", 100, 20)]
    [InlineData("session", 1, 1)]
    public void A_column_that_changes_along_one_rating_makes_no_repeat(string header, int values, int length)
    {
        var reading = Alone($"perceiver,stimulus,{header},time,rating\n" + Lines(60, i => $"p1,a,{i / length % values},{i},{i * i % 7}"));

        Assert.Equal(60, Values(reading).Length);
        Assert.Empty(reading.Warnings);
    }

    [Fact]
    public void Rows_that_are_only_out_of_order_or_doubled_make_no_repeat()
    {
        var samples = Enumerable.Range(0, 120).Select(i => (Time: i, Value: i / 3 * 5 % 7)).ToList();
        IEnumerable<(int Time, int Value)>[] orders =
        [
            samples.OrderBy(sample => sample.Value),
            samples.OrderBy(sample => $"{sample.Time}", StringComparer.Ordinal),
            samples.OrderBy(sample => sample.Time % 2),
            samples.OrderByDescending(sample => sample.Time),
            samples.Concat(samples),
            samples.Select(sample => sample.Time switch { 50 => (5, sample.Value), 70 => (700, sample.Value), _ => sample }),
        ];

        Assert.All(orders,
            rows => Assert.Equal(rows.Count(), Values(Alone("time,p1\n" + string.Concat(rows.Select(row => $"{row.Time},{row.Value}\n")))).Length));
    }

    [Fact]
    public void Sessions_that_follow_each_other_on_one_clock_are_warned_of() => AssertWarns(
        Alone("perceiver,session,time,rating\n" + Lines(40, i => $"p1,{i / 20},{i},{i % 7}")).Warnings, "'session'", "parts of one rating");

    [Fact]
    public void Interleaved_ratings_that_nothing_tells_apart_are_warned_of() =>
        AssertWarns(Alone("time,p1\n" + Lines(60, i => $"{(i / 2) + (i % 2 * 0.01)},{(i % 2 * 5) + (i / 10)}")).Warnings, "several different ratings");

    [Fact]
    public void A_column_that_names_the_key_makes_no_repeat() => Assert.Empty(Alone(
        "perceiver,key,time,rating\n" + Lines(20, i => $"p1,{(i % 2 == 0 ? "up" : "down")},{(3 * i) + (i % 2 * 1.5)},{6 - (i % 2)}"),
        new() { HoldSeconds = 1 }).Warnings);

    [Fact]
    public void Two_logs_sorted_into_each_other_are_warned_of_by_their_column() => AssertWarns(
        Alone("perceiver,uuid,time,rating\n" + Lines(30, i => $"p1,{(i % 3 == 0 ? "ab" : "cd")},{i * i / 10.0},{(i % 3 == 0 ? 8 : 2 + (i / 2 % 2))}")).Warnings,
        "'uuid'");

    [Fact]
    public void Tries_whose_clocks_mesh_are_kept_apart_by_the_column_that_parts_other_peoples()
    {
        var rows = Lines(80, i => $"p{i / 40},{(i % 2 == 0 ? "x" : "y")},{(i % 40 / 2) + (i % 2 * (i < 40 ? 0.01 : 0.5))},{(i / 2 % 5) + (i % 2)}");
        var responses = Alone("perceiver,block,time,rating\n" + rows, KeepLast).Study.Stimuli.Single().Responses;

        Assert.Equal([20, 20], responses.Select(response => response.Ratings.Count));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(0.9)]
    public void A_column_that_only_labels_the_rating_makes_no_repeat(double jitter)
    {
        var rows = Lines(60, i => $"p1,{i + (jitter * (i * i % 3) / 2)},{i * i % 7},level{i * i % 7}");

        Assert.Empty(Alone("perceiver,time,rating,anchor\n" + rows).Warnings);
    }

    [Fact]
    public void A_target_that_is_copied_for_each_session_is_one_rating()
    {
        var path = Folder.Write("t.csv", "stimulus,session,time,rating\n" + Lines(20, i => $"a,{i / 10},{i % 10},{i % 5}"));

        Assert.StartsWith("a 0=0 0=0 1=1 1=1", Spell(StudyReader.ReadTargets(path, new())), StringComparison.Ordinal);
    }

    [Fact]
    public void Small_groups_by_date_are_no_couples() =>
        Assert.Empty(Alone("perceiver,date,time,rating\n" + Lines(60, i => $"p{i / 10},2026-03-0{1 + (i / 20)},{i % 10},{i % 7}")).Warnings);

    [Fact]
    public void One_number_in_two_spellings_is_warned_of() =>
        AssertWarns(Alone("perceiver,stimulus,time,rating\n7,a,0,1\n7.0,b,0,1\n8,a,0,1").Warnings, "'7' = '7.0'", "kept apart");

    [Fact]
    public void A_wide_tables_session_is_no_perceiver()
    {
        var text = "session,time,p1,p2\n" + Lines(8, i => $"{1 + (i / 4)},{i % 4},{i},{-i}");

        Assert.Equal(4, Alone(text).Study.Stimuli[0].Responses.Count);
        Assert.Equal("perceivers | p1 0=4 1=5 2=6 3=7 | p2 0=-4 1=-5 2=-6 3=-7", Spell(Alone(text, KeepLast)));
    }

    private static double[] Values(StudyReading reading) => reading.Study.Stimuli.Single().Responses.Single().Ratings.Values;

    private StudyReading Alone(string text, InputOptions? options = null) => Read(text, options, StudyReader.Consensus);
}
