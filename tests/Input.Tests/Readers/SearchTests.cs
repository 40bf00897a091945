namespace Empalign.Input.Tests.Readers;

/// <summary>Only remedies that were tried and passed are offered.</summary>
public sealed class SearchTests : WaveTest
{
    /// <summary>With the padding, this many rows are too large to read again for each remedy.</summary>
    private const int LargeCount = 180_000;

    private static readonly string Padding = new('x', 200);

    [Fact]
    public void One_fault_in_many_files_is_one_problem_whose_remedy_is_counted_on_them_all()
    {
        for (var file = 0; file < 120; file++)
        {
            Folder.Write($"in/P{file / 2:00}_{(file % 2 == 0 ? "pre" : "post")}.csv", Curve(file % 7, 0));
        }

        var problem = Assert.Single(Assert.Throws<InputException>(() => Consensus("in")).Findings);

        Assert.Equal((119, 100), (problem.MorePlaces, problem.OtherPlaces.Count));
        Assert.Equal("--names \"{perceiver}_{session}\"", problem.Remedies[0].Arguments);
        Assert.StartsWith("60 perceivers, 1 stimulus, 2 sessions", problem.Remedies[0].Outcome, StringComparison.Ordinal);
        Assert.DoesNotContain(problem.Remedies, remedy => remedy.Arguments == "--names \"{perceiver}\"");
    }

    [Fact]
    public void A_large_file_is_tried_on_a_sample_and_gets_no_counts()
    {
        var rows = Lines(LargeCount, i => $"p{i / 600},{Padding},{i % 600},{i / 600},{Rating(i / 600 % 5, 0, i % 600)}");
        Folder.Write("p.csv", "perceiver,note,time,code,dial\n" + rows);
        var remedy = Assert.Single(Hint(() => Consensus("p.csv")).Remedies);

        Assert.Equal(("--columns rating=dial", null), (remedy.Arguments, remedy.Outcome));
    }

    [Theory]
    [InlineData(30_000, false)]
    [InlineData(LargeCount, true)]
    public void A_sample_does_not_judge_a_fault_that_it_lacks(int count, bool isUntried)
    {
        var person = (int row) => Math.Min(row, count - 1) / 600;
        var rows = Lines(count + 600, i => $"p{person(i)},{Padding},{"AB"[person(i) % 2]},{i % 600},{Rating(i / 600 % 5, 0, i % 600)}");
        Folder.Write("p.csv", "perceiver,note,site,time,rating\n" + rows);
        var remedies = Hint(() => Consensus("p.csv")).Remedies;

        Assert.Equal(["--keep last", "--keep first", "--keep longest"], remedies.Where(remedy => !remedy.IsTemplate).Select(remedy => remedy.Arguments));
        Assert.Equal(isUntried, remedies[0].Sentence(isAlternative: false).Contains("not tried", StringComparison.Ordinal));
    }

    [Fact]
    public void A_unit_is_judged_on_whole_curves()
    {
        Folder.Write("p.csv", "perceiver,time,rating\n" + Lines(36_000, i => $"p{i / 1200},{i % 1200 / 600.0:0.00000},{Rating(i / 1200, 0, i % 1200 / 10)}"));
        var targets = "time,sad\n" + Lines(120, time => $"{time},{Rating(0, 0, time)}");

        Assert.Equal("--time-unit min", Assert.Single(Hint(() => ReadPath(Folder["p.csv"], null, targets)).Remedies).Arguments);
    }

    [Fact]
    public void Sliders_that_rest_throughout_the_sample_do_not_hide_the_remedy()
    {
        var names = People.SelectMany(first => People.Select(second => first + second)).ToList();
        var rows = Lines(12_000, i => $"{i / 100.0},{string.Join(',', names.Select((_, person) => i < 8000 ? 50 : Rating(person, 0, i / 100)))}");
        Folder.Write("p.csv", $"time,{string.Join(',', names)}\n{rows}");

        Assert.Equal("--columns perceiver=headers", Hint(() => Consensus("p.csv")).Remedies[0].Arguments);
    }

    [Fact]
    public void Files_that_each_have_their_own_headers_are_one_problem()
    {
        foreach (var (person, name) in People.Index())
        {
            Folder.Write($"in/{name}.csv", $"uhr_{name},rating\n" + Lines(Length, i => $"{0.5 * i},{Rating(person, 0, i)}"));
        }

        var problem = Assert.Single(Assert.Throws<InputException>(() => Consensus("in")).Findings);

        Assert.Equal("--columns perceivers.time=1", problem.Remedies[0].Arguments);
    }

    [Theory]
    [InlineData(1, "--columns time=raw")]
    [InlineData(0.001, "--columns time=raw --time-unit ms")]
    public void The_unit_of_finer_times_is_not_estimated_from_jittery_steps(double unit, string flags)
    {
        var times = Enumerable.Range(0, 600).Select(i => (0.1 * i) + (i == 1 ? 0.03 : 0.001 * (i % 7))).ToList();
        var rows = Lines(1200, i => $"p{i / 600},{(int)times[i % 600]},{times[i % 600] / unit:0.###},{(int)(50 + (40 * Math.Sin(0.05 * i)))}");
        Folder.Write("p.csv", "perceiver,time,raw,rating\n" + rows);

        Assert.Equal(flags, Assert.Single(Hint(() => Consensus("p.csv")).Remedies).Arguments);
    }

    [Fact]
    public void A_damaged_cell_or_a_stray_file_does_not_hide_the_remedy_of_the_rest()
    {
        WriteEach(clips: 3, (person, clip) => $"{People[person]}_{Clips[clip]}");
        File.AppendAllText(Folder["in/ann_dawn.csv"], "60,1,2,3\n");
        Folder.Write("in/old copy.csv", Curve(0, 0));

        Assert.Equal($"--names \"{BothNames}\"", Hint(() => Consensus("in")).Remedies[0].Arguments);
    }

    [Fact]
    public void Lists_that_were_not_chosen_are_not_searched_for_names()
    {
        var rows = People.Select((name, person) => name + string.Concat(Clips.Select((_, clip) =>
            $",{Clips[(clip + person) % 3]},{List(time => Rating(person, (clip + person) % 3, time))},{List(time => time)}")));
        Folder.Write("p.csv", "participant,vid1,ratings1,times1,vid2,ratings2,times2,vid3,ratings3,times3\n" + string.Join('\n', rows));

        Assert.Equal("ann bob cy dee | dawn harbour storm", Counts(AfterFirstHint("p.csv")));

        static string List(Func<int, int> sample) => $"\"{string.Join(',', Enumerable.Range(0, Length).Select(sample))}\"";
    }

    [Fact]
    public void Labels_are_not_offered_as_missing_codes()
    {
        Folder.Write("p.csv", "perceiver,time,rating\n" + Lines(Length, i => $"ann,{i},{(i % 3 == 0 ? "POS" : "NEG")}"));

        Assert.All(Assert.Throws<InputException>(() => Consensus("p.csv")).Findings, problem => Assert.Empty(problem.Remedies));
    }

    [Fact]
    public void A_choice_between_two_scales_is_left_to_the_user()
    {
        foreach (var (person, name) in People.Index())
        {
            Folder.Write($"in/{name}.csv", "Zeit,valence,arousal\n" + Lines(Length, i => $"{0.5 * i},{Rating(person, 0, i)},{Rating(person, 1, i)}"));
        }

        var time = Hint(() => Consensus("in")).Remedies[0];
        var scales = Hint(() => Consensus("in", time.ApplyTo(new()))).Remedies;

        Assert.Equal("--columns time=Zeit", time.Arguments);
        Assert.Equal(["--columns rating=valence", "--columns rating=arousal"], scales.Select(remedy => remedy.Arguments));
    }
}
