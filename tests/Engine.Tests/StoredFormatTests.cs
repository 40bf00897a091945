using Empalign.Analysis.Studies;
using Empalign.Coordinator.Storage;
using Empalign.Core.Alignment;
using Empalign.Core.Curves;
using Microsoft.Data.Sqlite;

namespace Empalign.Engine.Tests;

/// <summary>The runs in tests/fixtures/format-N were stored by the first version to write that format, with the tables beside them.</summary>
public sealed class StoredFormatTests : IDisposable
{
    // Of its three perceivers, p027 has a spline that swings.
    private static readonly StudyRequest Swinging = Studies.In("format-1/swinging/input") with
    {
        Analysis = new() { Methods = [AlignmentMethod.None, AlignmentMethod.Penalized], NuSeconds = [8], Surrogates = 5 },
    };

    private readonly TempFolder _folder = new();

    public static TheoryData<string> Runs() =>
    [
        .. Directory.GetDirectories(TestData.Fixture(""), "format-*")
            .SelectMany(Directory.GetDirectories)
            .Select(folder => Path.GetRelativePath(TestData.Fixture(""), folder)),
    ];

    public void Dispose() => _folder.Dispose();

    [Theory]
    [MemberData(nameof(Runs))]
    public void A_stored_run_gives_the_tables_that_it_gave_when_it_was_made_and_is_not_changed(string fixture)
    {
        var bytes = Copy(fixture);
        using var run = StoredRun.Open(_folder.Root);

        var result = run.WriteReport();

        var status = run.ReadStatus();
        Assert.Equal((RunState.Finished, result.TotalJobs), (status.State, status.DoneJobs));
        Assert.Contains(status.Summary, row => row.MeanR > 0);
        Assert.Equal(bytes, File.ReadAllBytes(_folder["run.db"]));
        var tables = Directory.GetFiles(TestData.Fixture(fixture), "*.csv");
        Assert.NotEmpty(tables);
        Assert.All(tables, table =>
        {
            var columns = File.ReadLines(table).First().Split(',');
            var written = CsvRow.ReadAll(_folder[Path.GetFileName(table)]);
            Assert.Equal(CsvRow.ReadAll(table).Select(row => row.Key(columns)), written.Select(row => row.Key(columns)));
        });
    }

    [Fact]
    public void The_report_of_a_format_1_run_warns_of_the_splines_that_were_not_refitted()
    {
        Copy("format-1/swinging");
        using var run = StoredRun.Open(_folder.Root);
        Assert.Contains("p027", Assert.Single(run.WriteReport().Warnings));
    }

    [Theory]
    [InlineData(true, "Resuming with 8 of 12 jobs already done.")]
    [InlineData(false, "All 12 jobs were already done. Writing the tables again.")]
    public async Task Resuming_format_1_migrates_it_and_redoes_only_the_refitted_pair(bool refits, string opening)
    {
        Copy("format-1/swinging");
        var study = Swinging with { Analysis = Swinging.Analysis with { Smoothing = new Smoothing(Spline: true, Refits: refits) } };
        List<string> told = [];

        await StudyEngine.RunAsync(study, new RunOptions { Folder = _folder.Root, Messages = new Listener<RunMessage>(message => told.Add(message.Text)) });

        await study.RunIn(_folder["fresh"]);
        Assert.Contains(opening, told);
        Assert.Equal(Studies.FilesIn(_folder["fresh"]), Studies.FilesIn(_folder.Root));
        Assert.Equal(Layout(_folder["fresh/run.db"]), Layout(_folder["run.db"]));
        using StoredRun migrated = StoredRun.Open(_folder.Root), fresh = StoredRun.Open(_folder["fresh"]);
        Assert.Equal(Means(fresh), Means(migrated));
    }

    [Fact]
    public async Task A_refused_resume_leaves_format_1_as_it_was()
    {
        var bytes = Copy("format-1/swinging");
        await Assert.ThrowsAsync<RefusalException>(() => (Swinging with { Analysis = new() }).RunIn(_folder.Root));
        Assert.Equal(bytes, File.ReadAllBytes(_folder["run.db"]));
    }

    [Fact]
    public async Task A_migration_that_fails_at_its_last_step_leaves_format_1_whole()
    {
        Copy("format-1/swinging");
        using (var database = new Database(_folder["run.db"], SqliteOpenMode.ReadWrite))
        {
            database.Execute("CREATE TRIGGER fault BEFORE UPDATE ON state BEGIN SELECT RAISE(FAIL, 'broken'); END");
        }

        var bytes = File.ReadAllBytes(_folder["run.db"]);

        await Assert.ThrowsAsync<IOException>(() => Swinging.RunIn(_folder.Root));

        Assert.Equal(bytes, File.ReadAllBytes(_folder["run.db"]));
    }

    private static IEnumerable<string> Means(StoredRun run) => run.ReadStatus().Summary.Select(row => $"{row.Count} {row.MeanR:F10}");

    private static List<string> Layout(string path)
    {
        using var database = new Database(path, SqliteOpenMode.ReadOnly);
        const string Columns = """
            SELECT t.name || '.' || c.name || ' ' || c.type FROM sqlite_schema t, pragma_table_info(t.name) c
            UNION SELECT 'format ' || user_version FROM pragma_user_version
            """;
        return [.. database.Query(Columns, row => row.GetString(0))];
    }

    private byte[] Copy(string fixture)
    {
        File.Copy(TestData.Fixture($"{fixture}/run.db"), _folder["run.db"]);
        return File.ReadAllBytes(_folder["run.db"]);
    }
}
