using System.Text;

namespace Empalign.Cli.Tests.Input;

public sealed class LayoutTests : IDisposable
{
    private const string Names = "--names {perceiver}_{stimulus}";

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task All_seven_layouts_and_a_continental_spelling_give_the_same_alignments()
    {
        var expected = await Alignments(Layout("long/targets.csv"), Layout("long/perceivers.csv"), "");
        Assert.Equal(6 * 12, expected.Split('\n').Count(line => line.Contains(",ok,", StringComparison.Ordinal)));

        foreach (var (layout, extension, flags) in new[]
        {
            ("wide", ".csv", Names),
            ("no-time", ".csv", $"{Names} --rate 0.5"),
            ("row-each", ".xlsx", ""),
            ("one-file-each", "", Names),
            ("carma", "", Names),
            ("key-presses", "", $"{Names} --columns rating=1,time=2 --hold 2"),
        })
        {
            Assert.Equal(expected, await Alignments(Layout($"{layout}/targets{extension}"), Layout($"{layout}/perceivers{extension}"), flags));
        }

        var rows = CsvRow.ReadAll(Layout("long/perceivers.csv")).Select(row =>
            $"{row["rating"]},0;{row["stimulus"].ToUpperInvariant()}.mp4;{row["perceiver"]};{TimeSpan.FromSeconds(row.Number("time")):mm\\:ss},0");
        string[] lines = ["sep=;", "Wave 1, room 2", "", " Value ;Video;Participant;TIME", .. rows.Reverse(), "-99;clip1;p01;0:01", "999;clip1;p01;0:03",
            ".;clip1;p01;0:05"];
        File.WriteAllText(_folder["continental.txt"], string.Join("\r\n", lines), Encoding.Unicode);
        Assert.Equal(expected, await Alignments(Layout("long/targets.csv"), _folder["continental.txt"], "--missing -99 --missing 999"));
    }

    [SkippableFact]
    public async Task The_raw_green_tracking_files_run_as_published()
    {
        var rows = await Rows(TestData.Real("green-tracking/targets.csv"), TestData.Real("green-tracking/raw"),
            "--names {stimulus}_{perceiver} --grid 300 --methods none");

        // From R 4.2.2: cor() of the smooth.spline() fits to the same files, on the same grid.
        double[] expected = [0.6454246, 0.5690078, 0.7152882, 0.6879523, 0.5924981, 0.8178902, 0.9373940, 0.9086614, 0.8996320, 0.8594135];
        Assert.Equal(expected, rows.Select(row => row.Number("r")), (wanted, r) => Math.Abs(wanted - r) < 1e-6);
    }

    [SkippableFact]
    public async Task The_certainty_file_runs_as_published_against_its_consensus()
    {
        var rows = await Rows("consensus", TestData.Real("certainty/df_behav.csv"),
            "--columns perceiver=PID,stimulus=Video,time=SecondEnd,rating=CertRate --methods penalized --nu 8");

        Assert.Equal(32, rows.Count);
        Assert.All(rows, row => Assert.Equal("ok", row["status"]));
    }

    private static string Layout(string path) => TestData.Fixture($"layouts/{path}");

    private async Task<List<CsvRow>> Rows(string targets, string perceivers, string flags) => CsvRow.ReadAll(await Run(targets, perceivers, flags));

    private async Task<string> Alignments(string targets, string perceivers, string flags) => File.ReadAllText(await Run(targets, perceivers, flags));

    private async Task<string> Run(string targets, string perceivers, string flags)
    {
        var output = _folder[Path.GetRandomFileName()];
        await InProcess.Expect(0,
            ["run", "--targets", targets, "--perceivers", perceivers, "--out", output, .. flags.Split(' ', StringSplitOptions.RemoveEmptyEntries)]);
        return Path.Combine(output, "alignments.csv");
    }
}
