using System.IO.Compression;
using System.Text.Json;

namespace Empalign.Cli.Tests.Input;

/// <summary>The study of the layouts, as online experiments and public data sets would save it.</summary>
public sealed class FormTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("lists", "", "one row a trial")]
    [InlineData("lists without times", "--rate 0.5", "from 0 s at --rate 0.5")]
    [InlineData("history", "", "'scale.history.2'")]
    [InlineData("trials in json", "", "passed over: 6 rows")]
    [InlineData("json lines", "", "long, one row a sample; JSON")]
    [InlineData("gzip", "", "packed with gzip")]
    [InlineData("bids", "", "BIDS continuous recording")]
    [InlineData("times in headers", "", "one row a curve")]
    [InlineData("continuum", "--names {perceiver}/*", "Continuum export")]
    public async Task A_form_is_described_and_gives_the_plain_studys_alignments(string form, string flags, string description)
    {
        foreach (var role in new[] { "targets", "perceivers" })
        {
            var curves = CsvRow.ReadAll(TestData.Fixture($"layouts/long/{role}.csv"))
                .GroupBy(row => (Perceiver: role == "targets" ? null : row["perceiver"], Stimulus: row["stimulus"]))
                .Select(rows => new Curve(rows.Key.Perceiver, rows.Key.Stimulus, [.. rows.Select(row => (row.Number("time"), row.Number("rating")))]));
            Write(form, role, [.. curves]);
        }

        string[] study = ["--targets", _folder["targets"], "--perceivers", _folder["perceivers"], .. flags.Split(' ', StringSplitOptions.RemoveEmptyEntries)];
        string[] plain = ["--targets", TestData.Fixture("layouts/long/targets.csv"), "--perceivers", TestData.Fixture("layouts/long/perceivers.csv")];
        var check = await InProcess.Expect(0, ["check", .. study, "--tidy", _folder["tidy"]]);

        Assert.Contains(description, check.Output, StringComparison.Ordinal);
        Assert.Empty(check.Errors);
        var expected = await Alignments(plain);
        Assert.Equal(expected, await Alignments(study));
        Assert.Equal(expected, await Alignments(["--targets", _folder["tidy/targets.csv"], "--perceivers", _folder["tidy/perceivers.csv"]]));
    }

    [Theory]
    [InlineData("random-start", "--skip 4", "The first 4 s", new[] { 1.0, 1, 1 })]
    [InlineData("target-longer", "--span shared", "median perceiver", new[] { 0.98, 0.90, 0.79 })]
    [InlineData("session-clock", "--time-from first", "from the first row", new[] { 0.97, 0.97, 0.96, 0.96 })]
    public async Task A_cut_or_a_shift_gives_the_right_scores_and_is_reported(string fault, string flags, string sentence, double[] expected)
    {
        string[] study = ["--targets", TestData.Fixture($"faults/{fault}/t.csv"), "--perceivers", TestData.Fixture($"faults/{fault}/p.csv")];
        await InProcess.Expect(0, ["run", .. study, .. flags.Split(' '), "--methods", "none", "--out", _folder["out"]]);

        Assert.Equal(expected, CsvRow.ReadAll(_folder["out/alignments.csv"]).Select(row => row.Number("r")), (wanted, r) => Math.Abs(wanted - r) < 0.01);
        Assert.Contains(sentence, File.ReadAllText(_folder["out/report.html"]), StringComparison.Ordinal);
    }

    private static string Joined<T>(IEnumerable<T> items, Func<T, FormattableString> spell, string separator = ", ") =>
        string.Join(separator, items.Select(item => FormattableString.Invariant(spell(item))));

    private static string Trials(List<Curve> curves, string headers, Func<Curve, string> cells) =>
        $"participant,video,{headers}\n" + Joined(curves, curve => $"{curve.Perceiver},,\n{curve.Perceiver},{curve.Stimulus},{cells(curve)}", "\n");

    private void Write(string form, string role, List<Curve> curves)
    {
        var samples = curves.SelectMany(curve => curve.Samples.Select(sample =>
            new { perceiver = curve.Perceiver, stimulus = curve.Stimulus, time = sample.Time, rating = sample.Value }));
        IEnumerable<(string Name, string Text)> files = form switch
        {
            "lists" => [("all.csv", Trials(curves, "times,ratings", curve => $"\"[{curve.Times}]\",\"[{curve.Values(", ")}]\""))],
            "lists without times" => [("all.csv", Trials(curves, "ratings", curve => $"\"[{curve.Values(", ")}]\""))],
            "history" => [("all.csv", Trials(curves, "scale.history", curve => $"\"[{Joined(curve.Samples, each => $"({each.Value}, {each.Time})")}]\""))],
            "trials in json" => curves.GroupBy(curve => curve.Perceiver)
                .Select(own => ($"{own.Key ?? "all"}.json", JsonSerializer.Serialize(own.SelectMany(JsPsych)))),
            "json lines" => [("all.jsonl", string.Join('\n', samples.Select(sample => JsonSerializer.Serialize(sample))))],
            "gzip" => [("all.csv.gz", File.ReadAllText(TestData.Fixture($"layouts/long/{role}.csv")))],
            "bids" => curves.Select(curve => ($"{curve.Subject}/beh/{curve.Subject}_task-{curve.Stimulus}_stim.tsv.gz", curve.Values("\n")))
                .Append(("stim.json", """{"SamplingFrequency": 0.5, "StartTime": 0, "Columns": ["Mood"]}""")),
            "times in headers" => [("all.csv", $"perceiver,stimulus,{Joined(Enumerable.Range(0, 61), i => $"sample_{2000 * i}ms", ",")}\n"
                + Joined(curves, curve => $"{curve.Perceiver},{curve.Stimulus},{curve.Values(",")}", "\n"))],
            _ => curves.Select(curve => ($"./{curve.Perceiver}/{curve.Stimulus}_1D_ratings.csv", Continuum(curve))),
        };

        foreach (var (name, text) in files)
        {
            using var file = File.OpenWrite(_folder.Write($"{role}/{name}", ""));
            using var writer = new StreamWriter(name.EndsWith(".gz", StringComparison.Ordinal) ? new GZipStream(file, CompressionLevel.Fastest) : file);
            writer.Write(text);
        }
    }

    private static object[] JsPsych(Curve curve) =>
    [
        new { trial_type = "html-button-response", time_elapsed = 900, stimulus = "<p>Ready?</p>", response = 0 },
        new
        {
            trial_type = "video-rating",
            time_elapsed = 130_000,
            stimulus = new[] { curve.Stimulus },
            response = curve.Samples.Select(sample => new { time_ms = 1000 * sample.Time, value = sample.Value }),
        },
    ];

    private static string Continuum(Curve curve) =>
        $"# app_version: 0.1.0\n# media_reference: {curve.Stimulus}.mp4\n# scale_lower_label: very negative, sad\n# scale_min: 1\n"
        + $"sample_index,media_time_s,value\n{Joined(curve.Samples.Index(), sample => $"{sample.Index},{sample.Item.Time},{sample.Item.Value}", "\n")}\n";

    private async Task<string> Alignments(string[] study)
    {
        var output = _folder[Path.GetRandomFileName()];
        await InProcess.Expect(0, ["run", .. study, "--nu", "8", "--methods", "none,penalized", "--out", output]);
        return File.ReadAllText(Path.Combine(output, "alignments.csv"));
    }

    private sealed record Curve(string? Perceiver, string Stimulus, (double Time, double Value)[] Samples)
    {
        public string Subject => $"sub-{Perceiver ?? "self"}";

        public string Times => Joined(Samples, sample => $"{sample.Time}");

        public string Values(string separator) => Joined(Samples, sample => $"{sample.Value}", separator);
    }
}
