using Empalign.Analysis.Studies;
using Empalign.Coordinator.Storage;

namespace Empalign.Cli.Tests.Running;

/// <summary>A run that lasts long enough to be disturbed, and the bytes that it gives when it is not.</summary>
internal sealed class LongRun : IDisposable
{
    private static readonly string[] Study =
    [
        "run", "--targets", TestData.Fixture("reference/study/targets.csv"), "--perceivers", TestData.Fixture("reference/study/perceivers.csv"),
        "--methods", "none,penalized,unpenalized", "--nu", "6,8", "--surrogates", "70",
    ];

    private static readonly Lazy<Task<Dictionary<string, byte[]>>> Calm = new(async () =>
    {
        using var calm = new LongRun();
        await EmpalignProcess.Expect(0, calm.Arguments("--threads", "2"));
        return TablesIn(calm.Out);
    });

    public TempFolder Folder { get; } = new();

    public string Out => Folder["out"];

    public RunStatus Status
    {
        get
        {
            if (!File.Exists(Path.Combine(Out, "run.db")))
            {
                return new RunStatus(0, long.MaxValue, 0, null);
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

    public string[] Arguments(params string[] more) => [.. Study, "--out", Out, .. more];

    public Task Advances()
    {
        var before = Status.Done;
        return Eventually.True(() => Status.Done > before, () => $"The run is stuck at {before}.");
    }

    public void AssertUnfinished() => Assert.True(Status is var status && status.Done < status.Total, "The run ended before it could be disturbed.");

    public async Task AssertAsCalm() => AssertSameBytes(await Calm.Value, TablesIn(Out));

    public void Dispose() => Folder.Dispose();
}
