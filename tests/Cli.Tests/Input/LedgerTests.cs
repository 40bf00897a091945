using System.Text.Json;
using System.Text.Json.Nodes;
using Empalign.Analysis.Studies;
using Empalign.Cli.Views;
using Empalign.Engine;
using Empalign.Engine.Checking;
using Empalign.Input;
using Empalign.Input.Readers;
using Empalign.Input.Tests;

namespace Empalign.Cli.Tests.Input;

/// <summary>A check accounts for everything that it was given.</summary>
public sealed class LedgerTests : IDisposable
{
    private static readonly Finding Fault = new("a.csv", "it is empty.", []) { MorePlaces = 2, OtherPlaces = ["b.csv", "c.csv"] };

    private static readonly StudyCheck Check = new()
    {
        Problems = [Fault.ToString()],
        Findings = [Fault],
        Reading = new StudyReading(new Study([], Consensus: true), [], [])
        {
            Unused =
            [
                .. Enumerable.Range(1, 59).Select(number => new Unused("perceivers", "file", $"{number}.txt", "it is a note")),
                new Unused("targets", "sheet", "t.xlsx, sheet 'Old'", "another was chosen"),
            ],
        },
    };

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task What_was_left_out_alike_takes_one_line()
    {
        using var command = new InProcess((_, _) =>
        {
            CheckView.Print(Check);
            return Task.FromResult(0);
        });

        var lines = (await command.Exits(0)).Output.Split('\n', StringSplitOptions.TrimEntries).Where(line => line.Contains("not used"));

        Assert.Equal(
            [
                "perceivers: 59 files not used (it is a note): 1.txt, 2.txt, 3.txt and 56 more",
                "targets: 1 sheet not used (another was chosen): t.xlsx, sheet 'Old'",
            ],
            lines);
    }

    [Fact]
    public void The_json_lists_all_that_was_left_out_and_a_faults_other_places()
    {
        var json = JsonSerializer.SerializeToNode(CheckJson.Of(Check), CheckJson.Options);

        Assert.Equal(60, json["unused"].AsArray().Count);
        Assert.Equal("""{"role":"perceivers","kind":"file","place":"1.txt","reason":"it is a note"}""", json["unused"][0].ToJsonString());
        Assert.Equal("""["b.csv","c.csv"]""", json["problems"][0]["other_places"].ToJsonString());
    }

    [Fact]
    public async Task Every_column_of_the_traits_that_was_read_is_shown()
    {
        string[] check = Command("id,sex\np01,f\np02,m\np03,f", "--stimuli", _folder.Write("s.csv", "stimulus,group,length\nclip1,sad,20\nclip2,glad,30"));

        var (output, _) = await InProcess.Expect(0, check);
        var json = JsonNode.Parse((await InProcess.Expect(0, [.. check, "--json"])).Output);

        Assert.Contains("Category sex: 3 perceivers, f (2) and m (1).", output);
        Assert.Contains("Covariate length: 2 stimuli, 20 to 30.", output);
        Assert.Contains("Category group: 2 stimuli, glad (1) and sad (1).", output);
        Assert.Equal("""[{"name":"sex","levels":[{"name":"f","count":2},{"name":"m","count":1}]}]""", json["categories"].ToJsonString());
        Assert.Equal(["length", "group"], new[] { "stimulus_covariates", "stimulus_categories" }.Select(member => (string)json[member][0]["name"]));
    }

    [Fact]
    public async Task A_warning_about_the_traits_comes_with_its_remedy()
    {
        var json = JsonNode.Parse((await InProcess.Expect(0, Command("id,age\np01,20\np02,-99\np03,25", "--json"))).Output);

        Assert.Equal("--missing -99", (string)json["warnings"][0]["remedies"].AsArray().FirstOrDefault()?["arguments"]);
    }

    [Fact]
    public async Task A_file_of_a_data_set_that_was_read_as_the_traits_is_not_unused()
    {
        var dataSet = TestData.Fixture("faults/bids/luminance");
        var traits = Path.Join(dataSet, ".", "participants.tsv");

        var places = await UnusedPlaces("--targets", "consensus", "--perceivers", dataSet, "--covariates", traits);

        Assert.Contains("dataset_description.json", places);
        Assert.DoesNotContain("participants.tsv", places);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task Only_the_sheets_that_nothing_was_read_from_are_unused(bool holdsRatings)
    {
        var csv = TestData.Fixture("layouts/long/perceivers.csv");
        (string, object[][])[] sheets =
        [
            ("covariates", Xlsx.Cells("id,age\np01,20\np02,30\np03,25")),
            ("stimuli", Xlsx.Cells("stimulus,group\nclip1,sad\nclip2,glad")),
            ("Pilot", Xlsx.Cells("id,age\nx1,20\nx2,30\nx3,25")),
            ("perceivers", Xlsx.Cells(File.ReadAllText(csv).ReplaceLineEndings("\n"))),
        ];
        var book = Xlsx.Write(_folder["all.xlsx"], holdsRatings ? sheets : sheets[..^1]);

        var places = await UnusedPlaces("--targets", "consensus", "--perceivers", holdsRatings ? book : csv, "--covariates", book, "--stimuli", book);

        Assert.Equal(["all.xlsx, sheet 'Pilot'"], places);
    }

    private static async Task<List<string>> UnusedPlaces(params string[] flags)
    {
        var json = JsonNode.Parse((await InProcess.Expect(0, ["check", "--json", .. flags])).Output);
        return [.. json["unused"].AsArray().Select(unused => Path.GetFileName((string)unused["place"]))];
    }

    private string[] Command(string traits, params string[] more) =>
    [
        "check",
        "--targets", TestData.Fixture("layouts/long/targets.csv"),
        "--perceivers", TestData.Fixture("layouts/long/perceivers.csv"),
        "--covariates", _folder.Write("traits.csv", traits),
        .. more,
    ];
}
