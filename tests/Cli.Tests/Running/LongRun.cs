using Empalign.Coordinator.Storage;
using Microsoft.Data.Sqlite;

namespace Empalign.Cli.Tests.Running;

/// <summary>
/// A run to disturb, and the bytes that it gives when it is not. A batch never spans stimuli, so it has six batches at the least.
/// It is short: a test keeps it from finishing with a <see cref="HeldWorker"/> or with <see cref="HoldStore"/>.
/// </summary>
internal sealed class LongRun : IDisposable
{
    private static readonly string[] Study =
    [
        "run", "--targets", TestData.Fixture("reference/study/targets.csv"), "--perceivers", TestData.Fixture("reference/study/perceivers.csv"),
        "--methods", "none,penalized,unpenalized", "--nu", "6,8",
    ];

    private static readonly Lazy<Task<(Dictionary<string, byte[]> Tables, long StoreBytes)>> Calm = new(async () =>
    {
        using var calm = new LongRun();
        await InProcess.Expect(0, calm.Arguments("--threads", "2"));
        return (TablesIn(calm.Out), new FileInfo(calm.StorePath).Length);
    });

    public TempFolder Folder { get; } = new();

    public string Out => Folder["out"];

    public string StorePath => Path.Combine(Out, "run.db");

    public StoredStatus Status
    {
        get
        {
            if (!File.Exists(StorePath))
            {
                return new StoredStatus(0, long.MaxValue, 0, null);
            }

            using var store = RunFolder.OpenStore(Out);
            return store.Status;
        }
    }

    /// <summary>Every file but the store and the log, which record how the run went.</summary>
    public static Dictionary<string, byte[]> TablesIn(string folder) => Directory.GetFiles(folder)
        .Where(path => Path.GetFileName(path) is not ("run.db" or "run.log"))
        .ToDictionary(Path.GetFileName, File.ReadAllBytes);

    public static void AssertSameBytes(Dictionary<string, byte[]> expected, Dictionary<string, byte[]> actual)
    {
        Assert.NotEmpty(expected);
        Assert.Equal(expected.Keys.Order(), actual.Keys.Order());
        Assert.All(expected.Keys, name => Assert.True(expected[name].AsSpan().SequenceEqual(actual[name]), $"{name} differs."));
    }

    public static async Task<long> FinishedStoreBytes() => (await Calm.Value).StoreBytes;

    public string[] Arguments(params string[] more) => [.. Study, "--surrogates", "3", "--grid", "150", "--out", Out, .. more];

    /// <summary>Hours of work for one core, for a test that never lets it finish.</summary>
    public string[] EndlessArguments(params string[] more) => [.. Study, "--surrogates", "all", "--grid", "1500", "--out", Out, .. more];

    /// <summary>Until this is disposed the coordinator can commit nothing, and so cannot finish. Readers are not kept out.</summary>
    public IDisposable HoldStore()
    {
        var connection = new SqliteConnection(new SqliteConnectionStringBuilder { DataSource = StorePath, Pooling = false }.ToString());
        connection.Open();
        connection.BeginTransaction(deferred: false);
        return connection;
    }

    public Task Advances()
    {
        var before = Status.Done;
        return Eventually.True(() => Status.Done > before, () => $"The run is stuck at {before}.");
    }

    public void AssertUnfinished() => Assert.True(Status is var status && status.Done < status.Total, "The run ended before it could be disturbed.");

    public async Task AssertAsCalm() => AssertSameBytes((await Calm.Value).Tables, TablesIn(Out));

    public void Dispose() => Folder.Dispose();
}
