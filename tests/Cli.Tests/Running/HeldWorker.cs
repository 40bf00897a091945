using System.Globalization;
using System.Reflection;
using Empalign.Cli.Commands;
using Empalign.Protocol;
using Empalign.Protocol.Network;
using Empalign.Worker;

namespace Empalign.Cli.Tests.Running;

/// <summary>
/// A worker process that computes a batch only when the test allows it, so that no machine is fast enough to finish a run before it is disturbed.
/// Its network and its threads are the program's own. This assembly's entry point is its `Main`.
/// </summary>
internal sealed class HeldWorker(string address, string key, string[] launcher) : EmpalignProcess(
    [address, key], launcher, new() { [ChildrenVariable] = ChildrenFile(key) }, typeof(HeldWorker).Assembly.Location)
{
    private const string ChildrenVariable = "HELD_WORKER_CHILDREN";

    /// <summary>Whether a batch has been sent to a child process.</summary>
    public bool HasIsolated => File.Exists(ChildrenFile(key));

    public static async Task<int> Main(string[] arguments)
    {
        if (arguments is not [var address, var keyPath])
        {
            // A worker isolates a batch by starting its own program again.
            File.WriteAllText(Environment.GetEnvironmentVariable(ChildrenVariable), "");
            return (int)Assembly.Load("empalign").EntryPoint.Invoke(null, [arguments]);
        }

        using var allowed = new SemaphoreSlim(0);
        new Thread(() => ReadAllowances(allowed)) { IsBackground = true }.Start();
        using var real = ComputeThreads.Start(1, ComputeBatchCommand.Isolation);
        using var held = new ComputeThreads(1, () => (request, cancellation) =>
        {
            allowed.Wait(cancellation);
            var answer = new TaskCompletionSource<Message>();
            real.Post(request, answer.SetResult, cancellation);
            return answer.Task.WaitAsync(cancellation).Result;
        });

        var coordinator = new Uri($"tcp://{address}");
        var options = new WorkerOptions(new HostAndPort(coordinator.Host, coordinator.Port), keyPath, new HostAndPort("127.0.0.1", 0), Eventually.Limit, Stay: false);
        await new WorkerNode(options, held, Console.Error.WriteLine).RunAsync(CancellationToken.None);
        return 0;
    }

    public void Allow(int batches) => Input.WriteLine(batches);

    public void Release() => Allow(1_000_000);

    private static string ChildrenFile(string key) => $"{key}.children";

    private static void ReadAllowances(SemaphoreSlim allowed)
    {
        while (Console.ReadLine() is { } batches)
        {
            allowed.Release(int.Parse(batches, CultureInfo.InvariantCulture));
        }

        // The tests have gone.
        Environment.Exit(1);
    }
}
