using System.Collections.Concurrent;
using Microsoft.Data.Sqlite;
using static Empalign.Engine.Tests.Studies;

namespace Empalign.Engine.Tests;

public sealed class HeldStoreTests : IDisposable
{
    private readonly TempFolder _folder = new();

    private string Out => _folder.Root;

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task A_run_waits_for_a_program_that_reads_its_store_says_so_and_lets_status_in_meanwhile()
    {
        await Small.RunIn(Out);
        using var viewer = Reader();
        var told = new ConcurrentQueue<string>();

        var run = Small.RunIn(Out, told.Enqueue);
        await Eventually.True(() => told.Any(news => news.Contains("run.db is held by")));
        using var stored = StoredRun.Open(Out);
        Assert.Equal(RunState.Running, stored.ReadStatus().State);
        viewer.Close();

        Assert.Equal(0, (await run.WaitAsync(Eventually.Limit)).FailedJobs);
    }

    [Fact]
    public async Task That_wait_can_be_interrupted()
    {
        await Small.RunIn(Out);
        using var viewer = Reader();
        using var interruption = new CancellationTokenSource();

        var run = Small.RunIn(Out, news => _ = news.Contains("is held by") ? interruption.CancelAsync() : null, interruption.Token);

        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => run.WaitAsync(Eventually.Limit));
    }

    private SqliteConnection Reader()
    {
        var viewer = new SqliteConnection($"Data Source={Path.Join(Out, "run.db")};Pooling=false");
        viewer.Open();
        using var look = viewer.CreateCommand();
        look.CommandText = "BEGIN; SELECT count(*) FROM results";
        look.ExecuteNonQuery();
        return viewer;
    }
}
