namespace Empalign.Input.Tests.Proposals;

public sealed class ShapeTests : ReadingTest
{
    private const string OneTarget = "stimulus,time,rating\nsad,0,1\nsad,2,2\n";
    private const string TwoOnOne = "sad 0=1 2=2 | p1 0=3 2=4 4=5 | p2 0=6 4=8";

    [Theory]
    [InlineData("perceiver,time,rating\np1,0,3\np1,2,4\np1,4,5\np2,0,6\np2,4,8", null, null)]
    [InlineData("time,p1,p2\n0,3,6\n2,4,\n4,5,8", null, null)]
    [InlineData("time,p1,p2\n0,3,6\n2,4\n4,5,8", "{perceiver}", null)]
    [InlineData("time,p1_sad,p2_sad,notes\n0,3,6,fine\n2,4,NA,\n4,5,8,", BothNames, null)]
    [InlineData("stimulus,time,p1,p2\nsad,0,3,6\nsad,2,4,\nsad,4,5,8", null, null)]
    [InlineData("stimulus,p1,p2\nsad,3,6\nsad,4,\nsad,5,8", null, 0.5)]
    [InlineData("perceiver,time,sad\np1,0,3\np1,2,4\np1,4,5\np2,0,6\np2,4,8", null, null)]
    [InlineData("perceiver,stimulus,rating\np1,sad,3\np2,sad,6\np1,sad,4\np2,sad,NA\n\np1,sad,5\np2,sad,8", null, 0.5)]
    [InlineData("id,time,rating\np1_sad,0,3\np1_sad,2,4\np1_sad,4,5\np2_sad,0,6\np2_sad,4,8", BothNames, null)]
    [InlineData(",sample,p1_sad,p2_sad\n0,1,3,6\n1,2,4,NA\n\n2,3,5,8", BothNames, 0.5)]
    [InlineData("perceiver,stimulus,0,2,4\np1,sad,3,4,5\np2,sad,6,,8", null, null)]
    [InlineData("Wave 1\nperceiver,stimulus,X0,X2,X4\np1,sad,3,4,5\np2,sad,6,,8", null, null)]
    [InlineData("perceiver,age,0:00,0:02,0:04\np1,20,3,4,5\np2,30,6,,8", null, null)]
    [InlineData("perceiver,0ms,2000ms,4000ms\np1,3,4,5\np2,6,,8", null, null)]
    [InlineData("perceiver,stimulus,t1,t2,t3\np1,sad,3,4,5\np2,sad,6,,8", null, 0.5)]
    [InlineData("perceiver,stimulus,1,2,3\np1,sad,3,4,5\np2,sad,6,,8", null, 0.5)]
    [InlineData(",0,2,4\np1_sad,3,4,5\np2_sad,6,,8", BothNames, null)]
    [InlineData("time,0,2,4\np1_sad,3,4,5\np2_sad,6,,8", BothNames, null)]
    public void Names_may_come_from_columns_headers_or_the_only_target(string perceivers, string? names, double? rate) =>
        Assert.Equal(TwoOnOne, Spell(Read(perceivers, new() { Names = names, RateHz = rate }, OneTarget)));

    [Theory]
    [InlineData("time,rating\n0,1\n2,2")]
    [InlineData("time,sad\n0,1\n2,2")]
    [InlineData(",time,rating\n0,0,1\n1,2,2")]
    [InlineData("subject,time,rating\nsad,0,1\nsad,2,2")]
    [InlineData("video,0,2,4\nsad,1,2,")]
    public void A_lone_target_needs_no_stimulus_column(string targets) =>
        Assert.Equal(TwoOnOne, Spell(Read("perceiver,stimulus,0,2,4\np1,sad,3,4,5\np2,sad,6,,8", targets: targets)));

    [Fact]
    public void Perceivers_may_be_numbers_in_a_wide_header() =>
        Assert.Equal("sad 0=1 2=2 | 007 0=3 | 008 0=4 | 101 0=5", Spell(Read("time,007,008,101\n0,3,4,5", targets: OneTarget)));

    [Theory]
    [InlineData("time,valence,arousal\n0,1,2\n2,3,4", null, null, "--columns rating=valence")]
    [InlineData("time,p1_sad,p1_sad\n0,1,2", BothNames, null, "same curve")]
    [InlineData("time,p1-sad,p2-sad\n0,1,2", BothNames, null, "fits none")]
    [InlineData("time,p1_sad,p2_sad\n0,1,high\n2,2,low", BothNames, null, "'high' is not a number")]
    [InlineData("perceiver,stimulus,t1,t2,t3\np1,sad,3,4,5", null, null, "--rate")]
    [InlineData("perceiver,stimulus,0,2,4\n,sad,3,4,5", null, null, "perceiver is empty")]
    [InlineData("p1_sad,p2_sad\n1,2\n,\n3,4", BothNames, 0.5, "row 3: under --rate an empty row")]
    public void A_table_with_two_readings_is_refused(string perceivers, string? names, double? rate, string cause) =>
        AssertMentions(Refusal(() => Read(perceivers, new() { Names = names, RateHz = rate }, OneTarget)), cause);

    [Fact]
    public void Stacked_targets_without_a_stimulus_column_are_refused() =>
        AssertMentions(Refusal(() => Read(Perceivers, targets: "time,rating\n0,1\n2,2\n0,3\n2,4")), "no column names the stimulus");

    [Theory]
    [InlineData("time,p1_sad,p2_sad,mean\n0,1,3,2", "'mean'")]
    [InlineData("perceiver,stimulus,start,2,4,6\np1,sad,1,2,3,4", "'start'")]
    public void A_column_of_numbers_beside_the_curves_is_left_out_aloud(string perceivers, string column) =>
        AssertWarns(Read(perceivers, new() { Names = BothNames }).Warnings, column, "left out");

    [Theory]
    [InlineData("Rating task,")]
    [InlineData("Values,")]
    [InlineData(",Values")]
    [InlineData("Details,Values")]
    public void A_title_about_ratings_is_not_the_header_of_a_narrow_table(string title) => Assert.Equal("joy 0=5 1=6\nsad 1=7",
        Spell(StudyReader.ReadTargets(Folder.Write("t.csv", $"{title}\nsad,joy\n,5\n7,6"), new() { RateHz = 1 })));

    [Fact]
    public void A_gap_in_the_sample_numbers_is_warned_of_and_can_be_honoured()
    {
        const string Frames = "frame,p1_joy\n0,1\n1,2\n2,3\n9,4";
        var options = new InputOptions { Names = BothNames, RateHz = 30 };

        AssertWarns(Read(Frames, options).Warnings, "row 5", "--columns time=frame");
        Assert.EndsWith("0.0666666666666667=3 0.3=4", Spell(Read(Frames, options with { Columns = "time=frame" })));
    }

    [Fact]
    public void Identifiers_stay_text()
    {
        var reading = Read(
            "perceiver,stimulus,time,rating\n007,1.0,0,1\n7,1.0,0,2\nNA,1.0,0,3\n=1+1,1.0,0,4\n<b>007</b>,1.0,0,5\n\"a,\"\"b\",1.0,0,6\n#3,1.0,0,7",
            targets: "consensus");

        Assert.Equal("1.0 | #3 0=7 | 007 0=1 | 7 0=2 | <b>007</b> 0=5 | =1+1 0=4 | NA 0=3 | a,\"b 0=6", Spell(reading));
    }

    [Fact]
    public void Darma_is_told_to_pick_an_axis_and_then_read()
    {
        Folder.Write("darma/p1_sad.csv", "Time of Rating,03-Feb-2026 10:15:00,,\r\nMultimedia File,sad.mp4,,\r\nMagnitude,1000,,\r\n"
            + "Second,Communion,Agency,Button\r\n%%%%%%,%%%%%%,%%%%%%,%%%%%%\r\n0.5,10,-20,0\r\n1,11,-21,1\r\n");

        AssertMentions(Refusal(() => ReadPath(Folder["darma"], new() { Names = BothNames }, OneTarget)), "'Agency'", "--columns rating=Communion");
        var reading = ReadPath(Folder["darma"], new() { Names = BothNames, Columns = "rating=Agency" }, OneTarget);
        Assert.Equal("sad 0=1 2=2 | p1 0.5=-20 1=-21", Spell(reading));
        Assert.Equal("DARMA export", reading.Tables[1].Shape);
    }

    [Theory]
    [InlineData("p1_sad.csv", BothNames)]
    [InlineData("p1.csv", null)]
    public void Carma_2014_takes_the_stimulus_from_names_or_from_its_media_file(string file, string? names)
    {
        Folder.Write($"carma/{file}", "Filename,Lower Label,Upper Label,Minimum Value,Midpoint Value,Maximum Value,Number of Steps,Second,Rating\n"
            + Lines(2, i => $"C:\\Clips\\sad.wmv,low,high,-100,0,100,9,{i + 1},{i * 12.5}"));

        Assert.Equal("sad 0=1 0.5=2.5 1.1=3 | p1 1=0 2=12.5", Spell(ReadPath(Folder["carma"], new() { Names = names })));
        Assert.Equal("sad 1=0 2=12.5", Spell(StudyReader.ReadTargets(Folder[$"carma/{file}"], new())));
    }
}
