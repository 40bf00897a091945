using System.Text.Json;
using Microsoft.Data.Sqlite;

namespace Empalign.Cli.Tests.Commands;

public sealed class StatusCommandTests : IDisposable
{
    private static readonly string[] Swinging =
    [
        "run", "--methods", "none,penalized", "--nu", "8", "--surrogates", "5",
        "--targets", TestData.Fixture("format-1/swinging/input/targets.csv"),
        "--perceivers", TestData.Fixture("format-1/swinging/input/perceivers.csv"),
    ];

    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task Its_summary_ends_as_the_means_of_summary_csv()
    {
        string[] study = ["--targets", TestData.Fixture("awkward/targets.csv"), "--perceivers", TestData.Fixture("awkward/perceivers.csv")];
        await InProcess.Expect(0, ["run", .. study, "--exclude-negative", "--out", _folder.Root]);

        var summary = (await InProcess.Status(_folder.Root)).GetProperty("summary").EnumerateArray().ToList();

        foreach (var (measure, name) in new[] { ("r", "mean_r"), ("phase_distance", "mean_phase_distance") })
        {
            var table = CsvRow.ReadAll(_folder["summary.csv"]).FindAll(row => row["measure"] == measure);
            Assert.Equal(table.Select(row => row.Key("stimulus", "method", "nu", "n")), summary.Select(KeyOf));
            Assert.All(table.Zip(summary), rows => Assert.Equal(
                rows.First["mean"] == "" ? -9 : rows.First.Number("mean"),
                rows.Second.GetProperty(name) is { ValueKind: JsonValueKind.Number } mean ? mean.GetDouble() : -9,
                1e-9));
        }

        var penalized = CsvRow.ReadAll(_folder["summary.csv"]).First(row => row.Key("stimulus", "method", "nu", "measure") == "story|penalized|8|r");
        Assert.Matches($"story +penalized +8 +{penalized["n"]} +{penalized.Number("mean"):F3}", (await InProcess.Expect(0, "status", _folder.Root)).Output);
    }

    [SkippableFact]
    public async Task It_reads_format_1_in_a_folder_that_cannot_be_written()
    {
        File.Copy(TestData.Fixture("format-1/swinging/run.db"), _folder["run.db"]);
        Skip.IfNot(OperatingSystem.IsLinux() && Shell.TryRun("mount", "--bind", "-o", "ro", _folder.Root, _folder.Root), "Needs root, to mount a folder read-only.");
        try
        {
            Assert.Matches("12 of 12 jobs(.|\n)*penalized +8 +3 ", (await InProcess.Expect(0, "status", _folder.Root)).Output);
            using var run = Engine.StoredRun.Open(_folder.Root);
            Assert.Equal(6, run.ReadTables().Alignments.Count());
        }
        finally
        {
            Shell.Run("umount", _folder.Root);
        }
    }

    [Fact]
    [Trait("Speed", "Slow")]
    public async Task A_migration_that_is_killed_halfway_leaves_a_run_that_opens_and_resumes()
    {
        var stored = _folder["killed/run.db"];
        Directory.CreateDirectory(_folder["killed"]);
        File.Copy(TestData.Fixture("format-1/swinging/run.db"), stored);

        // The migration's last step never ends.
        Execute(stored, """
            CREATE VIEW endless AS WITH RECURSIVE steps(n) AS (SELECT 1 UNION ALL SELECT n FROM steps) SELECT count(*) FROM steps;
            CREATE TRIGGER stall BEFORE UPDATE ON state BEGIN SELECT * FROM endless; END
            """);
        using (var migrating = new EmpalignProcess([.. Swinging, "--out", _folder["killed"]]))
        {
            await Eventually.True(() => File.Exists(stored + "-journal"), () => migrating.Errors);
        }

        Assert.Contains("12 of 12 jobs", (await InProcess.Expect(0, "status", _folder["killed"])).Output);
        Execute(stored, "DROP TRIGGER stall; DROP VIEW endless");
        Assert.Contains("Resuming with 8 of 12", (await InProcess.Expect(0, [.. Swinging, "--out", _folder["killed"]])).Errors);
        await InProcess.Expect(0, [.. Swinging, "--out", _folder["fresh"]]);
        Assert.Equal(File.ReadAllText(_folder["fresh/alignments.csv"]), File.ReadAllText(_folder["killed/alignments.csv"]));
    }

    private static void Execute(string path, string sql)
    {
        using var connection = new SqliteConnection($"Data Source={path};Pooling=False");
        connection.Open();
        using var command = new SqliteCommand(sql, connection);
        command.ExecuteNonQuery();
    }

    private static string KeyOf(JsonElement row) =>
        $"{row.GetProperty("stimulus")}|{row.GetProperty("method")}|{row.GetProperty("nu")}|{row.GetProperty("n")}";
}
