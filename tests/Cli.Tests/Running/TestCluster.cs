using System.Text.RegularExpressions;

namespace Empalign.Cli.Tests.Running;

/// <summary>
/// A coordinator that computes nothing, and its workers, which talk over real sockets. Only a node that is to be killed, signalled or cut off
/// needs a process of its own.
/// </summary>
internal sealed class TestCluster(string host = "127.0.0.1") : IDisposable
{
    private readonly List<RunningCommand> _started = [];

    public LongRun Run { get; } = new();

    public string Key => Run.Folder["run.key"];

    public int Port { get; private set; }

    public string Address => $"{host}:{Port}";

    public string Log => File.ReadAllText(Path.Combine(Run.Out, "run.log"));

    private string[] WorkerArguments => ["worker", "--join", Address, "--key", Key, "--threads", "1"];

    /// <summary>Starts the coordinator on a free port, or again on the same one.</summary>
    public Task<InProcess> Coordinator(string[] arguments = null) => Listening(Own(InProcess.Start(Coordinating(arguments))));

    /// <inheritdoc cref="Coordinator"/>
    public Task<EmpalignProcess> CoordinatorProcess(string[] arguments = null, string[] launcher = null) =>
        Listening(StartCoordinatorProcess(arguments, launcher));

    /// <summary>Returns at once, while the coordinator is still starting.</summary>
    public EmpalignProcess StartCoordinatorProcess(string[] arguments = null, string[] launcher = null) =>
        Own(new EmpalignProcess(Coordinating(arguments), launcher));

    public InProcess Worker() => Own(InProcess.Start(WorkerArguments));

    public EmpalignProcess WorkerProcess(params string[] more) => Own(new EmpalignProcess([.. WorkerArguments, .. more]));

    /// <summary>A worker that has joined and holds leases, but has computed nothing.</summary>
    public Task<HeldWorker> HeldWorker() => Joined(Running.HeldWorker.StartInProcess(Address, Key));

    /// <inheritdoc cref="HeldWorker"/>
    public Task<HeldWorker> HeldWorkerProcess(string[] launcher = null, string fault = "") =>
        Joined(Running.HeldWorker.StartProcess(Address, Key, launcher, fault));

    /// <summary>Afterwards the worker holds the next batches.</summary>
    public Task CommitsOneBatch(HeldWorker worker)
    {
        var advances = Run.Advances();
        worker.Allow(1);
        return advances;
    }

    public async Task EndsCalmly(RunningCommand coordinator, params HeldWorker[] workers)
    {
        Array.ForEach(workers, worker => worker.Release());
        await coordinator.Exits(0);
        foreach (var worker in workers)
        {
            await worker.Command.Exits(0);
        }

        await Run.AssertAsCalm();
    }

    public void Dispose()
    {
        _started.ForEach(command => command.Dispose());
        Run.Dispose();
    }

    private string[] Coordinating(string[] arguments) => [.. arguments ?? Run.Arguments(), "--threads", "0", "--listen", Address, "--key", Key];

    private async Task<T> Listening<T>(T coordinator)
        where T : RunningCommand
    {
        await coordinator.Says("empalign worker --join");
        Port = int.Parse(Regex.Match(coordinator.Errors, @"--join \S+:(\d+) --key").Groups[1].Value, null);
        return coordinator;
    }

    private async Task<HeldWorker> Joined(HeldWorker worker)
    {
        await Own(worker.Command).Says("Joined");
        return worker;
    }

    private T Own<T>(T command)
        where T : RunningCommand
    {
        lock (_started)
        {
            _started.Add(command);
        }

        return command;
    }
}
