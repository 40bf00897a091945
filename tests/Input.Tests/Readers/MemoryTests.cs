using Empalign.Engine;

namespace Empalign.Input.Tests.Readers;

public sealed class MemoryTests : ReadingTest
{
    private static readonly RatingSource TargetCurves = RatingSource.FromCurves(
        [Curve(null, "sad", [0, 0.5, 1.1], [1, 2.5, 3]), Curve(null, "joy", [0, 0.5], [4, 5])]);

    [Fact]
    public void Either_side_may_come_from_memory_in_any_order_and_with_missing_values()
    {
        double[] times = [1.1, 0, 0.7, 0.5];
        var perceivers = RatingSource.FromCurves([Curve("p1", "Sad.mp4", times, [4, 2, double.NaN, -3.25]), Curve("p2", "joy", [0, 0.5], [6, 7])]);

        Assert.Equal(Expected, Spell(StudyReader.Read(TargetCurves, perceivers, new())));
        Assert.Equal(Expected, Spell(StudyReader.Read(RatingSource.FromPath(Folder.Write("t.csv", Targets)), perceivers, new())));
        Assert.Equal(Expected, Spell(StudyReader.Read(TargetCurves, RatingSource.FromPath(Folder.Write("p.csv", Perceivers)), new())));
        Assert.Equal([1.1, 0, 0.7, 0.5], times);
    }

    [Fact]
    public void A_log_in_memory_is_held() => Assert.Equal(
        "a | p1 0=5 2=5 4=6",
        Spell(StudyReader.Read(RatingSource.Consensus, RatingSource.FromCurves([Curve("p1", "a", [0, 4], [5, 6])]), new() { HoldSeconds = 2 })));

    [Fact]
    public void Problems_name_the_curve()
    {
        var perceivers = RatingSource.FromCurves(
            [Curve("p1", "sad", [0], [1, 2]), Curve(null, "sad", [0], [1]), Curve("p3", "sad", [0], [double.PositiveInfinity])]);

        AssertMentions(
            Refusal(() => StudyReader.Read(TargetCurves, perceivers, new())),
            "curve 1 ('p1' on 'sad'): it has 1 time and 2 values", "curve 2: it names no perceiver", "curve 3 ('p3' on 'sad'), sample 1");
    }

    [Fact]
    public void The_same_names_twice_are_a_repeat()
    {
        var perceivers = RatingSource.FromCurves([Curve("p1", "a", [0, 1, 2], [1, 2, 1]), Curve("p1", "a", [0, 1, 2], [5, 4, 5])]);

        AssertMentions(Refusal(() => StudyReader.Read(RatingSource.Consensus, perceivers, new())), "several ratings by 'p1' on 'a'");
        Assert.Equal("a | p1 0=5 1=4 2=5", Spell(StudyReader.Read(RatingSource.Consensus, perceivers, new() { Keep = "last" })));
    }

    private static RatingCurve Curve(string? perceiver, string stimulus, double[] times, double[] values) =>
        new() { Perceiver = perceiver, Stimulus = stimulus, TimesSeconds = times, Values = values };
}
