using Empalign.Analysis.Planning;
using Empalign.Analysis.Studies;
using Empalign.Coordinator.Storage;
using Microsoft.Data.Sqlite;

namespace Empalign.Pipeline.Tests.Coordinator.Storage;

public sealed class RunStoreTests : IDisposable
{
    private readonly SmallRun _run = new();

    public void Dispose() => _run.Dispose();

    private StoredBatch Batch(long first, long count) => new(new JobRange(first, count), _run.Compute(new JobRange(first, count)).Results);

    [Fact]
    public void The_definition_comes_back_as_it_went_in() => Assert.Empty(RunDifferences.Between(_run.Store.ReadDefinition(), _run.Plan.Definition));

    [Fact]
    public void A_second_copy_of_a_batch_is_ignored()
    {
        _run.Store.Commit([Batch(12, 24), Batch(12, 24)], null);
        _run.Store.Commit([Batch(12, 24)], null);
        Assert.Equal(24, _run.Store.Status.Done);
        Assert.Equal([new JobRange(0, 12), JobRange.Between(36, _run.Plan.JobCount)], _run.Store.Begin().Missing);
    }

    [Fact]
    public void Results_are_read_in_job_order_across_batches_and_a_hole_is_an_error()
    {
        _run.Store.Commit([Batch(30, 10), Batch(7, 13), Batch(0, 7)], null);
        Assert.Equal(Batch(5, 10).Results, Empalign.Protocol.ResultCodec.Encode(_run.Store.Read(new JobRange(5, 10))));
        Assert.Contains("job 20", Assert.Throws<InvalidDataException>(() => _run.Store.Read(new JobRange(0, 40)).ToList()).Message);
    }

    [Fact]
    public void Two_crashes_in_a_row_put_the_first_batches_under_suspicion()
    {
        Assert.Equal([false, false, true], Enumerable.Range(0, 3).Select(_ => _run.Store.Begin().SuspectFirst).ToList());
        _run.Store.End();
        Assert.False(_run.Store.Begin().SuspectFirst);
    }

    [Theory]
    [InlineData("PRAGMA user_version = 2", "upgrade")]
    [InlineData("PRAGMA application_id = 0", "not an empalign run")]
    public void A_newer_or_foreign_database_is_refused(string change, string advice)
    {
        using (var database = new Database(_run.Folder["run.db"], SqliteOpenMode.ReadWrite))
        {
            database.Execute(change);
        }

        Assert.Contains(advice, Assert.Throws<RefusalException>(() => RunFolder.OpenStore(_run.Folder.Root)).Message);
    }

    [Fact]
    public void A_transaction_that_fills_the_disk_leaves_nothing_and_says_so()
    {
        using var database = new Database(_run.Folder["run.db"], SqliteOpenMode.ReadWrite);
        database.Execute("PRAGMA max_page_count = 1");

        var error = Assert.Throws<IOException>(() => database.InTransaction(() =>
        {
            database.Execute("UPDATE state SET done = 5");
            database.Execute("INSERT INTO results VALUES (0, 5, 0, $1)", new byte[100_000]);
        }));

        Assert.Contains("disk is full", error.Message);
        Assert.Equal(0, _run.Store.Status.Done);
    }
}
