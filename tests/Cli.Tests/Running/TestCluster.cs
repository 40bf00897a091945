using System.Text.RegularExpressions;

namespace Empalign.Cli.Tests.Running;

/// <summary>A coordinator that computes nothing, and its workers, as real processes.</summary>
internal sealed class TestCluster(string host = "127.0.0.1") : IDisposable
{
    private readonly List<EmpalignProcess> _started = [];

    public LongRun Run { get; } = new();

    public string Key => Run.Folder["run.key"];

    public int Port { get; private set; }

    public string Log => File.ReadAllText(Path.Combine(Run.Out, "run.log"));

    /// <summary>Starts the coordinator on a free port, or again on the same one.</summary>
    public async Task<EmpalignProcess> Coordinator(string[] arguments = null, string[] launcher = null)
    {
        var coordinator = StartCoordinator(arguments, launcher);
        await coordinator.Says("empalign worker --join");
        Port = int.Parse(Regex.Match(coordinator.Errors, @"--join \S+:(\d+) --key").Groups[1].Value, null);
        return coordinator;
    }

    /// <summary>Returns at once, while the coordinator is still starting.</summary>
    public EmpalignProcess StartCoordinator(string[] arguments = null, string[] launcher = null) =>
        Own(new EmpalignProcess([.. arguments ?? Run.Arguments(), "--threads", "0", "--listen", $"{host}:{Port}", "--key", Key], launcher));

    public EmpalignProcess Worker(params string[] more) =>
        Own(new EmpalignProcess(["worker", "--join", $"{host}:{Port}", "--key", Key, "--threads", "1", .. more]));

    /// <summary>A worker that has joined and holds leases, but has computed nothing.</summary>
    public async Task<HeldWorker> HeldWorker(string[] launcher = null, string fault = "")
    {
        var worker = Own(new HeldWorker($"{host}:{Port}", Key, launcher, fault));
        await worker.Says("Joined");
        return worker;
    }

    /// <summary>A worker whose first batch is committed, and which holds the next ones.</summary>
    public async Task<HeldWorker> BusyWorker(string[] launcher = null)
    {
        var worker = await HeldWorker(launcher);
        await CommitsOneBatch(worker);
        return worker;
    }

    public Task CommitsOneBatch(HeldWorker worker)
    {
        var advances = Run.Advances();
        worker.Allow(1);
        return advances;
    }

    public async Task EndsCalmly(params EmpalignProcess[] survivors)
    {
        foreach (var worker in survivors.OfType<HeldWorker>())
        {
            worker.Release();
        }

        foreach (var process in survivors)
        {
            await process.Exits(0);
        }

        await Run.AssertAsCalm();
    }

    public void Dispose()
    {
        _started.ForEach(process => process.Dispose());
        Run.Dispose();
    }

    private T Own<T>(T process)
        where T : EmpalignProcess
    {
        lock (_started)
        {
            _started.Add(process);
        }

        return process;
    }
}
