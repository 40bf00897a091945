using System.CommandLine;
using Empalign.Cli.Options;
using Empalign.Cli.Views;
using Empalign.Engine.Preparing;
using Empalign.Protocol.Network;
using Empalign.Worker;

namespace Empalign.Cli.Commands;

internal sealed class WorkerCommand : CommandWithExample
{
    private const double DefaultPatienceSeconds = 1800;

    private static readonly Option<HostAndPort?> Join = Flag.Address("--join", "The coordinator, by any name or address that reaches it.").AsRequired();
    private static readonly Option<string?> Key = Flag.Text("--key", "FILE", "A copy of the coordinator's key file.").AsRequired();
    private static readonly Option<int?> Threads = Flag.Whole("--threads", "Threads that compute. Default: all cores.", 1, OptionLimits.MostThreads);
    private static readonly Option<bool> Stay = Flag.Switch("--stay", "When the run is done, wait for the next.");

    private static readonly Option<HostAndPort?> Listen = Flag.Address(
        "--listen", "The worker's own endpoint, which nothing needs to reach. Default: a free port on 127.0.0.1.", defaultPort: 0);

    private static readonly Option<double?> Patience = Flag.Number(
        "--give-up-after",
        "S",
        "Seconds to go without a coordinator. Default: 1800, or for ever with --stay.",
        "seconds, from 0 to 1e9",
        seconds => seconds is >= 0 and <= 1e9);

    public WorkerCommand()
        : base("worker", "Compute for a run on another machine.", "empalign worker --join lab-pc:7400 --key study.key") =>
        AddAll(Join, Key, Threads, Stay, Patience, Listen, RunFlags.Verbose);

    protected override async Task<int> RunAsync(ParseResult parsed, CancellationToken interruption)
    {
        var stay = parsed.GetValue(Stay);
        var patience = parsed.GetValue(Patience) ?? (stay ? null : DefaultPatienceSeconds);
        var options = new WorkerOptions(
            parsed.GetValue(Join)!,
            parsed.GetValue(Key)!,
            parsed.GetValue(Listen) ?? new HostAndPort("127.0.0.1", 0),
            patience is { } seconds ? TimeSpan.FromSeconds(seconds) : null,
            stay,
            parsed.GetValue(RunFlags.Verbose));
        Terminal.Warnings(Processor.SlownessWarning is { } slow ? [slow] : []);
        using var threads = ComputeThreads.Start(parsed.GetValue(Threads) ?? Environment.ProcessorCount, ComputeBatchCommand.Isolation);
        try
        {
            await new WorkerNode(options, threads, Say).RunAsync(interruption);
            return ExitCode.Done;
        }
        catch (OperationCanceledException)
        {
            Say("Stopped. Any unfinished work is back with the coordinator.");
            throw;
        }
    }

    private static void Say(string news) => Terminal.Note($"{DateTime.Now:yyyy-MM-dd HH:mm:ss}  {news}");
}

/// <summary>The child process in which a worker computes a suspect batch. Not for users.</summary>
internal sealed class ComputeBatchCommand : Command
{
    private const string CommandName = "compute-batch";

    public ComputeBatchCommand()
        : base(CommandName)
    {
        Hidden = true;
        SetAction(_ => Isolation.Serve(Console.OpenStandardInput(), Console.OpenStandardOutput(), Computations.OfJobs()));
    }

    /// <summary>Starts this same program, which is either its own executable or a library that `dotnet` runs.</summary>
    public static Isolation Isolation => new(
        Environment.ProcessPath ?? "empalign",
        Path.GetFileNameWithoutExtension(Environment.ProcessPath) == "dotnet" ? [Environment.GetCommandLineArgs()[0], CommandName] : [CommandName]);
}
