using System.Text.Json;
using System.Text.RegularExpressions;
using Empalign.Input;

namespace Empalign.Cli.Tests.Conclusions;

public sealed class WarningTests : IDisposable
{
    private readonly TempFolder _folder = new();

    private string[] Quick => ["--methods", "none", "--out", _folder["out"]];

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task What_can_change_the_result_stands_before_one_notice_of_all_the_spellings()
    {
        string[] study =
        [
            .. TwoGroups.Write(_folder, extension: ".mp4"),
            .. TwoGroups.Traits(_folder, "age,group", p => $"{(p == 2 ? -99 : 20 + p)},{(p == 5 ? "" : "ab"[p % 2])}"),
            "--model", "group",
        ];

        await InProcess.Expect(0, ["run", .. study, .. Quick]);
        var (json, _) = await InProcess.Expect(0, ["check", .. study, "--json"]);

        var checks = JsonDocument.Parse(json).RootElement.GetProperty("warnings").EnumerateArray().ToList();
        foreach (var warnings in new[] { Warnings(), checks.ConvertAll(warning => warning.GetProperty("text").GetString()) })
        {
            Assert.Contains("-99 occurs", warnings[0]);
            Assert.Contains(warnings, warning => warning.Contains("whose ratings are left out: p5"));
            Assert.Equal(warnings[^1], Assert.Single(warnings, warning => warning.Contains(".mp4")));
            Assert.Matches("dog.mp4.*job.mp4.*move.mp4", warnings[^1]);
        }

        Assert.Equal(_folder["p.csv"], checks[^1].GetProperty("place").GetString());
        Assert.Contains("move.mp4", checks[^1].GetProperty("cause").GetString());
    }

    [Fact]
    public void A_hundred_formalities_do_not_crowd_out_a_later_warning()
    {
        var findings = new Findings();
        for (var i = 0; i < 150; i++)
        {
            findings.Warn(Analysis.Studies.Severity.Formality, "traits.csv", $"'P{i}' was taken to be 'p{i}'.");
        }

        findings.Warn("traits.csv", "-99 occurs.");

        Assert.Contains(findings.Warnings, warning => warning.Cause == "-99 occurs.");
    }

    [Fact]
    public async Task Someone_who_used_the_scale_backwards_is_named_in_the_terminal_and_in_run_json()
    {
        var (_, errors) = await InProcess.Expect(0, ["run", .. TwoGroups.Write(_folder, backwards: "p7"), .. Quick]);

        var reliability = CsvRow.ReadAll(_folder["out/reliability.csv"]).Single().Number("reliability");
        Assert.Contains($"warning: {Assert.Single(Warnings())}", errors);
        Assert.Matches($"^p7 alone moves .* reliability of accuracy is {reliability:F2} with them .* used backwards", Warnings()[0]);
    }

    [Theory]
    [InlineData(8.5, false)]
    [InlineData(6, true)]
    public async Task Centring_is_not_advised_for_a_covariate_that_only_a_missing_person_puts_off_centre(double centre, bool isAdvised)
    {
        var traits = TwoGroups.Traits(_folder, "age", p => p == 7 ? "" : $"{p - centre}");

        await InProcess.Expect(0, ["run", .. TwoGroups.Write(_folder), .. traits, "--model", "age * session", .. Quick]);

        Assert.Equal(isAdvised, Warnings().Exists(warning => warning.Contains("Centre 'age'")));
    }

    [Fact]
    public async Task A_code_among_the_stimulis_traits_is_announced_when_a_later_model_uses_it()
    {
        var stimuli = _folder.Write("stimuli.csv", "stimulus,group,arousal\ndog,a,3\njob,a,-99\nmove,a,5");
        await InProcess.Expect(0, ["run", .. TwoGroups.Write(_folder), "--stimuli", stimuli, .. Quick]);

        var (_, errors) = await InProcess.Expect(0, "report", _folder["out"], "--model", "arousal");

        Assert.Single(Regex.Matches(errors, "-99 occurs 1 time among values of 'arousal'"));
    }

    [Fact]
    public async Task So_is_one_in_a_run_that_was_stored_without_that_warning()
    {
        File.Copy(TestData.Fixture("format-2/unwarned-code/run.db"), _folder["run.db"]);

        foreach (var model in new[] { "arousal", "1" })
        {
            var (_, errors) = await InProcess.Expect(0, "report", _folder.Root, "--model", model);

            Assert.Single(Regex.Matches(errors, "-99 occurs 1 time among values of 'arousal'"));
        }
    }

    [Fact]
    public async Task The_methods_paragraph_tells_of_every_flag_that_changes_the_ratings()
    {
        (string Flag, string Value, string Words)[] told =
        [
            (FlagName.Missing, "-99,999", "coded -99 and 999"),
            (FlagName.Rate, "2", "at 2 Hz"),
            (FlagName.Keep, "longest", "only the longest rating was kept"),
            (FlagName.TimeFrom, "first", "from the first row"),
            (FlagName.Hold, "0.5", "every 0.5 s"),
            (FlagName.HoldLimit, "20", "at most 20 s"),
            (FlagName.Skip, "3", "first 3 s"),
            (FlagName.Span, "shared", "median perceiver"),
        ];
        string[] ofSpelling =
        [
            FlagName.Columns, FlagName.Names, FlagName.TargetNames, FlagName.TimeUnit, FlagName.Sheet, FlagName.Recording, FlagName.Match,
            FlagName.Encoding, FlagName.DecimalMark,
        ];

        await InProcess.Expect(0, ["run", .. TwoGroups.Write(_folder), .. told.Select(flag => $"--{flag.Flag}={flag.Value}"), .. Quick]);

        var data = File.ReadAllText(_folder["out/report.html"]).Split("id=\"data\">")[1].Split("</script")[0];
        var paragraph = JsonDocument.Parse(data).RootElement.GetProperty("paragraph").GetString();
        Assert.All(told, flag => Assert.Contains(flag.Words, paragraph));

        // PartnerRunTests holds what is told of --targets partner, which needs another study.
        var covered = told.Select(flag => flag.Flag).Concat(ofSpelling).Append(FlagName.Targets);
        Assert.Equivalent(typeof(FlagName).GetFields().Select(field => field.GetValue(null)), covered, strict: true);
    }

    private List<string> Warnings() =>
        JsonDocument.Parse(File.ReadAllText(_folder["out/run.json"])).RootElement.GetProperty("warnings").Deserialize<List<string>>();
}
