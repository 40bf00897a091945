using System.CommandLine;
using Empalign.Analysis.Studies;
using Empalign.Engine;
using Empalign.Engine.Preparing;
using Empalign.Protocol.Network;

namespace Empalign.Cli.Options;

/// <summary>The flags that say where a run is computed and kept. None changes its results.</summary>
internal static class RunFlags
{
    private static readonly Option<bool> Overwrite = Flag.Switch("--overwrite", "Discard the run in the output folder. Only empalign's own files are removed.");
    private static readonly Option<HostAndPort?> Listen = Flag.Address("--listen", "Accept workers at this address. 0.0.0.0 means all of this machine's.");
    private static readonly Option<string?> Key = Flag.Text("--key", "FILE", "The secret that workers must have. Created if it is missing.");

    private static readonly Option<int?> Threads = Flag.Whole(
        "--threads", "Threads that compute here. Default: all cores. 0: coordinate only.", 0, OptionLimits.MostThreads);

    private static readonly Option<double?> Lease = Flag.Number(
        "--lease",
        "S",
        "Seconds, beyond ten times its expected time, before a batch also goes to another worker. Default: 30.",
        "seconds, from 0.1 to 86400",
        seconds => seconds is >= 0.1 and <= 86400);

    public static Option<string?> Out { get; } = Flag.Text("--out", "DIR", "The folder for the results. The same command resumes a run there.").AsRequired();

    public static Option<bool> Verbose { get; } = Flag.Switch("--verbose", "Also write Akka.NET's own log, to find out why a worker cannot join or is lost.");

    public static IReadOnlyList<Option> AllButOut { get; } = [Overwrite, Threads, Listen, Key, Lease, Verbose];

    public static RunOptions Read(ParseResult parsed, string folder)
    {
        var defaults = new RunOptions { Folder = folder };
        var threads = parsed.GetValue(Threads) ?? defaults.Threads;
        return defaults with
        {
            Overwrite = parsed.GetValue(Overwrite),
            Threads = threads,
            Verbose = parsed.GetValue(Verbose),
            Workers = ReadWorkerAccess(parsed, threads),
            ShortestLease = parsed.GetValue(Lease) is { } seconds ? TimeSpan.FromSeconds(seconds) : defaults.ShortestLease,
        };
    }

    private static WorkerAccess? ReadWorkerAccess(ParseResult parsed, int threads) => (parsed.GetValue(Listen), parsed.GetValue(Key)) switch
    {
        ({ } listen, { } key) => new WorkerAccess(listen, key),
        (not null, null) => throw new RefusalException("--listen needs --key FILE, the secret that admits workers. The file is created if it is missing."),
        (null, not null) => throw new RefusalException("--key admits workers, and needs --listen HOST:PORT."),
        _ when threads == 0 => throw new RefusalException("With --threads 0 only workers compute, so it needs --listen HOST:PORT --key FILE."),
        _ => null,
    };
}
