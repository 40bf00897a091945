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
        var coordinator = Start([.. arguments ?? Run.Arguments(), "--threads", "0", "--listen", $"{host}:{Port}", "--key", Key], launcher);
        await coordinator.Says("empalign worker --join");
        Port = int.Parse(Regex.Match(coordinator.Errors, @"--join \S+:(\d+) --key").Groups[1].Value, null);
        return coordinator;
    }

    public EmpalignProcess Worker(string[] launcher = null, Dictionary<string, string> environment = null) =>
        Start(["worker", "--join", $"{host}:{Port}", "--key", Key, "--threads", "1"], launcher, environment);

    public async Task<EmpalignProcess> BusyWorker(string[] launcher = null)
    {
        var worker = Worker(launcher);
        await worker.Says("Joined");
        await Run.Advances();
        return worker;
    }

    public async Task EndsCalmly(params EmpalignProcess[] survivors)
    {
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

    private EmpalignProcess Start(string[] arguments, string[] launcher, Dictionary<string, string> environment = null)
    {
        _started.Add(new EmpalignProcess(arguments, launcher, environment));
        return _started[^1];
    }
}
