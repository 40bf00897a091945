using System.Text;

namespace Empalign.Report.Tests;

public sealed class OutputFilesTests : IDisposable
{
    private readonly TempFolder _folder = new();

    private IEnumerable<string> Listing =>
        Directory.GetFileSystemEntries(_folder.Root).Select(Path.GetFileName).Except([OutputFiles.ResultsRecordName]).Order();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void Publishing_replaces_tables_and_deletes_stale_ones_but_nothing_else()
    {
        Publish("older and longer", "summary.csv", "associations.csv");
        string[] users = ["covariates.csv", "curves.csv.partial", "summary.csv.partial", "summary.csv.scratch"];
        foreach (var name in users.Concat(["summary.csv.empalign.partial", "curves.csv.empalign.partial"]))
        {
            _folder.Write(name, "older and longer");
        }

        using var files = new OutputFiles(_folder.Root);
        files.OpenScratch("summary.csv");
        files.Write("summary.csv", stream =>
        {
            using var closesTheStream = new StreamWriter(stream);
            closesTheStream.Write("new");
        });
        Assert.Equal("older and longer", File.ReadAllText(_folder["summary.csv"]));
        Assert.Empty(files.Publish());
        Assert.Equal("new", File.ReadAllText(_folder["summary.csv"]));
        Assert.Equal(users.Append("summary.csv").Order(), Listing);
    }

    [Fact]
    public void A_table_that_was_edited_is_kept_under_the_first_free_name_even_if_it_is_no_longer_written()
    {
        Publish("old", "summary.csv", "chance.csv");
        _folder.Write("summary.csv", "odd");
        _folder.Write("chance.csv", "mine");
        _folder.Write("summary.kept-1.csv", "earlier");
        Directory.CreateDirectory(_folder["summary.kept-2.csv"]);

        var warnings = Publish("new", "summary.csv");

        Assert.Equal(["chance.kept-1.csv", "summary.csv", "summary.kept-1.csv", "summary.kept-2.csv", "summary.kept-3.csv"], Listing);
        Assert.Equal(["mine", "new", "earlier", "odd"], Listing.Select(name => _folder[name]).Where(File.Exists).Select(File.ReadAllText));
        Assert.Contains(warnings, warning => warning.StartsWith(_folder["summary.csv"], StringComparison.Ordinal) && warning.Contains("summary.kept-3.csv"));
        Assert.Equal(2, warnings.Count);
        Assert.Empty(Publish("newer", "summary.csv"));
    }

    [Theory]
    [InlineData("id,mean\n1,2\n", "agreement.csv")]
    [InlineData("\"stimulus\";\"n\";n_bins;icc_a1;icc_ak;icc_c1;icc_ck;mine;note\r\n", "agreement.kept-1.csv")]
    public void A_users_file_whose_name_is_not_needed_stays_unless_it_looks_like_a_result(string text, string nameAfter)
    {
        _folder.Write("agreement.csv", text);

        var warnings = Publish("new", "summary.csv");

        Assert.Equal([nameAfter, "summary.csv"], Listing);
        Assert.Equal(text, File.ReadAllText(_folder[nameAfter]));
        Assert.Equal(nameAfter == "agreement.csv" ? 0 : 1, warnings.Count);
    }

    [SkippableFact]
    public void Folders_links_and_a_record_of_the_users_are_moved_aside_whole()
    {
        Skip.If(OperatingSystem.IsWindows(), "Making a link needs a privilege there.");
        _folder.Write("summary.csv/inside.txt", "mine");
        _folder.Write(OutputFiles.ResultsRecordName, "mine");
        File.CreateSymbolicLink(_folder["raters.csv"], _folder.Write("elsewhere/raters.csv", "mine"));
        File.CreateSymbolicLink(_folder["chance.csv"], _folder["elsewhere/absent.csv"]);
        Directory.CreateSymbolicLink(_folder["curves.csv"], _folder["elsewhere"]);
        string[] names = ["summary.csv", "raters.csv", "chance.csv", "curves.csv"];

        Assert.Equal(5, Publish("new", names).Count);

        Assert.All(names, name => Assert.Equal("new", File.ReadAllText(_folder[name])));
        Assert.All(
            ["summary.kept-1.csv/inside.txt", "empalign.kept-1.sha256", "raters.kept-1.csv", "curves.kept-1.csv/raters.csv"],
            name => Assert.Equal("mine", File.ReadAllText(_folder[name])));
        Assert.Equal(_folder["elsewhere/absent.csv"], new FileInfo(_folder["chance.kept-1.csv"]).LinkTarget);
        Assert.Single(Directory.GetFiles(_folder["elsewhere"]));
    }

    [Fact]
    public void A_pass_that_fails_leaves_the_folder_as_it_was()
    {
        Publish("old", "summary.csv");
        using (var files = new OutputFiles(_folder.Root))
        {
            files.Write("summary.csv", stream => stream.Write("new"u8));
            files.OpenScratch("summary.csv");
            Assert.Throws<OperationCanceledException>(() => files.Write("curves.csv", _ => throw new OperationCanceledException()));
        }

        Assert.Equal(["summary.csv"], Listing);
        Assert.Equal("old", File.ReadAllText(_folder["summary.csv"]));
    }

    [Fact]
    public void A_locked_table_is_named_and_no_other_is_replaced()
    {
        Publish("old", "alignments.csv", "summary.csv");
        using var spreadsheet = File.Open(_folder["summary.csv"], FileMode.Open, FileAccess.ReadWrite, FileShare.None);
        using var files = Pass("new", ["alignments.csv", "summary.csv"]);
        Assert.StartsWith($"Cannot replace {_folder["summary.csv"]}", Assert.Throws<IOException>(files.Publish).Message);
        Assert.Equal("old", File.ReadAllText(_folder["alignments.csv"]));
    }

    [Fact]
    public void A_table_that_is_locked_for_a_moment_is_replaced_once_it_is_free()
    {
        Publish("old", "summary.csv");
        using var scanner = File.Open(_folder["summary.csv"], FileMode.Open, FileAccess.ReadWrite, FileShare.None);
        using var files = new OutputFiles(_folder.Root, pause: _ => scanner.Close());
        files.Write("summary.csv", stream => stream.Write("new"u8));
        Assert.Empty(files.Publish());
        Assert.Equal("new", File.ReadAllText(_folder["summary.csv"]));
    }

    [Theory]
    [InlineData("alignments.csv", "old old")]
    [InlineData("summary.csv", "new old")]
    [InlineData("run.json", "new new")]
    public void A_folder_that_is_left_half_replaced_has_no_run_json_and_all_its_tables_are_still_ours(string stopsAt, string tables)
    {
        string[] names = ["run.json", "alignments.csv", "summary.csv"];
        Publish("old", names);
        using (var files = Pass("new", names))
        {
            File.Delete(_folder[$"{stopsAt}.empalign.partial"]);
            Assert.Contains("mixes old and new", Assert.Throws<IOException>(files.Publish).Message);
        }

        Assert.Equal(tables.Split(' '), names[1..].Select(name => File.ReadAllText(_folder[name])));
        Assert.False(File.Exists(_folder["run.json"]));
        Assert.Empty(Publish("newer", names));
        Assert.Equal(names.Order(), Listing);
    }

    [Fact]
    public void A_failed_write_names_the_table()
    {
        using var files = new OutputFiles(_folder.Root);
        var stream = files.Create("summary.csv");
        stream.Position = long.MaxValue;
        Assert.StartsWith($"Cannot write {_folder["summary.csv"]}:", Assert.Throws<IOException>(() => stream.Write("x"u8)).Message);
    }

    [Fact]
    public void A_file_that_is_not_on_the_list_is_refused()
    {
        using var files = new OutputFiles(_folder.Root);
        Assert.Throws<ArgumentException>(() => files.Write("run.db", _ => { }));
    }

    private OutputFiles Pass(string text, string[] names)
    {
        var files = new OutputFiles(_folder.Root, pause: _ => { });
        Array.ForEach(names, name => files.Write(name, stream => stream.Write(Encoding.UTF8.GetBytes(text))));
        return files;
    }

    private List<string> Publish(string text, params string[] names)
    {
        using var files = Pass(text, names);
        return files.Publish();
    }
}
