using System.Globalization;
using System.Reflection;
using Empalign.Cli.Commands;
using Empalign.Protocol;
using Empalign.Protocol.Network;
using Empalign.Worker;

namespace Empalign.Cli.Tests.Running;

/// <summary>
/// A worker that computes a batch only when the test allows it, so that no machine is fast enough to finish a run before it is disturbed.
/// Its network and its threads are the program's own. This assembly's entry point is its `Main`.
/// </summary>
internal sealed class HeldWorker(RunningCommand command, Action<int> allow, string key)
{
    /// <summary>The job that suffers the fault, in the worker and in its children.</summary>
    public const long FaultyJob = 1;

    public const string Hangs = "hangs";
    public const string Kills = "kills";

    private const string ChildrenVariable = "HELD_WORKER_CHILDREN";
    private const string FaultVariable = "HELD_WORKER_FAULT";

    public RunningCommand Command => command;

    /// <summary>Only for one that <see cref="StartProcess"/> made.</summary>
    public EmpalignProcess Process => (EmpalignProcess)command;

    /// <summary>Whether a batch has been sent to a child process.</summary>
    public bool HasIsolated => File.Exists(ChildrenFile(key));

    /// <summary>It cannot be killed, and starts no child process.</summary>
    public static HeldWorker StartInProcess(string address, string key)
    {
        var allowed = new SemaphoreSlim(0);
        var command = new InProcess((say, interruption) => Work(address, key, allowed, isolation: null, say, interruption));
        return new HeldWorker(command, batches => allowed.Release(batches), key);
    }

    public static HeldWorker StartProcess(string address, string key, string[] launcher, string fault)
    {
        var environment = new Dictionary<string, string> { [ChildrenVariable] = ChildrenFile(key), [FaultVariable] = fault };
        var process = new EmpalignProcess([address, key], launcher, environment, typeof(HeldWorker).Assembly.Location);
        return new HeldWorker(process, process.Input.WriteLine, key);
    }

    public static async Task<int> Main(string[] arguments)
    {
        if (arguments is not [var address, var keyPath])
        {
            // A worker isolates a batch by starting its own program again.
            File.WriteAllText(Environment.GetEnvironmentVariable(ChildrenVariable), "");
            if (Environment.GetEnvironmentVariable(FaultVariable) is null or "")
            {
                return (int)Assembly.Load("empalign").EntryPoint.Invoke(null, [arguments]);
            }

            Isolation.Serve(Console.OpenStandardInput(), Console.OpenStandardOutput(), WithFault());
            return 0;
        }

        using var allowed = new SemaphoreSlim(0);
        new Thread(() => ReadAllowances(allowed)) { IsBackground = true }.Start();
        return await Work(address, keyPath, allowed, ComputeBatchCommand.Isolation, Console.Error.WriteLine, CancellationToken.None);
    }

    public void Allow(int batches) => allow(batches);

    public void Release() => Allow(1_000_000);

    private static async Task<int> Work(
        string address, string key, SemaphoreSlim allowed, Isolation isolation, Action<string> say, CancellationToken interruption)
    {
        using var real = ComputeThreads.Start(1, isolation, WithFault);
        using var held = new ComputeThreads(1, () => (request, cancellation) =>
        {
            allowed.Wait(cancellation);
            var answer = new TaskCompletionSource<Message>();
            real.Post(request, answer.SetResult, cancellation);
            return answer.Task.WaitAsync(cancellation).Result;
        });

        var options = new WorkerOptions(HostAndPort.Parse(address), key, new HostAndPort("127.0.0.1", 0), Eventually.Limit, Stay: false);
        await new WorkerNode(options, held, say).RunAsync(interruption);
        return 0;
    }

    private static string ChildrenFile(string key) => $"{key}.children";

    private static Computation WithFault()
    {
        var sound = Computations.OfJobs();
        return (request, cancellation) =>
        {
            switch (request.Batch.Jobs.Contains(FaultyJob) ? Environment.GetEnvironmentVariable(FaultVariable) : null)
            {
                case Hangs:
                    Thread.Sleep(Timeout.Infinite);
                    break;
                case Kills:
                    System.Diagnostics.Process.GetCurrentProcess().Kill();
                    break;
            }

            return sound(request, cancellation);
        };
    }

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
