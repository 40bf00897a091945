namespace Empalign.Input.Tests.Proposals;

public sealed class OrientationTests : ReadingTest
{
    private static readonly InputOptions AtTwo = new() { RateHz = 2 };

    [Theory]
    [InlineData("p", 60, 20)]
    [InlineData("V", 30, 100)]
    [InlineData("V", 60, 20)]
    public void Columns_that_are_smooth_downwards_are_curves(string prefix, int people, int samples)
    {
        var text =
            Row(people, person => $"{prefix}{person + 1}") + string.Concat(Enumerable.Range(0, samples).Select(i => Row(people, person => Rating(person, i))));

        Assert.Equal(people, Read(text, AtTwo, StudyReader.Consensus).Study.Stimuli[0].Responses.Count);
    }

    [Theory]
    [InlineData("who", "V", 40, 30)]
    [InlineData("song_id", "t", 12, 40)]
    [InlineData("", "valence_", 10, 40)]
    public void Targets_that_are_smooth_across_are_offered_as_rows(string corner, string prefix, int stimuli, int samples)
    {
        var rows = Enumerable.Range(0, stimuli).Select(row => $"{(3 * row) + 2}," + Row(samples, i => Rating(row, i)));
        var path = Folder.Write("t.csv", $"{corner}," + Row(samples, i => $"{prefix}{i + 1}") + string.Concat(rows));
        var options = corner == "song_id" ? AtTwo : Hint(() => StudyReader.ReadTargets(path, AtTwo)).Remedies[0].ApplyTo(AtTwo);

        Assert.Equal(Enumerable.Repeat(samples, stimuli), StudyReader.ReadTargets(path, options).Study.Stimuli.Select(stimulus => stimulus.Target.Count));
    }

    [Theory]
    [InlineData("Device: dial\nSampling rate: 0,5 Hz\n5\n6", "t 0=5 2=6")]
    [InlineData("Labels: low, high\nSamples per Second: 2\nrating\n5\n6", "t 0=5 0.5=6")]
    [InlineData("Sample rate,4\nsad,joy\n5,1\n6,2", "joy 0=1 0.25=2\nsad 0=5 0.25=6")]
    public void A_file_may_give_its_own_rate(string text, string study) =>
        Assert.Equal(study, Spell(StudyReader.ReadTargets(Folder.Write("t.csv", text), new())));

    [Fact]
    public void Names_with_a_colon_are_no_settings() => Assert.Equal(
        "Clip 1: sad 0=5 1=6",
        Spell(StudyReader.ReadTargets(Folder.Write("t.csv", "Clip 1: sad,0,5\nClip 1: sad,1,6"), new() { Columns = "stimulus=1,time=2,rating=3" })));

    [Fact]
    public void Rows_with_no_header_are_not_offered_one_sample_as_their_rating()
    {
        var problem = Assert.Throws<InputException>(() => Read("p1," + Row(20, i => Rating(1, i)), AtTwo)).Findings.Single();

        AssertMentions(problem.Cause, "add a header");
        Assert.Empty(problem.Remedies);
    }

    [Fact]
    public void Stimuli_numbered_from_1_name_the_rows_under_headers_that_can_only_be_times()
    {
        var path = Folder.Write("t.csv", "song_id,time_15.0,time_15.5,time_16.0\n" + Lines(6, i => $"{i + 1},4,5,6"));

        Assert.EndsWith("\n6 15=4 15.5=5 16=6", Spell(StudyReader.ReadTargets(path, new())), StringComparison.Ordinal);
    }

    private static string Rating(int curve, int sample) => $"{(int)(50 + (40 * Math.Sin((2.4 * curve) + (0.1 * sample))))}";

    private static string Row(int count, Func<int, string> cell) => string.Join(',', Enumerable.Range(0, count).Select(cell)) + "\n";
}
