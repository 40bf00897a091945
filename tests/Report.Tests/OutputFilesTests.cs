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
        using var files = new OutputFiles(_folder.Root);
        files.Write("alignments.csv", stream => stream.Write("new"u8));
        files.Write("summary.csv", stream => stream.Write("new"u8));
        Assert.StartsWith($"Cannot replace {_folder["summary.csv"]}", Assert.Throws<IOException>(files.Publish).Message);
        Assert.Equal("old", File.ReadAllText(_folder["alignments.csv"]));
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
