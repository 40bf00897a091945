namespace Empalign.Input.Tests.Curves;

public sealed class HoldTests : ReadingTest
{
    private static readonly InputOptions EveryTwo = new() { HoldSeconds = 2 };

    [Fact]
    public void A_press_shows_at_the_next_step_the_last_of_a_moment_wins_and_it_holds_to_the_targets_end() => Assert.Equal(
        "sad 0=1 2=1 4=1 6=1 7=2 | p1 0.5=5 2=5 4=3 6=3 7=3",
        Spell(Read("time,p1\n0.5,5\n3.4,6\n3.4,3", EveryTwo, "time,sad\n0,1\n7,2")));

    [Fact]
    public void Evenly_sampled_targets_beside_a_log_keep_their_samples()
    {
        var reading = Read("time,p1\n0,5\n3,6", EveryTwo, "time,sad\n" + Lines(61, i => $"{i / 10.0},{i}"));

        Assert.Equal(61, reading.Study.Stimuli[0].Target.Count);
        Assert.Equal([5, 5, 6, 6], reading.Study.Stimuli[0].Responses[0].Ratings.Values);
        Assert.Equal(["perceivers"], reading.Held);
    }

    [Fact]
    public void With_no_target_a_log_holds_to_the_last_perceivers_end() =>
        Assert.EndsWith("p1 0=5 2=5 4=5 | p2 0=1 2=1 4=2", Spell(Read("time,p1,p2\n0,5,1\n4,,2", EveryTwo, "consensus")));

    [Fact]
    public void A_silence_that_only_a_last_row_ends_is_warned_of_too()
    {
        var warning = Assert.Single(Read("time,p1,p2\n0,5,5\n4,6,\n40,,3\n80,,4\n120,6,5", EveryTwo, "consensus").Warnings);

        AssertMentions(warning, "'p1'", "116 of 120 s", "--hold-limit 30");
        Assert.DoesNotContain("'p2'", warning, StringComparison.Ordinal);
    }

    [Fact]
    public void A_step_that_would_pass_the_sample_limit_is_refused() =>
        AssertMentions(Refusal(() => Read(Perceivers + "p1,sad,60,1", new() { HoldSeconds = 1e-6 })), "--hold", "50,000,000");
}
