using System.Text.Json;

namespace Empalign.Input.Tests.Series;

/// <summary>Synthetic files in the shapes of real exports.</summary>
public sealed class JsPsychTests : ReadingTest
{
    private const int SampleCount = 60;

    [Fact]
    public void Gaze_is_offered_before_its_calibration_and_short_trials_are_seen_to_be_in_milliseconds()
    {
        var points = Enumerable.Range(0, 9).Select(i => new[] { 10 + (i % 3), 50 - (i % 4) });
        var calibration = new { trial_type = "validate", time_elapsed = 1, subject_id = "p1", percent = points.Select(point => point[0]), points };
        var path = Write(calibration, new { stimulus = "audio/sad.mp3", gaze = Samples() });

        var (reading, flags) = FollowHints(path);

        Assert.Equal(["--columns rating=gaze.x --time-unit ms"], flags);
        Assert.Equal(0.033 * (SampleCount - 1), reading.Study.Stimuli[0].Responses[0].Ratings.TimesSeconds[^1], 1e-12);
    }

    [Fact]
    public void Lists_without_brackets_are_read_with_their_gaps_and_the_file_names_the_perceiver()
    {
        const string Rows = """
            "rt","stimulus","position","mice-times","trial_type","time_elapsed"
            "900","Ready?","","","button","1000"
            "1928","sad",",,5,7,6,NaN,2,4","0,500,1000,1500,2000,2500,3000,3500","mouse","3000"
            "1500","joy","1,3,","0,2000,3000","mouse","5000"
            """;

        var (reading, flags) = FollowHints(Folder.Write("mouse_17.csv", Rows));

        Assert.Equal(["--names \"{perceiver}\" --time-unit ms"], flags);
        Assert.Equal("joy | mouse_17 0=1 2=3\nsad | mouse_17 1=5 1.5=7 2=6 3=2 3.5=4", Spell(reading));
    }

    [Fact]
    public void A_start_that_is_milliseconds_late_is_not_taken_for_another_clock()
    {
        var trials = Enumerable.Range(0, 3).Select(person => new
        {
            trial_type = "video",
            time_elapsed = 1,
            subject = $"p{person}",
            ratings = Enumerable.Range(0, SampleCount).Select(i => new { t = (33 * i) + (20 * person), value = i % 7 }),
        });

        Assert.Equal(["--time-unit ms"], FollowHints(Write([.. trials])).Flags);
    }

    [Fact]
    public void Key_presses_run_with_three_offered_flags()
    {
        int[] times = [1200, 9500, 11_000, 30_250, 34_000, 58_000];
        var responses = times.Select((rt, i) => new { key = "arrowleft", rt, rating = 5 + (i % 2) });
        var path = Write(new { trial_type = "video", time_elapsed = 1, subject = "p1", stimulus = "sad.mp4", responses });

        Assert.Equal(["--columns time=responses.rt --time-unit ms", "--hold 0.5"], FollowHints(path).Flags);
    }

    [Theory]
    [InlineData("<p>Rate</p><img src=scale.png><video width=9>\n<source src='v/sad 1.mp4'><source src='v/sad 1.ogg'></video>", "v/sad 1.mp4")]
    [InlineData("\n<div><IMG id=\"a\" data-src=\"x\" src=\"a.png\"><img src=b.png></div>", "a.png + b.png")]
    [InlineData("<p>sad</p>", "<p>sad</p>")]
    public void A_stimulus_of_html_is_named_after_its_media(string stimulus, string name)
    {
        var path = Write(new { subject = "p1", stimulus, gaze = Samples() });

        Assert.Equal(name, ReadPath(path, new() { Columns = "rating=x" }, StudyReader.Consensus).Study.Stimuli.Single().Name);
    }

    [Fact]
    public void Trials_without_a_stimulus_are_one_problem_with_the_column_that_names_it()
    {
        var path = Write(new { subject = "p1", stimulus = "Welcome" }, new { verb = "hug", gaze = Samples() }, new { verb = "pet", gaze = Samples() });
        var problems = Assert.Throws<InputException>(() => ReadPath(path, new() { Columns = "rating=x" }, StudyReader.Consensus)).Findings;

        Assert.Equal(1, Assert.Single(problems).MorePlaces);
        Assert.StartsWith("--columns stimulus=verb", Assert.Single(problems[0].Remedies).Arguments);
    }

    private static IEnumerable<object> Samples() => Enumerable.Range(0, SampleCount).Select(i => new { x = i % 7, y = i % 5, t = 33 * i });

    private string Write(params object[] trials) => Folder.Write("export.json", JsonSerializer.Serialize(trials));

    /// <summary>Takes the first remedy each time, until none is offered.</summary>
    private (StudyReading Reading, List<string> Flags) FollowHints(string path)
    {
        const int MostFlags = 3;
        var (options, flags) = (new InputOptions(), new List<string>());
        while (flags.Count < MostFlags && FirstRemedy() is { } remedy)
        {
            flags.Add(remedy.Arguments);
            options = remedy.ApplyTo(options);
        }

        return (ReadPath(path, options, StudyReader.Consensus), flags);

        Remedy? FirstRemedy()
        {
            try
            {
                return ReadPath(path, options, StudyReader.Consensus).Findings.SelectMany(finding => finding.Remedies).FirstOrDefault();
            }
            catch (InputException refusal)
            {
                return refusal.Findings.SelectMany(finding => finding.Remedies).FirstOrDefault(remedy => !remedy.IsTemplate);
            }
        }
    }
}
