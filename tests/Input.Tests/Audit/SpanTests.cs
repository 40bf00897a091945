namespace Empalign.Input.Tests.Audit;

public sealed class SpanTests : ReadingTest
{
    [Theory]
    [InlineData(0, 60, 5, 65, true)]
    [InlineData(0, 60, 300, 360, true)]
    [InlineData(300, 360, 0, 60, true)]
    [InlineData(0, 60, 10, 60, false)]
    [InlineData(0, 60, 1, 61, false)]
    [InlineData(15, 60, 0, 70, false)]
    [InlineData(300, 360, 300, 360, false)]
    public void Another_clock_moves_both_ends_of_a_curve(int targetStart, int targetEnd, int start, int end, bool warns) => Assert.Equal(
        warns,
        Read(Curve("p1", start, end),
            targets: Curve("sad", targetStart, targetEnd)).Warnings.Any(line => line.Contains("--time-from", StringComparison.Ordinal)));

    [Fact]
    public void One_perceiver_of_under_a_second_does_not_stop_the_study()
    {
        var text = "perceiver,time,rating\n" + Lines(9, i => $"p1,{i},{i % 3}") + Lines(9, i => $"p2,{i / 30.0},{i % 3}");

        Assert.Equal(2, Read(text, targets: Curve("sad", 0, 8)).Study.Stimuli[0].Responses.Count);
        Assert.Equal(2, Read(text, targets: StudyReader.Consensus).Study.Stimuli[0].Responses.Count);
    }

    [Theory]
    [InlineData("time,p1\n0,1\n0.25,2\n0.5,1\n0.75,2", null, null, "--time-unit min")]
    [InlineData("time,p1\n0,1\n20,2\n40,1\n60,2", "ms", null, "drop --time-unit")]
    [InlineData("time (ms),p1\n0,1\n20,2\n40,1\n60,2", null, null, "unit in their header")]
    [InlineData("p1\n1\n2\n1\n2", null, 500.0, "--rate HZ")]
    public void A_stimulus_of_under_a_second_is_refused_with_what_would_mend_it(string text, string? unit, double? rate, string remedy) =>
        AssertMentions(Refusal(() => Read(text, new() { TimeUnit = unit, RateHz = rate }, StudyReader.Consensus)), "under a second", remedy);

    [Fact]
    public void A_target_who_left_is_warned_of_too() => AssertWarns(
        Read(Curve("p1", 0, 200), new() { HoldSeconds = 1 }, "time,sad\n0,5\n3,6\n4,7").Warnings, "200 s against 4 s");

    [Theory]
    [InlineData("sex", 2, 3, false)]
    [InlineData("age", 6, 1, false)]
    [InlineData("group", 3, 10, false)]
    [InlineData("Paar", 3, 2, true)]
    [InlineData("team", 2, 6, true)]
    public void Only_a_column_of_small_or_named_parties_casts_doubt_on_one_stimulus(string header, int groups, int size, bool warns)
    {
        var text = $"perceiver,{header},time,rating\n" + Lines(5 * groups * size, i => $"p{i / 5},{i / 5 / size},{i % 5},{i % 3}");

        Assert.Equal(warns, Read(text, targets: StudyReader.Consensus).Warnings.Count > 0);
    }

    [Fact]
    public void A_short_log_that_starts_after_its_target_is_on_another_clock() =>
        AssertWarns(Read("time,p1\n100,5\n109,6", new() { HoldSeconds = 1 }, Curve("sad", 0, 60)).Warnings, "--time-from first");

    [Fact]
    public void In_a_consensus_a_length_is_compared_with_the_others_and_no_unit_is_offered_for_one_curve()
    {
        var text = "perceiver,time,rating\n" + Lines(90, i => $"p{i / 30},{i % 30 * (i < 60 ? 1 : 1000)},{i / 2 % 7}");
        var reading = Read(text, targets: StudyReader.Consensus);

        AssertWarns(reading.Warnings, "'p2'", "29000 s against 29 s");
        Assert.All(reading.Findings, finding => Assert.Empty(finding.Remedies));
    }

    [Fact]
    public void Minutes_with_a_point_before_the_seconds_are_warned_of() =>
        AssertWarns(Read("time,p1\n" + Lines(200, i => $"{i / 60}.{i % 60:00},{i / 2 % 7}"), targets: StudyReader.Consensus).Warnings, "write 1:30");

    [Fact]
    public void Swapped_times_and_ratings_are_warned_of() =>
        AssertWarns(Read("time,p1\n" + Lines(60, i => $"{i * i % 7},{i}"), targets: StudyReader.Consensus).Warnings, "each other's header");

    private static string Curve(string name, int start, int end) => $"time,{name}\n" + Lines(end - start + 1, i => $"{start + i},{i / 2 % 7}");
}
