namespace Empalign.Input.Tests.Audit;

public sealed class WarningTests : ReadingTest
{
    private const string Header = "perceiver,stimulus,time,rating\n";

    [Theory]
    [InlineData(2000, 55, true)]
    [InlineData(33, 3000, true)]
    [InlineData(2, 3600, false)]
    [InlineData(30, 200, false)]
    public void Times_that_look_like_milliseconds_are_warned_of(int step, int count, bool warns) =>
        Assert.Equal(warns, Warnings(Lines(count, i => $"p,joy,{i * step},{i / 2 % 9}")).Contains("--time-unit ms"));

    [Theory]
    [InlineData(1, 9, -99, true)]
    [InlineData(0, 100, 999, true)]
    [InlineData(0, 100, -99, true)]
    [InlineData(-100, 100, -99, false)]
    [InlineData(0, 95, 99, false)]
    public void A_missing_code_is_warned_of_only_far_outside_the_scale(int low, int high, int code, bool warns) =>
        Assert.Equal(warns, Warnings($"p,joy,0,{low}\np,joy,1,{code}\np,joy,2,{high}").Contains($"--missing {code}"));

    [Fact]
    public void A_repeated_trial_is_refused_but_mere_disorder_is_not()
    {
        AssertMentions(Refusal(() => Warnings(Lines(40, i => $"p,joy,{i % 20},{i % 7}"))), "row 22", "time restarts within 'p' on 'joy'");
        AssertMentions(Warnings(Lines(40, i => $"p,joy,{i / 2},{i % 2}")), "several different ratings");
        Assert.Empty(Warnings(Lines(40, i => $"p,joy,{(i + 20) % 40},{i % 7}")));
        Assert.Empty(Warnings(Lines(40, i => $"p,joy,{i * 17 % 40},{i % 7}")));
    }

    [Theory]
    [InlineData("p,joy,1770000000,1\np,joy,1770000002,2", "not by the clock")]
    [InlineData("p,joy,0:00:00,1\np,joy,0:02:00,2\np,joy,0:04:00,2\np,joy,0:06:00,2", "whole minutes")]
    [InlineData("p,joy,0,1\np,joy,NA,2", "row 3, column 4 ('rating'): this rating has no time")]
    [InlineData("p,joy,0,1\np,joy,2", "row 3: the row has fewer cells")]
    [InlineData("p1,joy,0,1\nP1,joy,0,2", "'p1' and 'P1' differ only in case")]
    [InlineData("p1,joy,0,1\nMean,joy,0,2", "'Mean' was read as a perceiver")]
    public void Other_likely_mistakes_are_warned_of(string rows, string warning) => AssertMentions(Warnings(rows), warning);

    [Theory]
    [InlineData("SAD")]
    [InlineData("s ad")]
    [InlineData("sad.mp4")]
    [InlineData("clips/Sad.MOV")]
    public void A_stimulus_that_differs_in_case_spacing_or_extension_is_matched_aloud(string spelling)
    {
        var throughout = Read(Perceivers.Replace("sad", spelling));

        Assert.Equal(Expected, Spell(throughout));
        AssertWarns(throughout.Warnings, $"'{spelling}'", "'sad'");
        Assert.Equal(Expected, Spell(Read(Perceivers.Replace("sad,0.5", $"{spelling},0.5"))));
    }

    [Theory]
    [InlineData("time,sad,Sad\n0,1,2", "p,SAD,0,3\np,Sad,0,4", "SAD | p 0=3\nSad 0=2 | p 0=4")]
    [InlineData("time,sad,joy\n0,1,2", "p,sad,0,3\np,Sad,0,4", "Sad | p 0=4\nsad 0=1 | p 0=3")]
    [InlineData("time,c1_2,joy\n0,1,2", "p,c12,0,3", "c12 | p 0=3")]
    public void Stimuli_are_kept_apart_where_a_match_would_be_a_guess(string targets, string rows, string study)
    {
        var reading = Read(Header + rows, targets: targets);

        Assert.Equal(study, Spell(reading));
        AssertWarns(reading.Warnings, "no target for");
    }

    [Fact]
    public void A_perceiver_twice_as_long_as_the_target_is_warned_of() => AssertWarns(
        Read("time,p1\n" + Lines(9, i => $"{i},1"), targets: "time,sad\n" + Lines(5, i => $"{i},1")).Warnings, "8 s against 4 s");

    [Fact]
    public void A_target_that_nobody_rated_is_named_and_left_out_of_the_study()
    {
        var reading = Read(Header + "p,joy,0,1");

        Assert.Equal(("joy", "sad"), (reading.Study.Stimuli.Single().Name, reading.Unrated.Single().Name));
        AssertWarns(reading.Warnings, "no perceiver rated 'sad'");
    }

    private string Warnings(string rows) => string.Join('\n', Read(Header + rows, targets: "consensus").Warnings);
}
