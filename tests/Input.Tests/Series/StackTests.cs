namespace Empalign.Input.Tests.Series;

/// <summary>Tables with a group of columns for each trial. In their rows, a word in capitals stands for a list.</summary>
public sealed class StackTests : ReadingTest
{
    private const string Sad = "0=5 1=3 2=4 3=1 4=2 5=5 6=3 7=4";
    private const string Joy = "0=1 0.5=2 1=1 1.5=7 2=6 2.5=2 3=3 3.5=1 4=2";
    private const string Both = $"p1 joy {Joy}|p1 sad {Sad}";
    private const string Movies = "movie1_name movie1_valence_vector movie1_time_vector movie2_name movie2_valence_vector movie2_time_vector";
    private const string ByNames = "rating=movie*_valence_vector,stimulus=movie*_name";

    private static readonly Dictionary<string, string> Lists = new()
    {
        ["SAD"] = "[5,3,4,1,2,5,3,4]",
        ["SAD_T"] = "[0,1,2,3,4,5,6,7]",
        ["SAD_PAIRS"] = "[[0,5],[1,3],[2,4],[3,1],[4,2],[5,5],[6,3],[7,4]]",
        ["JOY"] = "[1,2,1,7,6,2,3,1,2]",
        ["JOY_T"] = "[0,0.5,1,1.5,2,2.5,3,3.5,4]",
        ["JOY_PAIRS"] = "[[0,1],[0.5,2],[1,1],[1.5,7],[2,6],[2.5,2],[3,3],[3.5,1],[4,2]]",
        ["OTHER"] = "[9,8,9,8,9,8,9,8]",
        ["-"] = "",
    };

    [Theory]
    [InlineData(Movies, "sad SAD SAD_T joy JOY JOY_T", ByNames)]
    [InlineData("sad_times sad_ratings joy_times joy_ratings", "SAD_T SAD JOY_T JOY", "rating=*_ratings,perceivers.stimulus=headers")]
    [InlineData("ratings_1 times_1 name_1 ratings_2 times_2 name_2", "SAD SAD_T sad JOY JOY_T joy", "rating=ratings_*,stimulus=name_*")]
    [InlineData("ratings_1 times_1 title_1 ratings_11 times_11 title_11", "SAD SAD_T sad JOY JOY_T joy", "rating=ratings_*,stimulus=title_*")]
    [InlineData("sad sad_times joy joy_times", "SAD SAD_T JOY JOY_T", "perceivers.stimulus=headers")]
    [InlineData("clip1 clip1_times clip1_name clip2 clip2_times clip2_name", "SAD SAD_T sad JOY JOY_T joy", "rating=clip*,stimulus=clip*_name")]
    [InlineData("traceSad traceJoy", "SAD_PAIRS JOY_PAIRS", "rating=trace*.2,perceivers.stimulus=headers", 1)]
    [InlineData("m1_fun m1_fear m1_time m1_file m2_fun m2_fear m2_time m2_file", "SAD OTHER SAD_T sad JOY OTHER JOY_T joy", "rating=m*_fun,stimulus=m*_file")]
    public void A_hint_gives_each_stimulus_its_own_ratings_times_and_name(string headers, string row, string entries, int rank = 0)
    {
        string[] table = [$"subject {headers}", $"p1 {row}"];
        var remedy = Hint(() => Stack(null, table)).Remedies[rank];

        Assert.Equal(entries, Assert.Single(remedy.Flags).Value);
        Assert.Equal(Both, Curves(Stack(entries, table)), ignoreCase: true);
    }

    [Fact]
    public void Each_scale_is_offered_for_all_the_movies_and_no_scale_as_a_stimulus()
    {
        string[] table = ["subject sad_valence sad_arousal sad_time joy_valence joy_arousal joy_time", "p1 OTHER SAD SAD_T JOY JOY JOY_T"];
        var offered = Hint(() => Stack(null, table)).Remedies.Select(remedy => remedy.Flags[0].Value!).Where(entry => entry.Contains("stimulus=")).ToList();

        Assert.Equal(["rating=*_valence,perceivers.stimulus=headers", "rating=*_arousal,perceivers.stimulus=headers"], offered);
        Assert.Equal(Both, Curves(Stack(offered[1], table)));
        Assert.DoesNotContain("headers", Refusal(() => Stack(null, "subject valence arousal time", "p1 SAD OTHER SAD_T")), StringComparison.Ordinal);
    }

    [Fact]
    public void A_scale_is_offered_its_own_times_first()
    {
        var hint = Hint(() => Stack("rating=*_fear,stimulus=headers", "subject a_fun a_fun_time a_fear a_fear_time", "p1 OTHER SAD_T SAD SAD_T"));

        Assert.Equal("time=*_fear_time", hint.Remedies[0].Flags[0].Value);
    }

    [Fact]
    public void Movies_may_come_in_any_order_and_a_skipped_one_is_named()
    {
        string[] table = [$"subject {Movies}", "p1 sad SAD SAD_T joy JOY JOY_T", "p2 joy JOY JOY_T sad SAD SAD_T", "p3 joy - - sad SAD SAD_T"];
        var reading = Stack(ByNames, table);

        Assert.Equal($"p1 joy {Joy}|p2 joy {Joy}|p1 sad {Sad}|p2 sad {Sad}|p3 sad {Sad}", Curves(reading));
        AssertWarns(reading.Warnings, "'p3' on 'joy'", "row 4");
        Assert.DoesNotContain("headers", Refusal(() => Stack(null, table)), StringComparison.Ordinal);
    }

    [Fact]
    public void The_places_in_a_random_order_are_not_offered_as_stimuli() => Assert.DoesNotContain(
        "headers", Refusal(() => Stack(null, "subject m1_name m1_ratings m2_name m2_ratings", "p1 sad SAD joy JOY")), StringComparison.Ordinal);

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void The_captions_of_Qualtrics_are_nobody(int captionCount)
    {
        string[] captions = [$"Response_ID {Movies}", string.Join(' ', $"_recordId {Movies}".Split(' ').Select(id => $$"""{"ImportId":"{{id}}"}"""))];
        var reading = Stack($"{ByNames},perceiver=ResponseId", [$"ResponseId {Movies}", .. captions[..captionCount], "p1 sad SAD SAD_T joy JOY JOY_T"]);

        Assert.Equal(Both, Curves(reading));
        Assert.Empty(reading.Warnings);
    }

    [Fact]
    public void A_trial_above_a_repeated_header_is_no_caption()
    {
        const string Header = "subject stimulus times ratings";

        Assert.Equal(Both, Curves(Stack(null, Header, "p1 sad SAD_T SAD", Header, "p1 joy JOY_T JOY")));
    }

    [Fact]
    public void A_stacked_name_is_never_taken_for_the_perceiver() => AssertMentions(
        Refusal(() => Stack("rating=*_ratings,stimulus=headers", "a_name a_ratings b_name b_ratings", "sad SAD_PAIRS joy JOY_PAIRS")), "names the perceiver");

    [Fact]
    public void A_star_alone_is_refused_with_what_it_could_stand_for()
    {
        var hint = Hint(() => Stack("rating=*_ratings", "subject a_name a_ratings b_name b_ratings", "p1 sad SAD_PAIRS joy JOY_PAIRS"));

        Assert.Equal("stimulus=*_name", Assert.Single(hint.Remedies).Flags[0].Value);
    }

    [Fact]
    public void A_column_that_is_asked_for_by_name_stays_although_it_has_a_family() =>
        Assert.Equal(Both, Curves(Stack($"{ByNames},perceiver=Q1", $"Q1 Q2 {Movies}", "p1 yes sad SAD SAD_T joy JOY JOY_T")));

    [Fact]
    public void A_header_with_a_star_is_matched_as_it_is() =>
        Assert.Equal($"p1 sad {Sad}", Curves(Stack("rating=dial*", "subject stimulus time dial* dial2", "p1 sad SAD_T SAD OTHER")));

    [Theory]
    [InlineData("subject trace clip1 clip2", "p1 SAD_PAIRS sad joy", "rating=trace,stimulus=clip*", "stimulus=clip*")]
    [InlineData("subject a_ratings a_times b_ratings b_times", "p1 SAD SAD_T JOY SAD_T", "rating=*_ratings,stimulus=headers", "row 2, column 5 ('*_times')")]
    [InlineData("subject a_dial a_times b_dial b_times c_dial", "p1 SAD SAD_T SAD SAD_T SAD", "rating=*_dial,stimulus=headers", "no list of their times")]
    public void No_trial_takes_the_ratings_or_times_of_another(string headers, string row, string entries, string cause) =>
        AssertMentions(Refusal(() => Stack(entries, headers, row)), cause);

    [Theory]
    [InlineData("stimulus p1 p2", "sad SAD_PAIRS JOY_PAIRS", "perceiver=headers", $"p1 sad {Sad}|p2 sad {Joy}")]
    [InlineData("subject stimulus pre post", "p1 sad SAD_PAIRS SAD_PAIRS", "session=headers", $"p1@post sad {Sad}|p1@pre sad {Sad}")]
    public void The_headers_of_lists_may_be_perceivers_or_sessions(string headers, string row, string entry, string curves)
    {
        Assert.Contains(Hint(() => Stack(null, headers, row)).Remedies, remedy => remedy.Flags[0].Value == entry);
        Assert.Equal(curves.Split('|').Order(), Curves(Stack(entry, headers, row)).Split('|').Order());
    }

    private static string Curves(StudyReading reading) => string.Join('|',
        from stimulus in Spell(reading).Split('\n').Select(line => line.Split(" | "))
        from curve in stimulus.Skip(1).Select(text => text.Split(' ', 2))
        select $"{curve[0]} {stimulus[0].Split(' ')[0]} {curve[1]}");

    private StudyReading Stack(string? columns, params string[] rows)
    {
        var lines = rows.Select(row => string.Join('\t', row.Split(' ').Select(cell => Lists.GetValueOrDefault(cell, cell))));
        return Read(string.Join('\n', lines), new() { Columns = columns }, StudyReader.Consensus);
    }
}
