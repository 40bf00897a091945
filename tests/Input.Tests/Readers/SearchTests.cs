namespace Empalign.Input.Tests.Readers;

/// <summary>Only remedies that were tried and passed are offered.</summary>
public sealed class SearchTests : WaveTest
{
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
        Folder.Write("p.csv", "perceiver,time,code,dial\n" + Lines(600_000, i => $"p{i / 600},{i % 600},{i / 600},{Rating(i / 600 % 5, 0, i % 600)}"));
        var remedy = Assert.Single(Hint(() => Consensus("p.csv")).Remedies);

        Assert.Equal(("--columns rating=dial", null), (remedy.Arguments, remedy.Outcome));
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
