using Empalign.Analysis.Studies;
using static Empalign.Engine.Tests.Studies;

namespace Empalign.Engine.Tests;

public sealed class UsersFilesTests : IDisposable
{
    private const string Mine = "id,mine\n1,2\n";

    private readonly TempFolder _folder = new();

    private Dictionary<string, string> Kept => Studies.FilesIn(_folder.Root, "*.kept-*");

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void On_a_folder_of_the_first_release_a_report_keeps_the_users_files_that_have_later_tables_names()
    {
        Copy("format-1/study");
        _folder.Write("raters.csv", Mine);
        _folder.Write("model_means.csv", Mine);

        var result = Report(new TableRequest());

        Assert.Equal(new() { ["raters.kept-1.csv"] = Mine }, Kept);
        Assert.Equal(Mine, File.ReadAllText(_folder["model_means.csv"]));
        Assert.StartsWith("perceiver,stimulus,", File.ReadAllText(_folder["raters.csv"]));
        Assert.Single(result.Warnings, warning => warning.Contains("raters.kept-1.csv"));
        Assert.DoesNotContain("kept-1", File.ReadAllText(_folder["run.json"]) + File.ReadAllText(_folder["report.html"]));
        Assert.DoesNotContain(Report(new TableRequest()).Warnings, warning => warning.Contains("kept-"));
    }

    [Theory]
    [InlineData("format-1/study", false)]
    [InlineData("format-1/study", true)]
    [InlineData("format-2/study", false)]
    [InlineData("format-2/study", true)]
    [InlineData("format-1/simulation", false)]
    [InlineData("format-2/simulation", true)]
    public async Task Of_a_releases_tables_only_an_edited_one_is_kept_when_they_are_overwritten(string fixture, bool edits)
    {
        Copy(fixture);
        var table = fixture.EndsWith("study", StringComparison.Ordinal) ? "alignments" : "simulation";
        var text = File.ReadAllText(_folder[$"{table}.csv"]);
        var firstDecimal = text.IndexOf(",0.", StringComparison.Ordinal) + 3;
        var edited = text.Insert(firstDecimal, "01");
        _folder.Write($"{table}.csv", edits ? edited : text);

        var result = await Overwrite();

        Assert.Equal(edits ? new() { [$"{table}.kept-1.csv"] = edited } : [], Kept);
        Assert.Equal(edits ? 1 : 0, result.Warnings.Count);
        Assert.All(["associations.csv", "perceiver_timing.csv", "simulation.csv"], name => Assert.False(File.Exists(_folder[name])));
    }

    [Fact]
    public async Task A_folder_with_no_record_is_known_by_the_options_of_its_last_report()
    {
        await (Studies.In("reference/study") with { Analysis = Small.Analysis }).RunIn(_folder.Root);
        Report(Studies.Reference.Tables with { ExcludeNegative = true, BinSeconds = 5, Model = "group" });
        File.Delete(_folder["empalign.sha256"]);

        Report(new TableRequest());

        Assert.Empty(Kept);
        Assert.All(["associations.csv", "mixed_models.csv", "model_means.csv"], name => Assert.False(File.Exists(_folder[name])));
    }

    [Theory]
    [InlineData("", "", true, "")]
    [InlineData("\"jobs\": ", "\"jobs\": 1", true, "report.kept-1.html run.kept-1.json")]
    [InlineData("\"jobs\": ", "\"mine\": 1,\n  \"jobs\": ", false, "run.kept-1.json")]
    [InlineData("\"jobs\": ", "\"jobs\": 1,\n  \"jobs\": ", false, "run.kept-1.json")]
    [InlineData("\"notes\": []", "\"notes\": [\"mine\"]", false, "run.kept-1.json")]
    public async Task With_no_record_a_report_or_run_json_is_kept_if_its_date_or_form_shows_an_edit(string old, string edited, bool isLater, string kept)
    {
        await Small.RunIn(_folder.Root);
        File.Delete(_folder["empalign.sha256"]);
        Array.ForEach(Directory.GetFiles(_folder.Root), file => File.SetLastWriteTimeUtc(file, DateTime.UtcNow.AddDays(isLater ? -1 : 0)));
        if (old != "")
        {
            _folder.Write("run.json", File.ReadAllText(_folder["run.json"]).Replace(old, edited));
            _folder.Write("report.html", File.ReadAllText(_folder["report.html"]).Replace("<body", isLater ? "<body id=mine" : "<body"));
        }

        Report(new TableRequest());

        Assert.Equal(kept, string.Join(' ', Kept.Keys.Order()));
    }

    [Fact]
    public async Task A_resumed_run_keeps_an_edited_table_report_and_log_and_writes_what_it_wrote_before()
    {
        await Small.RunIn(_folder.Root);
        string[] names = ["summary.csv", "report.html", "run.json", "empalign.sha256"];
        var before = Array.ConvertAll(names, name => File.ReadAllText(_folder[name]));
        Array.ForEach(["summary.csv", "report.html", "run.json", "run.log"], name => File.AppendAllText(_folder[name], "mine\n"));

        var result = await Small.RunIn(_folder.Root);

        Assert.Equal(["report.kept-1.html", "run.kept-1.json", "run.kept-1.log", "summary.kept-1.csv"], Kept.Keys.Order());
        Assert.All(Kept, file => Assert.EndsWith("mine\n", file.Value));
        Assert.All(Kept, file => Assert.Single(result.Warnings, warning => warning.Contains(file.Key)));
        Assert.Equal(before, names.Select(name => File.ReadAllText(_folder[name])));
    }

    [Fact]
    public async Task Overwriting_a_folder_that_was_never_ours_loses_nothing()
    {
        string[] moved = ["summary.csv", "report.html", "run.json", "run.db", "run.db-journal", "run.before-retry.db", "run.log"];
        string[] left = ["curves.csv", "run.lock", "tables.lock", "run.db.partial", "summary.csv.partial"];
        Array.ForEach([.. moved, .. left], name => _folder.Write(name, Mine));
        await Assert.ThrowsAsync<RefusalException>(() => Small.RunIn(_folder.Root));
        Assert.Empty(Kept);

        // SQLite has removed that as a journal which undoes nothing.
        _folder.Write("run.db-journal", Mine);

        var result = await Overwrite();

        Assert.Equal(moved.Select(_ => Mine), Kept.Values);
        Assert.Equal(moved.Length, result.Warnings.Count);
        Assert.All(left, name => Assert.Equal(Mine, File.ReadAllText(_folder[name])));
    }

    private Task<RunResult> Overwrite() => StudyEngine.RunAsync(Small, new RunOptions { Folder = _folder.Root, Overwrite = true });

    private RunResult Report(TableRequest tables)
    {
        using var run = StoredRun.Open(_folder.Root);
        return run.WriteReport(tables);
    }

    private void Copy(string fixture) => Array.ForEach(Directory.GetFiles(TestData.Fixture(fixture)), file => File.Copy(file, _folder[Path.GetFileName(file)]));
}
