using Empalign.Analysis.Studies;

namespace Empalign.Input.Tests.Series;

public sealed class SeriesTests : ReadingTest
{
    private const string Target = "stimulus,time,rating\nsad,0,1\nsad,0.5,2\nsad,1,4\nsad,1.5,3";
    private const string Right = "sad 0=1 0.5=2 1=4 1.5=3 | p1 0=5 0.5=3.25 1.5=-1";

    [Theory]
    [InlineData("time,rating", "[0,0.5,1,1.5]|[5,3.25,null,-1]", null)]
    [InlineData("slider.times,slider.values", "[0.0, 0.5, 1.0, 1.5]|['5', '3.25', 'NA', '-1']", null)]
    [InlineData("t,dial", "[0.  0.5 1.  1.5]|array([ 5.  ,  3.25,   nan, -1.  ])", null)]
    [InlineData("time,rating", "(0, 0.5, 1, 1.5)|[np.float64(5.0), np.float64(3.25), None, np.int64(-1)]", null)]
    [InlineData("rt,response", "[0,0.5,1,1.5]|[5,3.25,null,-1]", "time=rt")]
    [InlineData("a,b,c", "[0,0.5,1,1.5]|[5,3.25,null,-1]|[1,2,1,2]", "time=3,rating=b")]
    [InlineData("ratings", "[[0,5],[0.5,3.25],[1,null],[1.5,-1]]", null)]
    [InlineData("scale.history,pos", "[(5, 0.0), (3.25, 0.5), (None, 1.0), (-1, 1.5)]|[0.1, 0.2]", null)]
    [InlineData("trace", "[[0,5,1],[0.5,3.25,2],[1,null,1],[1.5,-1,1]]", "rating=trace.2")]
    [InlineData("ratings", """[{"t":0,"v":5},{"v":3.25,"t":0.5},{"t":1},{"t":1.5,"v":-1,"event":"a, [b]"}]""", null)]
    [InlineData("samples", "[{'time_ms': 0, 'value': 5, 'x': 1}, {'time_ms': 500, 'value': 3.25, 'x': 7}, {'time_ms': 1500, 'value': -1, 'x': 2}]", null)]
    [InlineData("response", "[5,3.25,null,-1]", "rate")]
    public void A_series_is_read_from_any_kind_of_list_in_any_kind_of_table(string headers, string lists, string? columns)
    {
        var options = columns == "rate" ? new InputOptions { RateHz = 2 } : new InputOptions { Columns = columns };
        string[] header = ["subject", "stimulus", .. headers.Split(',')], cells = ["p1", "sad", .. lists.Split('|')];
        var quoted = cells.Select(cell => $"\"{cell.Replace("\"", "\"\"")}\"");

        AssertRight(Read($"{string.Join(',', header)}\n{string.Join(',', quoted)}", options, Target));
        AssertRight(Read($"{string.Join('\t', header)}\n{string.Join('\t', cells)}", options, Target));
        AssertRight(ReadPath(Xlsx.Write(Folder["book.xlsx"], ("Data", [header, cells])), options, Target));
    }

    [Fact]
    public void Other_trials_are_passed_over_and_counted_and_an_earlier_one_may_name_the_perceiver()
    {
        var reading = Read(
            $""""
            trial_type,time_elapsed,participant,stimulus,response,video_time
            survey,10,p1,,"[""a"",""b""]",
            html-button-response,20,,<p>{new string('x', 100_000)}</p>,1,
            multi-select,25,,Choose,"[1,3]",
            video-rating,30,,"[""sad"",""sad.ogg""]","[5,3.25,null,-1]","[0,0.5,1,1.5]"
            """",
            targets: Target);

        AssertRight(reading);
        Assert.Contains(reading.Tables[1].Sources, line => line.StartsWith("passed over: 3 rows", StringComparison.Ordinal));
    }

    [Fact]
    public void A_rating_trial_is_found_after_hundreds_of_others() =>
        AssertRight(Read("participant,key,video,history\n" + Lines(600, _ => $"p1,j,,") + "p1,,sad,\"[(5, 0), (3.25, 0.5), (-1, 1.5)]\"", targets: Target));

    [Fact]
    public void Someone_who_left_before_the_rating_is_named_and_their_buttons_are_no_ratings()
    {
        const string Start = "subject,trial_type,time_elapsed,stimulus,response,times\n";
        Folder.Write("in/p0.csv", Start + Lines(9, i => $"p0,button,{i},sad,{i % 2},"));
        Folder.Write("in/p1.csv", Start + "p1,rating,9,sad,\"[5,3.25,-1]\",\"[0,0.5,1.5]\"");
        var reading = ReadPath(Folder["in"], targets: Target);

        Assert.Equal(Right, Spell(reading));
        AssertMentions(Assert.Single(reading.Warnings), "p0.csv", "no ratings");
    }

    [Theory]
    [InlineData("joy", "", "")]
    [InlineData("joy", "", "undefined")]
    [InlineData("fear", "", "5,3,1,2")]
    [InlineData("sad", "[0,1,2,3]", "5,3,1,2]")]
    public void A_lost_trial_is_named_with_its_perceiver_and_row(string stimulus, string times, string ratings)
    {
        const string Good = "[0,0.5,1.5]\t[5,3.25,-1]";
        var rows = $"p1\tWelcome\t\t1\np1\tsad\t\t\np1\tsad\t{Good}\np1\t{stimulus}\t{times}\t{ratings}\np2\tjoy\t{Good}";
        var reading = Read($"subject\tstimulus\ttime\trating\n{rows}", targets: StudyReader.Consensus);

        AssertMentions(Assert.Single(reading.Warnings), "1 trial,", $"'p1' on '{stimulus}'", "row 5");
    }

    [Theory]
    [InlineData("[5,3.25,null,-1]", "[1,2,1,2]", "[1,2,1,2,3,1,2,1]", 2.0)]
    [InlineData("[[0,5],[0.5,3.25],[1.5,-1]]", "[[0,1],[1,2],[2,1],[3,2]]", "[[0,1],[1,2],[2,1],[3,2],[4,1],[5,1],[6,2],[7,1]]", null)]
    [InlineData("5,3.25,,-1", "1,2,1,2", "1,2,1,2,3,1,2,1", 2.0)]
    public void A_column_of_lists_for_each_stimulus_is_read_by_the_offered_flag(string sad, string joy, string longer, double? rateHz)
    {
        var options = new InputOptions { RateHz = rateHz };
        var text = $"subject\tsad\tage\tjoy\np1\t{sad}\t20\t\np2\t\t30\t{joy}\np3\t{longer}\t40\t{longer}";
        var remedy = Hint(() => Read(text, options)).Remedies.Single(each => each.Arguments == "--columns perceivers.stimulus=headers");
        var study = Read(text, remedy.ApplyTo(options)).Study;

        Assert.Equal(["p2 on joy", "p3 on joy", "p1 on sad", "p3 on sad"], study.Stimuli.SelectMany(Keys));
        Assert.Equal([0, 0.5, 1.5], study.Stimuli[1].Responses[0].Ratings.TimesSeconds);
        Assert.Equal([5, 3.25, -1], study.Stimuli[1].Responses[0].Ratings.Values);
        Assert.Equal([1, 2, 1, 2], study.Stimuli[0].Responses[0].Ratings.Values);

        static IEnumerable<string> Keys(Stimulus stimulus) => stimulus.Responses.Select(response => $"{response.Key.Perceiver} on {stimulus.Name}");
    }

    [Fact]
    public void Of_plain_lists_and_pairs_in_one_column_the_chosen_are_read_and_the_others_named()
    {
        const string Text = "subject\tratings\np1\t[5,3.25,null,-1]\np2\t[[0,1],[1,2],[2,1],[3,2]]";
        var reading = Read(Text, new() { Columns = "rating=ratings", RateHz = 2 }, Target);

        Assert.Equal(Right, Spell(reading));
        AssertWarns(reading.Warnings, "'p2'", "left out");
    }

    [Theory]
    [InlineData("")]
    [InlineData("5,3,1")]
    [InlineData("['low','high','low']")]
    public void Someone_with_no_series_in_a_file_for_all_is_named(string cell)
    {
        var reading = Read($"subject\ttime\trating\np1\t\t\np1\t[0,0.5,1.5]\t[5,3.25,-1]\np2\t\t{cell}", targets: Target);

        Assert.Equal(Right, Spell(reading));
        AssertMentions(Assert.Single(reading.Warnings), "1 perceiver", "'p2'");
    }

    [Fact]
    public void A_name_that_starts_and_ends_with_brackets_is_kept_whole()
    {
        var reading = Read("subject\tstimulus\ttime\trating\n(1) Al (b)\tsad\t[0,0.5,1.5]\t[5,3.25,-1]", targets: Target);

        Assert.Equal(Right.Replace("p1", "(1) Al (b)", StringComparison.Ordinal), Spell(reading));
    }

    [Fact]
    public void An_empty_list_is_a_perceiver_with_no_samples() =>
        Assert.Equal(Right + " | p2", Spell(Read("subject\ttime\trating\np1\t[0,0.5,1.5]\t[5,3.25,-1]\np2\t[]\t[]", targets: Target)));

    [Theory]
    [InlineData("rating,order", "[4,1,7,2,8,3,6,5,9]")]
    [InlineData("rating,scores", "4,1,7,2,8,3,6,5,9")]
    [InlineData("dial,slider.pos", "(0.1, -0.4)")]
    public void A_list_beside_plain_ratings_stays_unused(string headers, string list)
    {
        var reading = Read($"perceiver,time,{headers}\n" + Lines(12, i => $"p1,{i},{i % 5},\"{list}\""), targets: Target);

        Assert.Equal(12, reading.Study.Stimuli[0].Responses[0].Ratings.Count);
    }

    [Fact]
    public void Two_trials_of_one_stimulus_are_never_joined_end_to_end()
    {
        const string Text = "subject\ttrial\tratings\np1\t1\t[1,2,1,2]\np1\t2\t[5,3.25,null,-1]";

        AssertMentions(Refusal(() => Read(Text, new() { RateHz = 2 }, Target)), "--columns session=trial", "--keep last");
        Assert.Equal(Right, Spell(Read(Text, new() { RateHz = 2, Keep = "last" }, Target)));
    }

    [Theory]
    [InlineData("time\trating", "[0,1,2,3]\t[5,3,1,2", "never closed")]
    [InlineData("time\trating", "[0,1,2,3]\t[5,3,1,2]\np2\t[0,1,2]\t[5,3,1,2]", "3 times for 4 ratings")]
    [InlineData("time\trating", "[0,1,2,3]\t[5,3,1,2]\np2\t\t[5,3,1,2]", "no list of their times")]
    [InlineData("time\trating", "[0,1,2,3]\t[5,3,high,2]", "'high' is not a number")]
    [InlineData("time\trating", "[0 1 ... 3]\t[5 3 ... 2]", "not a time")]
    [InlineData("time\trating", "[0,1,2,3]\t[5,3,1,2][1,1]", "another list follows")]
    [InlineData("time\trating", "(0,1,2,3)\t(5,3,1,2)(1,1)", "another list follows")]
    [InlineData("time\trating", "[0,1,2,3]\t[5,3,,1,2]", "a comma with no value")]
    [InlineData("time\trating", "[0,1,2,3]\t[,5,3,1,2]", "a comma with no value")]
    [InlineData("ratings", "[5,(3,0.5),(1,1),(2,1.5)]", "row 2, column 2 ('ratings'): the list mixes")]
    [InlineData("time\trating", "[0,1,2,3]\t[5,3,1,2]\np2\t[0,1,2,3]\t[5,3,(1,2),2]", "row 3, column 3 ('rating'): the list mixes")]
    [InlineData("ratings", "0,5,1,3,2,3,3,4,4,5,5,1,6,1,7,2,8,5,9,5,10,4,11,3", "times between its ratings")]
    [InlineData("time\trating", "1\t[[[5,3]]]", "neither a number nor a series")]
    [InlineData("time\tvalence_ratings\tarousal_ratings", "[0,1,2,3]\t[5,3,1,2]\t[1,3,1,2]", "--columns rating=arousal_ratings")]
    [InlineData("ratings\tframeRate", "[5,3,1,2]\t59.98", "--rate 60")]
    public void A_list_that_would_be_misread_is_refused(string headers, string rows, string cause) =>
        AssertMentions(Refusal(() => Read($"subject\t{headers}\np1\t{rows}", targets: Target)), "perceivers.csv", cause);

    [Fact]
    public void An_hour_at_sixty_hertz_fits_in_one_cell()
    {
        var samples = Enumerable.Range(0, 216_000).Select(i => FormattableString.Invariant($"{{'timestamp': {i / 60.0}, 'value': {Math.Sin(i / 99.0)}}}"));
        var reading = Read($"subject,ratings\np1,\"[{string.Join(", ", samples)}]\"", targets: StudyReader.Consensus);

        Assert.Equal(216_000, reading.Study.Stimuli[0].Responses[0].Ratings.Count);
    }

    private static void AssertRight(StudyReading reading)
    {
        Assert.Equal(Right, Spell(reading));
        Assert.Empty(reading.Warnings);
    }
}
