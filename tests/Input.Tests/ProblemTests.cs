using System.Text;
using CsCheck;
using Empalign.Analysis.Studies;

namespace Empalign.Input.Tests;

public sealed class ProblemTests : ReadingTest
{
    private const int Trials = 200;

    private static readonly string[] Debris = ["", ",", ";", "\t", " ", "\"", "\n", "\r", "\n\n", "\0", "-", ".", ":", "_", "e9", "1e308", "NA", "time",
        "rating", "video", "id", "0,1,2,3", "sep=", "%%%", "# ", "[", "]", "{", "}", "(", "'", "\\", "\\ud800", "é\u0301", "\ufeff"];

    [Fact]
    public void All_problems_of_all_files_are_listed_at_once()
    {
        var message = Refusal(() => Read(Perceivers.Replace("-3.25", "high").Replace("p2,joy,0,", ",joy,soon,"), targets: Targets.Replace("2.5", "\u001b[2J")));

        Assert.Equal(4, message.Split('\n').Length);
        AssertMentions(message, "targets.csv, row 3, column 3 ('rating'): '\\x1b[2J'", "perceivers.csv, row 3, column 4", "row 5, column 1", "row 5, column 3");
    }

    [Fact]
    public void A_flood_of_problems_is_counted_and_not_printed()
    {
        var message = Refusal(() => Read(Perceivers + Lines(5000, i => $"p3,joy,{i},?")));

        Assert.Equal(2, message.Split('\n').Length);
        AssertMentions(message, "200 more places", "reading stopped");
    }

    [Fact]
    public void All_bad_flags_are_listed_at_once() => AssertMentions(
        Refusal(() =>
            Read(Perceivers, new() { Names = "{who}", RateHz = 0, HoldSeconds = double.NaN, TimeUnit = "frames", Encoding = "klingon", DecimalMark = "dot" })),
        "--names", "--rate", "--hold", "--time-unit", "--encoding", "--decimal");

    [Fact]
    public void The_order_of_rows_never_shows_in_the_study()
    {
        var rows = Lines(300, i => $"p{i % 11},{(i % 2 == 0 ? "sad" : "joy")},{i / 44},{i % 5}").TrimEnd().Split('\n');
        var expected = Spell(Read($"perceiver,stimulus,time,rating\n{string.Join('\n', rows)}"));
        new Random(1).Shuffle(rows);

        Assert.Equal(expected, Spell(Read($"perceiver,stimulus,time,rating\n{string.Join('\n', rows)}")));
    }

    [Theory]
    [InlineData("layouts/long/perceivers.csv")]
    [InlineData("layouts/wide/perceivers.csv")]
    [InlineData("layouts/no-time/perceivers.csv")]
    [InlineData("layouts/row-each/perceivers.xlsx")]
    [InlineData("layouts/carma/perceivers/p01_clip1.csv")]
    [InlineData("layouts/key-presses/perceivers/p01_clip1.csv")]
    [InlineData("reference/study/covariates.csv")]
    [InlineData("reference/study/stimuli.csv")]
    [InlineData("perceiver,stimulus,0,2,4,6\np01,clip1,1,2,3,4\np02,clip2,4,3,2,1\n")]
    [InlineData("subject,video,times,ratings\np01,clip1,\"[0,2,4,6]\",\"['1', '2', None, np.int64(4)]\"\np02,,,\n")]
    [InlineData("subject,video,times,ratings\np01,<video src=clip1>,\"0,1,2,3,4,5,6,7\",\",,1,2,1,3,NaN,2\"\np01,clip2,\"0,1\",\"1,2\"\n")]
    [InlineData("subject\tvideo\thistory\np01\tclip1\t[(None, 0), (2, 2), (1, 4), (3, 6)]\n")]
    [InlineData("""[{"subject":"p01","a":{"b":"\u00e9"},"video":["clip1"],"ratings":[{"t":0,"v":1},{"t":2,"v":3},{"t":4,"v":2}]}]""" + "\n")]
    [InlineData("{\"subject\":\"p01\",\"video\":\"clip1\",\"time\":0,\"rating\":1}\n{\"subject\":\"p01\",\"video\":\"clip1\",\"time\":2,\"rating\":3}")]
    [InlineData("# media_reference: clip1.mp4\nsample_index,media_time_s,value\n0,0,1\n1,2,3\n2,4,2\n")]
    [InlineData("faults/bids-gz/in/sub-a_task-film_stim.tsv.gz", "sub-a_task-clip1_stim.tsv.gz")]
    [InlineData("faults/bids-gz/in/sub-a_task-film_stim.json", "sub-a_task-clip1_stim.json")]
    public void A_damaged_file_is_read_as_a_valid_study_or_refused(string sample, string name = "p01_clip1.csv")
    {
        var intact = sample.Contains('\n') ? Encoding.UTF8.GetBytes(sample) : File.ReadAllBytes(TestData.Fixture(sample));
        var (targets, path) = (TestData.Fixture("layouts/long/targets.csv"), Folder.Write($"in/{name}", ""));
        var isRecording = name.StartsWith("sub-", StringComparison.Ordinal);
        foreach (var extension in isRecording ? new[] { "tsv.gz", "json" } : [])
        {
            var original = TestData.Fixture($"faults/bids-gz/in/sub-a_task-film_stim.{extension}");
            File.Copy(original, Folder[$"in/sub-a_task-clip1_stim.{extension}"], overwrite: true);
        }

        var study = StudyReader.Read(targets, TestData.Fixture("layouts/long/perceivers.csv"), new()).Study;

        // Faults gather near the top, where the layout is decided. A recording's is in its sidecar, all of which counts, and which leaves flags no say.
        var faults = Gen.Select(Gen.Double[0, 1].Select(at => Math.Pow(at, isRecording ? 1 : 4)), AnyOf(0, 0, 1, 2, 9, 40, int.MaxValue),
            Gen.OneOf(AnyOf(Debris).Select(Encoding.UTF8.GetBytes), Gen.Byte.Array[1, 3])).Array[1, 5];
        var flags = Gen.Select(AnyOf(null, BothNames, BothNames, "{perceiver}", "{stimulus}"), AnyOf(null, null, "rating=1,time=2", "perceiver=1"),
            AnyOf<double?>(null, 0.5), AnyOf<double?>(null, null, 50), AnyOf(null, null, "ms"))
            .Select((names, columns, rate, hold, unit) => new InputOptions
            {
                Names = names,
                Columns = columns,
                RateHz = rate,
                HoldSeconds = hold,
                TimeUnit = unit
            });
        var random = new PCG(1, 2026);
        var refused = 0;
        for (var trial = 0; trial < Trials; trial++)
        {
            var bytes = faults.Generate(random, null, out _).Aggregate(intact,
                (damaged, fault) => Splice(damaged, (int)(fault.Item1 * damaged.Length), fault.Item2, fault.Item3));
            var options = isRecording && trial % 4 != 0 ? new InputOptions() : flags.Generate(random, null, out _);
            File.WriteAllBytes(path, trial % 5 == 0 ? Packed.Of(bytes) : bytes);
            Action[] uses =
            [
                () => AssertValid(StudyReader.Read(trial % 3 == 0 ? "consensus" : targets, trial % 2 == 0 ? path : Folder["in"], options).Study),
                () => AssertValid(StudyReader.ReadTargets(path, options).Study),
                () => CovariateReader.Read(path, study, options),
                () => GroupReader.Read(path, study, options),
            ];
            foreach (var error in uses.Select(Record.Exception).OfType<Exception>())
            {
                Assert.True(error is InputException { Problems.Count: > 0 },
                    $"Trial {trial}, {options}: {error}\n{Encoding.Latin1.GetString(bytes, 0, Math.Min(300, bytes.Length))}");
                refused++;
            }
        }

        Assert.InRange(refused, 1, (4 * Trials) - 1);
    }

    private static Gen<T> AnyOf<T>(params T[] choices) => Gen.Int[0, choices.Length - 1].Select(index => choices[index]);

    private static byte[] Splice(byte[] bytes, int at, int removed, byte[] added) =>
        [.. bytes[..at], .. added, .. bytes[(at + Math.Min(removed, bytes.Length - at))..]];

    private static void AssertValid(Study study)
    {
        Assert.Distinct(study.Stimuli.Select(stimulus => stimulus.Name));
        foreach (var stimulus in study.Stimuli)
        {
            Assert.Distinct(stimulus.Responses.Select(response => response.Key));
            foreach (var ratings in stimulus.Responses.Select(response => response.Ratings).Append(stimulus.Target))
            {
                var samples = ratings.TimesSeconds.Zip(ratings.Values).ToList();
                Assert.True(samples.TrueForAll(sample => double.IsFinite(sample.First + sample.Second)) && samples.SequenceEqual(samples.Order()));
            }
        }
    }
}
