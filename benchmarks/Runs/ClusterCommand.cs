using System.Collections.Concurrent;
using System.CommandLine;
using Empalign.Analysis.Planning;
using Empalign.Protocol;
using Empalign.Protocol.Network;
using Empalign.Worker;

namespace Empalign.Benchmarks.Runs;

/// <summary>What the network costs a worker, and how many results a coordinator can take. Everything runs on loopback.</summary>
internal static class ClusterCommand
{
    private const int SettingsPerPair = 12;
    private const int RatePerceivers = 8_000;
    private const int CeilingPerceivers = 100_000;
    private const int InstantThreads = 16;

    public static Command Create()
    {
        var command = new Command("cluster", "Compare a remote worker with a local thread, and find the coordinator's ceiling.") { TimedProcess.ProgramOption };
        command.SetAction(parsed => Run(parsed.GetRequiredValue(TimedProcess.ProgramOption)));
        return command;
    }

    private static void Run(string program)
    {
        using var bench = new Workbench();
        var key = bench.PathOf("run.key");
        string[] listening = ["--threads", "0", "--listen", "127.0.0.1:0", "--key", key];
        static string Address(TimedProcess coordinator) => coordinator.Line("--join").Text.Split(' ', StringSplitOptions.RemoveEmptyEntries)[3];
        static double Rate(TimedProcess coordinator, string start) =>
            SettingsPerPair * RatePerceivers / (coordinator.Line("writing the tables").Seconds - coordinator.Line(start).Seconds);

        var study = bench.Clip(RatePerceivers);
        var rounds = Enumerable.Range(0, 3).Select(_ =>
        {
            var local = Rate(TimedProcess.Run(program, [.. study, "--threads", "1"]), "Starting");
            using var coordinator = new TimedProcess(program, [.. study, .. listening]);
            TimedProcess.Run(program, "worker", "--join", Address(coordinator), "--key", key, "--threads", "1");
            coordinator.Finish();
            return (Local: local, Remote: Rate(coordinator, "joined"));
        }).ToList();
        var (oneThread, remote) = rounds.OrderBy(round => round.Remote / round.Local).ElementAt(1);
        Console.WriteLine($"One thread: {oneThread:N0} jobs a second locally and {remote:N0} on a worker, {remote / oneThread:P0}");

        using var flooded = new TimedProcess(program, [.. bench.Clip(CeilingPerceivers), .. listening]);
        var (seconds, processorSeconds) = Flood(flooded, Address(flooded), key);
        const double Jobs = SettingsPerPair * CeilingPerceivers;
        Console.WriteLine($"Ceiling: {Jobs / seconds:N0} results a second, on {processorSeconds / seconds:F2} cores, which feeds {Jobs / seconds / oneThread:F0} worker cores");
    }

    // A real worker node whose threads answer at once, with the real results of the first batch of each size.
    private static (double Seconds, double ProcessorSeconds) Flood(TimedProcess coordinator, string address, string key)
    {
        var canned = new ConcurrentDictionary<long, Lazy<byte[]>>();
        using var threads = new ComputeThreads(InstantThreads, () => (request, cancellation) => new Computed(
            request.Batch.Jobs,
            canned.GetOrAdd(request.Batch.Jobs.Count, _ => new(() => ResultCodec.Encode(new JobRunner().Run(request.Batch, cancellation)))).Value));
        var before = coordinator.ProcessorTime;
        var options = new WorkerOptions(HostAndPort.Parse(address)!, key, new HostAndPort("127.0.0.1", 0), TimeSpan.FromMinutes(1), Stay: false);
        new WorkerNode(options, threads, _ => { }).RunAsync(default).Wait();
        return (coordinator.Line("writing the tables").Seconds - coordinator.Line("joined").Seconds, (coordinator.ProcessorTime - before).TotalSeconds);
    }
}
