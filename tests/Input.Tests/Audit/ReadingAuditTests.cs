namespace Empalign.Input.Tests.Audit;

/// <summary>A wrong reading is warned of, even where flags asked for it, and its first hint gives the right one.</summary>
public sealed class ReadingAuditTests : WaveTest
{
    private const string Right = "ann bob cy dee | dawn harbour storm";

    [Fact]
    public void A_right_reading_is_not_warned_of()
    {
        WriteEach(clips: 3, (person, clip) => $"{People[person]}_{Clips[clip]}");

        Assert.Empty(Consensus("in", new() { Names = BothNames }).Warnings);
    }

    [Theory]
    [InlineData("{stimulus}_{perceiver}", "more alike than those of one stimulus")]
    [InlineData("{perceiver}", "recur in the perceivers' names")]
    [InlineData("{perceiver}_{session}", "not between sessions")]
    public void Names_in_the_wrong_roles_are_found_by_the_ratings(string names, string warning)
    {
        WriteEach(clips: 3, (person, clip) => $"{People[person]}_{Clips[clip]}");

        AssertWarns(Consensus("in", new() { Names = names }).Warnings, warning);
        Assert.Equal(Right, Counts(AfterFirstHint("in", new() { Names = names })));
    }

    [Fact]
    public void Stimuli_that_are_rated_alike_are_offered_as_sessions()
    {
        foreach (var (person, clip, session) in Enumerable.Range(0, 16).Select(i => (i / 4, i / 2 % 2, i % 2 == 0 ? "drug" : "placebo")))
        {
            Folder.Write($"in/{People[person]}-{Clips[clip]}_{session}.csv", Curve(person + session.Length, clip));
        }

        Assert.Equal("ann bob cy dee | harbour storm | drug placebo", Counts(AfterFirstHint("in", new() { Names = "{perceiver}-{stimulus}" })));
    }

    [Fact]
    public void An_unused_column_whose_groups_disagree_is_offered_as_the_stimulus()
    {
        var rows = Lines(12 * Length, i => $"p{i / Length},{Clips[i / Length % 2]},{i % Length},{Rating(i / Length / 4, i / Length % 2, i % Length)}");
        Folder.Write("p.csv", "perceiver,Szene,time,rating\n" + rows);

        Assert.EndsWith("| harbour storm", Counts(AfterFirstHint("p.csv")), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("UCL-01 UCL-02 NYU-01 NYU-02 MIT-01 MIT-02")]
    [InlineData("HC_P01 HC_P02 HC_P03 SZ_P01 SZ_P02 SZ_P03")]
    [InlineData("101_F 101_M 102_F 102_M 103_F 103_M")]
    public void Names_of_people_that_share_a_part_are_not_offered_to_be_merged(string names)
    {
        var people = names.Split(' ');
        Folder.Write("p.csv", "perceiver,time,rating\n" + Lines(6 * Length, i => $"{people[i / Length]},{i % Length},{Rating(i / Length, 0, i % Length)}"));

        Assert.Empty(Consensus("p.csv").Warnings);
    }

    [Theory]
    [InlineData("1", "2")]
    [InlineData("drug", "placebo")]
    public void A_column_of_names_that_end_in_the_session_is_warned_of(string first, string second)
    {
        var rows = Lines(8 * Length, i => $"P0{i / Length / 2}_{(i / Length % 2 == 0 ? first : second)},{i % Length},{Rating(i / Length, 0, i % Length)}");
        Folder.Write("p.csv", "perceiver,time,rating\n" + rows);

        Assert.Equal($"P00 P01 P02 P03 | p | {first} {second}", Counts(AfterFirstHint("p.csv")));
    }

    [Fact]
    public void A_column_of_names_that_end_in_the_stimulus_is_found_by_the_ratings()
    {
        var rows = Lines(12 * Length, i =>
            $"{People[i / Length / 3]}_{Clips[i / Length % 3]},{i % Length},{Rating(i / Length / 3, i / Length % 3, i % Length)}");
        Folder.Write("p.csv", "perceiver,time,rating\n" + rows);

        Assert.Equal(Right, Counts(AfterFirstHint("p.csv")));
    }

    [Fact]
    public void A_group_that_is_merely_noisier_is_not_taken_for_another_stimulus()
    {
        var random = new Random(1);
        var groups = Enumerable.Range(0, 30).Select(person => person < 22 ? (Name: "control", Noise: 20) : (Name: "patient", Noise: 160)).ToList();
        var rows = Lines(30 * Length, i =>
            $"p{i / Length},{groups[i / Length].Name},{i % Length},{Rating(0, 0, i % Length) + random.Next(groups[i / Length].Noise)}");
        Folder.Write("p.csv", "perceiver,diagnosis,time,rating\n" + rows);

        Assert.Empty(Consensus("p.csv").Warnings);
    }

    [Fact]
    public void In_a_crossover_the_session_counts_and_the_condition_is_unused()
    {
        string[] visits = ["ann,1,drug", "ann,2,placebo", "bob,1,placebo", "bob,2,drug", "cy,1,drug", "cy,2,placebo", "dee,1,placebo", "dee,2,drug"];
        var rows = Lines(8 * Length, i => $"{visits[i / Length]},{i % Length},{Rating(i / Length, 0, i % Length)}");
        Folder.Write("p.csv", "perceiver,session,condition,time,rating\n" + rows);

        Assert.Equal("ann bob cy dee | p | 1 2", Counts(Consensus("p.csv")));
    }

    [Theory]
    [InlineData("Target", 0)]
    [InlineData("uhr", 100)]
    public void A_wide_tables_target_or_clock_is_offered_to_be_left_out(string header, int step)
    {
        var rows = Lines(Length, i => $"{i},{Rating(0, 0, i)},{Rating(1, 0, i)},{(step > 0 ? step * i : Rating(2, 0, i))}");
        Folder.Write("p.csv", $"time,ann,bob,{header}\n{rows}");

        Assert.Equal("ann bob | p", Counts(AfterFirstHint("p.csv", new() { Columns = "perceiver=headers" })));
        Assert.Equal("ann bob | p", Counts(AfterFirstHint("p.csv")));
    }

    [Fact]
    public void One_of_several_like_columns_or_sheets_is_not_read_in_silence()
    {
        Folder.Write("ann.csv", "perceiver,time,storm,dawn\n" + Lines(Length, i => $"ann,{i},{Rating(0, 1, i)},{Rating(0, 2, i)}"));
        Xlsx.Write(Folder["book.xlsx"], ("A", Xlsx.Cells(Perceivers)), ("B", Xlsx.Cells(Perceivers)));

        AssertWarns(Consensus("ann.csv", new() { Columns = "rating=storm" }).Warnings, "not from column 4 ('dawn')");
        AssertWarns(Consensus("book.xlsx", new() { Sheet = "A" }).Warnings, "sheet 'B'", "was not read");
    }

    [Fact]
    public void The_ends_and_lengths_of_intervals_do_not_pass_for_ratings()
    {
        int[] lengths = [3, 9, 2, 7, 1, 8, 2, 6];
        var starts = Enumerable.Range(0, 41).Select(count => Enumerable.Range(0, count).Sum(i => lengths[i % 8])).ToList();
        foreach (var (person, name) in People.Index())
        {
            Folder.Write($"ends/{name}.csv", "onset,offset,code\n" + Lines(40, i => $"{starts[i]},{starts[i + 1]},{Rating(person, 0, i)}"));
            Folder.Write($"lengths/{name}.csv", "time,length,label\n" + Lines(40, i => $"{starts[i]},{lengths[i % 8]},{Clips[i % 3]}"));
        }

        Assert.Equal("--columns rating=code", Hint(() => Consensus("ends")).Remedies[0].Arguments);
        AssertWarns(Consensus("lengths").Warnings, "column 2 ('length')", "codes or durations");
    }

    [Fact]
    public void Two_scales_are_not_offered_as_sessions_or_as_tries()
    {
        string[] scales = ["valence", "arousal"];
        var rows = Lines(8 * Length, i => $"{People[i / Length / 2]},{scales[i / Length % 2]},{i % Length},{Rating(i / Length, 0, i % Length)}");
        Folder.Write("p.csv", "perceiver,dimension,time,rating\n" + rows);
        var refusal = Refusal(() => Consensus("p.csv"));

        AssertMentions(refusal, "They look like scales");
        Assert.DoesNotMatch("use [^(]*(session|--keep)", refusal);
        AssertWarns(Consensus("p.csv", new() { Columns = "session=dimension" }).Warnings, "look like scales");
    }

    [Theory]
    [InlineData("scene", true)]
    [InlineData("p4", false)]
    public void A_wide_column_that_never_changes_is_warned_of_unless_it_is_headed_as_the_others_are(string header, bool isWarnedOf)
    {
        Folder.Write("p.csv", $"time,p1,p2,p3,{header}\n" + Lines(Length, i => $"{i},{Rating(1, 0, i)},{Rating(2, 0, i)},{Rating(3, 0, i)},50"));
        var findings = Consensus("p.csv", new() { Columns = "perceiver=headers" }).Findings;

        Assert.Equal(isWarnedOf ? ["--columns ignore=scene"] : [], findings.Select(finding => finding.Remedies[0].Arguments));
    }

    [Fact]
    public void Names_that_start_with_a_stimulus_of_several_words_are_found_by_the_ratings()
    {
        var headers = Enumerable.Range(0, 10).Select(i => $"{(i < 5 ? "sad" : "very_sad")}_{i % 5}");
        var rows = Lines(Length, time => $"{time},{string.Join(',', Enumerable.Range(0, 10).Select(i => Rating(i % 5, i / 5, time)))}");
        Folder.Write("p.csv", $"time,{string.Join(',', headers)}\n{rows}");

        AssertWarns(Consensus("p.csv", new() { Columns = "perceiver=headers" }).Warnings, "the start of the perceivers' names", "2 recordings");
    }

    [Fact]
    public void Numbers_that_recur_in_the_files_names_are_warned_of_and_not_offered_to_be_merged()
    {
        foreach (var i in Enumerable.Range(0, 6))
        {
            Folder.Write($"in/{(i < 3 ? "HC" : "SZ")}_0{i % 3}.csv", Curve(i, 0));
        }

        var finding = Assert.Single(Consensus("in", new() { Names = "{perceiver}" }).Findings);

        AssertMentions(finding.Cause, "'00', '01' and '02' recur", "6 different people");
        Assert.Empty(finding.Remedies);
    }

    [Fact]
    public void Sittings_that_lie_far_apart_on_one_clock_are_not_joined_in_silence()
    {
        var rows = Lines(2 * Length, i => $"ann,{Clips[i / Length]},{(900 * (i / Length)) + (i % Length)},{Rating(0, i / Length, i % Length)}");
        Folder.Write("p.csv", "perceiver,Szene,time,rating\n" + rows);

        AssertWarns(Consensus("p.csv").Warnings, "('Szene') changes within", "parts of one rating");
    }

    [Theory]
    [InlineData("sad", "sad", "ann bob | in")]
    [InlineData("sad", "joy", "ann bob | joy sad")]
    public void A_lone_header_names_the_stimulus_only_where_the_paths_would_sort_the_ratings_otherwise(string ofAnn, string ofBob, string expected)
    {
        Folder.Write("in/ann.csv", Curve(0, 0).Replace("rating", ofAnn, StringComparison.Ordinal));
        Folder.Write("in/bob.csv", Curve(1, 0).Replace("rating", ofBob, StringComparison.Ordinal));

        Assert.Equal(expected, Counts(Consensus("in", new() { Columns = "perceivers.stimulus=headers" })));
    }

    [Fact]
    public void Files_without_times_are_never_joined_into_one_rating_however_many_they_are()
    {
        for (var file = 0; file < 80; file++)
        {
            Folder.Write($"in/{People[file % 2]}_{file}.csv", "rating\n" + Lines(Length, time => $"{Rating(file, 0, time)}"));
        }

        var refusal = Assert.Throws<InputException>(() => Consensus("in", new() { Names = "{perceiver}_*", RateHz = 1 }));

        AssertMentions(refusal.Message, "cannot be read as one");
    }

    [Fact]
    public void Files_of_two_scales_are_warned_of()
    {
        Folder.Write("in/ann.csv", Curve(0, 0).Replace("rating", "valence", StringComparison.Ordinal));
        Folder.Write("in/bob.csv", Curve(1, 0).Replace("rating", "arousal", StringComparison.Ordinal));

        AssertWarns(Consensus("in").Warnings, "'arousal'", "'valence'", "one scale");
    }

    [Fact]
    public void A_try_that_was_cut_short_and_then_held_is_warned_of()
    {
        var text = "perceiver,take,time,rating\n" + Lines(22, i => $"p1,{(i < 10 ? 1 : 2)},{(5 * (i < 10 ? i : i - 10)) + (i % 3)},{i % 7}");

        AssertWarns(Read(text, new() { Keep = "first", HoldSeconds = 0.5 }, "time,sad\n0,1\n20,2\n40,1\n60,2").Warnings, "ends early", "--hold-limit");
    }
}
