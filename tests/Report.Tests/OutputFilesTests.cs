namespace Empalign.Report.Tests;

public sealed class OutputFilesTests : IDisposable
{
    private readonly TempFolder _folder = new();

    private IEnumerable<string> Listing => Directory.GetFileSystemEntries(_folder.Root).Select(Path.GetFileName).Order();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void Publishing_replaces_tables_and_deletes_stale_ones_but_nothing_else()
    {
        foreach (var name in new[] { "summary.csv", "summary.csv.partial", "associations.csv", "curves.csv.partial", "covariates.csv", "run.json" })
        {
            _folder.Write(name, "older and longer");
        }

        using var files = new OutputFiles(_folder.Root);
        files.Write("summary.csv", stream =>
        {
            using var closesTheStream = new StreamWriter(stream);
            closesTheStream.Write("new");
        });
        Assert.Equal("older and longer", File.ReadAllText(_folder["summary.csv"]));
        files.Publish();
        Assert.Equal("new", File.ReadAllText(_folder["summary.csv"]));
        Assert.Equal(["covariates.csv", "run.json", "summary.csv"], Listing);
    }

    [Fact]
    public void A_pass_that_fails_leaves_the_folder_as_it_was()
    {
        _folder.Write("summary.csv", "old");
        using (var files = new OutputFiles(_folder.Root))
        {
            files.Write("summary.csv", stream => stream.Write("new"u8));
            using var scratch = files.OpenScratch("summary.csv");
            Assert.Throws<OperationCanceledException>(() => files.Write("curves.csv", _ => throw new OperationCanceledException()));
        }

        Assert.Equal(["summary.csv"], Listing);
        Assert.Equal("old", File.ReadAllText(_folder["summary.csv"]));
    }

    [Fact]
    public void A_locked_table_is_named_and_no_other_is_replaced()
    {
        _folder.Write("alignments.csv", "old");
        using var spreadsheet = File.Open(_folder.Write("summary.csv", "old"), FileMode.Open, FileAccess.ReadWrite, FileShare.None);
        using var files = new OutputFiles(_folder.Root, pause: _ => { });
        files.Write("alignments.csv", stream => stream.Write("new"u8));
        files.Write("summary.csv", stream => stream.Write("new"u8));
        Assert.StartsWith($"Cannot replace {_folder["summary.csv"]}", Assert.Throws<IOException>(files.Publish).Message);
        Assert.Equal("old", File.ReadAllText(_folder["alignments.csv"]));
    }

    [Fact]
    public void A_table_that_is_locked_for_a_moment_is_replaced_once_it_is_free()
    {
        using var scanner = File.Open(_folder.Write("summary.csv", "old"), FileMode.Open, FileAccess.ReadWrite, FileShare.None);
        using var files = new OutputFiles(_folder.Root, pause: _ => scanner.Close());
        files.Write("summary.csv", stream => stream.Write("new"u8));
        files.Publish();
        Assert.Equal("new", File.ReadAllText(_folder["summary.csv"]));
    }

    [Fact]
    public void A_folder_that_is_left_half_replaced_has_no_seal()
    {
        string[] names = [OutputFiles.Seal, "alignments.csv", "summary.csv"];
        using var files = new OutputFiles(_folder.Root, pause: _ => { });
        foreach (var name in names)
        {
            _folder.Write(name, "old");
            files.Write(name, stream => stream.Write("new"u8));
        }

        File.Delete(_folder["summary.csv.partial"]);

        Assert.Contains("mixes old and new", Assert.Throws<IOException>(files.Publish).Message);
        Assert.Equal(["new", "old"], names[1..].Select(name => File.ReadAllText(_folder[name])));
        Assert.False(File.Exists(_folder[OutputFiles.Seal]));
    }

    [Fact]
    public void A_failed_write_names_the_table()
    {
        using var readOnly = File.OpenHandle(_folder.Write("summary.csv.partial", ""));
        using var stream = new OutputStream(readOnly, "summary.csv", ownsHandle: false);
        Assert.StartsWith("Cannot write summary.csv:", Assert.Throws<IOException>(() => stream.Write("x"u8)).Message);
    }

    [Fact]
    public void A_file_that_is_not_on_the_list_is_refused()
    {
        using var files = new OutputFiles(_folder.Root);
        Assert.Throws<ArgumentException>(() => files.Write("run.db", _ => { }));
    }
}
