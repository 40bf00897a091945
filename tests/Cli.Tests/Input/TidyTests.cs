using System.Text.Json.Nodes;

namespace Empalign.Cli.Tests.Input;

public sealed class TidyTests : IDisposable
{
    private const string Names = "--names {perceiver}_{stimulus}";
    private const string Plain = "perceiver,stimulus,time,rating\n";

    private static readonly string[] Long =
        ["--targets", TestData.Fixture("layouts/long/targets.csv"), "--perceivers", TestData.Fixture("layouts/long/perceivers.csv")];

    private readonly TempFolder _folder = new();

    private string[] Tidy => ["--tidy", _folder["tidy"]];

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("layouts/long/targets.csv", "layouts/long/perceivers.csv", "--time-unit 0.7 --skip 3")]
    [InlineData("layouts/wide/targets.csv", "layouts/wide/perceivers.csv", Names)]
    [InlineData("layouts/no-time/targets.csv", "layouts/no-time/perceivers.csv", $"{Names} --rate 0.7")]
    [InlineData("layouts/row-each/targets.xlsx", "layouts/row-each/perceivers.xlsx", "")]
    [InlineData("layouts/one-file-each/targets", "layouts/one-file-each/perceivers", Names)]
    [InlineData("layouts/carma/targets", "layouts/carma/perceivers", Names)]
    [InlineData("layouts/key-presses/targets", "layouts/key-presses/perceivers", $"{Names} --columns rating=1,time=2 --hold 0.7 --hold-limit 40")]
    [InlineData("awkward/targets.csv", "awkward/perceivers.csv", "")]
    [InlineData("faults/session-clock/t.csv", "faults/session-clock/p.csv", "--time-from first")]
    [InlineData("faults/target-longer/t.csv", "faults/target-longer/p.csv", "--span shared")]
    public Task The_tidy_files_of_each_layout_give_its_alignments_with_no_flag(string targets, string perceivers, string flags) =>
        AssertSameAlignments(TestData.Fixture(targets), TestData.Fixture(perceivers), flags);

    [Fact]
    public Task Partners_become_plain_targets_even_with_sessions_and_a_partner_who_did_not_rate()
    {
        string[] curves = ["a,b,pre", "b,a,pre", "a,b,post", "b,a,post", "c,d,pre"];
        var perceivers = _folder.Write("p.csv", "perceiver,with,session,time,rating\n" + string.Concat(curves.Select(Rows)));

        return AssertSameAlignments("partner", perceivers, "--columns partner=with");
    }

    [Fact]
    public async Task Every_digit_and_every_repeated_time_is_kept()
    {
        var rows = Enumerable.Range(0, 40).Select(i => $"a;clip;{i / 2},125;{1 + (i % 5)},234\nb;clip;{i};{$"{Math.Sin(i) / 1e7}".Replace('.', ',')}\n");

        await AssertSameAlignments(Targets(), _folder.Write("p.csv", Plain.Replace(',', ';') + string.Concat(rows)), "--decimal comma");

        var written = File.ReadAllLines(_folder["tidy/perceivers.csv"]);
        Assert.Equal([Plain.TrimEnd(), "a,clip,0.125,1.234", "a,clip,0.125,2.234"], written[..3]);
        Assert.Equal($"b,clip,39,{Math.Sin(39) / 1e7}", written[^1]);
    }

    [Fact]
    public async Task Names_stay_text_in_a_spreadsheet_and_come_back_the_same()
    {
        string[] names = ["=1+1", "+a", "-b", "@c", "'=d", "-1", "007", "NA", "# e", "f,\"g\"", "h;=i", "j\nk", "é😀", "perceiver"];
        var rows = names.Select((name, p) => Rows($"\"{name.Replace("\"", "\"\"")}\",=clip", p));

        await AssertSameAlignments(Targets("=clip"), _folder.Write("p.csv", Plain + string.Concat(rows)));

        Assert.DoesNotMatch("(?m)(^|,)\"?([=+@]|-[a-z])", File.ReadAllText(_folder["tidy/perceivers.csv"]) + File.ReadAllText(_folder["tidy/targets.csv"]));
    }

    [Fact]
    public async Task A_curve_without_samples_and_a_target_that_nobody_rated_keep_their_places()
    {
        var targets = _folder.Write("t.csv", "stimulus,time,rating\n" + Rows("clip", 0) + Rows("unrated", 1));

        await AssertSameAlignments(targets, _folder.Write("p.csv", Plain + Rows("a,clip", 1) + Rows("a,other", 2) + "b,clip,5,\n"));

        Assert.Contains("b,clip,0,NA", File.ReadAllLines(_folder["tidy/perceivers.csv"]));
        Assert.Equal(["clip", "other", "unrated"], CsvRow.ReadAll(_folder["tidy/targets.csv"]).Select(row => row["stimulus"]).Distinct());
    }

    [Theory]
    [InlineData("clip", "session")]
    [InlineData("other", "perceiver_session")]
    public async Task Sessions_come_back_whether_or_not_a_stimulus_was_rated_twice(string ratedLater, string header)
    {
        var perceivers = _folder.Write("p.csv", "perceiver,stimulus,day,time,rating\n" + Rows("a,clip,1", 1) + Rows($"a,{ratedLater},2", 2));

        await AssertSameAlignments(Targets(), perceivers, "--columns session=day");

        Assert.Equal($"perceiver,stimulus,{header},time,rating", File.ReadLines(_folder["tidy/perceivers.csv"]).First());
    }

    [Fact]
    public async Task A_consensus_has_no_targets_file_and_targets_alone_have_no_other()
    {
        await InProcess.Expect(0, ["check", .. Long[..2], .. Tidy]);
        Assert.Equal([_folder["tidy/targets.csv"]], Directory.GetFiles(_folder["tidy"], "*.csv"));

        await AssertSameAlignments("consensus", Long[^1]);
        Assert.Equal([_folder["tidy/perceivers.csv"]], Directory.GetFiles(_folder["tidy"], "*.csv"));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_strangers_file_or_one_that_was_edited_is_not_replaced(bool wasWritten)
    {
        if (wasWritten)
        {
            await InProcess.Expect(0, ["check", .. Long, .. Tidy]);
        }

        var own = _folder.Write("tidy/perceivers.csv", "mine");

        Assert.Contains($"{own} would be replaced", (await InProcess.Expect(2, ["check", .. Long, .. Tidy])).Errors);
        Assert.Equal("mine", File.ReadAllText(own));
        Assert.Equal(wasWritten, File.Exists(_folder["tidy/targets.csv"]));
    }

    [Fact]
    public async Task An_input_is_not_replaced_even_if_it_is_an_earlier_tidy_file()
    {
        await InProcess.Expect(0, ["check", .. Long, .. Tidy]);
        var before = File.ReadAllText(_folder["tidy/targets.csv"]);

        await InProcess.Expect(2, ["check", "--targets", _folder["tidy/../tidy/targets.csv"], "--skip", "10", .. Tidy]);

        Assert.Equal(before, File.ReadAllText(_folder["tidy/targets.csv"]));
    }

    [Fact]
    public async Task Nothing_is_written_into_a_folder_of_ratings_or_when_the_ratings_cannot_be_read()
    {
        await InProcess.Expect(2, ["check", "--targets", _folder["absent.csv"], .. Tidy]);
        Assert.False(Directory.Exists(_folder["tidy"]));

        var input = _folder.Write("tidy/clip.csv", "stimulus,time,rating\n" + Rows("clip", 0));
        Assert.Contains("part of the input", (await InProcess.Expect(2, ["check", "--targets", _folder["tidy/"], .. Tidy])).Errors);
        Assert.Equal([input], Directory.GetFiles(_folder["tidy"]));
    }

    [Fact]
    public async Task The_json_names_the_files()
    {
        var check = JsonNode.Parse((await InProcess.Expect(0, ["check", "--json", .. Long, .. Tidy])).Output);

        Assert.Equal(_folder["tidy/perceivers.csv"], (string)check["tidy"]["perceivers"]);
    }

    [Fact]
    public void A_name_that_no_cell_can_hold_is_warned_of()
    {
        double[] times = [0, 1, 2, 3, 4];
        Engine.RatingSource Curve(string perceiver) =>
            Engine.RatingSource.FromCurves([new() { Perceiver = perceiver, Stimulus = "clip", TimesSeconds = times, Values = [1, 3, 2, 5, 4] }]);

        var check = Engine.StudyEngine.WriteTidy(new() { Targets = Curve(null), Perceivers = Curve("a\u200b") }, _folder["tidy"]);

        Assert.Single(check.Warnings, warning => warning.Contains("would not give the same results"));
    }

    private static string Rows(string names, int lag) => string.Concat(Enumerable.Range(0, 40).Select(i => $"{names},{i},{Math.Sin((i - lag) / 4.0):F2}\n"));

    private string Targets(string stimulus = "clip") => _folder.Write("t.csv", "stimulus,time,rating\n" + Rows(stimulus, 0));

    private async Task AssertSameAlignments(string targets, string perceivers, string flags = "")
    {
        string[] study = ["--targets", targets, "--perceivers", perceivers, .. flags.Split(' ', StringSplitOptions.RemoveEmptyEntries)];
        string[] tidy = ["--targets", targets == "consensus" ? targets : _folder["tidy/targets.csv"], "--perceivers", _folder["tidy/perceivers.csv"]];

        var (output, errors) = await InProcess.Expect(0, ["check", .. study, .. Tidy]);

        Assert.Contains(string.Join(' ', tidy.Select(Analysis.Studies.Phrase.Shell)), output);
        Assert.Equal(await Alignments(study), await Alignments(tidy));
        Assert.DoesNotContain("would not give the same", errors);
    }

    private async Task<string> Alignments(string[] study)
    {
        var output = _folder[Path.GetRandomFileName()];
        await InProcess.Expect(0, ["run", .. study, "--nu", "4", "--grid", "60", "--methods", "none,penalized", "--out", output]);
        return File.ReadAllText(Path.Combine(output, "alignments.csv"));
    }
}
