namespace Empalign.Input.Tests.Curves;

public sealed class TrimmingTests : ReadingTest
{
    [Fact]
    public void A_rating_held_from_before_the_skipped_seconds_still_counts() => Assert.Equal(
        "sad 4=1 6=2 | p1 4=6 6=6", Spell(Read("time,p1\n0,5\n1,6", new() { HoldSeconds = 2, SkipSeconds = 4 }, "time,sad\n0,1\n6,2")));

    [Fact]
    public void Skipping_everything_is_refused_and_skipping_nothing_is_warned_of()
    {
        AssertMentions(Refusal(() => Read(Perceivers, new() { SkipSeconds = 60 })), "--skip", "leaves nothing");
        AssertWarns(Read("time,p1\n15,5\n20,6", new() { SkipSeconds = 4 }, StudyReader.Consensus).Warnings, "--skip", "dropped nothing");
    }

    [Fact]
    public void A_shared_span_follows_the_median_perceiver_and_not_the_one_who_left()
    {
        var rows = Lines(11, i => $"{i},{(i <= 4 ? "1" : "")},{(i <= 7 ? "2" : "")},3");
        var stimulus = Read("time,p1,p2,p3\n" + rows, new() { Span = "shared" }, "time,sad\n" + Lines(11, i => $"{i},{i % 3}")).Study.Stimuli[0];

        Assert.Equal(7, stimulus.Target.TimesSeconds[^1]);
        Assert.Equal([5, 8, 11], stimulus.Responses.Select(response => response.Ratings.Count));
    }
}
