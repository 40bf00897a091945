using System.Diagnostics;
using System.Net;
using System.Net.Security;
using System.Net.Sockets;
using System.Security.Authentication;
using Akka.Actor;
using Akka.Cluster;
using Empalign.Analysis.Studies;
using Empalign.Protocol;
using Empalign.Protocol.Network;

namespace Empalign.Worker;

/// <param name="KeyPath">The run's key file, which need not exist yet.</param>
/// <param name="Bind">The endpoint that Akka makes every node open. Nothing connects to it.</param>
/// <param name="Patience">How long to go without a coordinator; null for ever.</param>
/// <param name="Stay">Whether to wait for another run after this one.</param>
/// <param name="Verbose">Whether to say what Akka logs too.</param>
internal sealed record WorkerOptions(HostAndPort Coordinator, string KeyPath, HostAndPort Bind, TimeSpan? Patience, bool Stay, bool Verbose = false);

/// <summary>
/// A worker process: one session after another, each with a new actor system and one connection. Whatever ends a session,
/// be it downing, quarantine or a cut, the next starts clean, so nothing of one run can reach another.
/// </summary>
internal sealed class WorkerNode(WorkerOptions options, ComputeThreads threads, Action<string> say)
{
    private static readonly TimeSpan BetweenAttempts = TimeSpan.FromMilliseconds(400);
    private static readonly TimeSpan AfterRun = TimeSpan.FromSeconds(2);
    private static readonly TimeSpan Farewell = TimeSpan.FromSeconds(2);

    private readonly Stopwatch _alone = Stopwatch.StartNew();

    /// <summary>Works until the run is done.</summary>
    /// <exception cref="RefusalException">The key or the program version is not the coordinator's, or the program is broken.</exception>
    /// <exception cref="TimeoutException">There was no coordinator for too long.</exception>
    /// <exception cref="OperationCanceledException">It was told to stop, and has handed its work back.</exception>
    public async Task RunAsync(CancellationToken cancellation)
    {
        options.Bind.ToFreeEndPoint();
        var told = "";
        while (true)
        {
            var (lastWord, obstacle) = await AttemptAsync(cancellation);
            cancellation.ThrowIfCancellationRequested();
            if (lastWord is Rejected rejected)
            {
                throw new RefusalException(rejected.Reason);
            }

            if (lastWord is RunFinished && !options.Stay)
            {
                say("The run is done.");
                return;
            }

            var news = lastWord switch
            {
                RunFinished => "The run is done. Staying for the next.",
                Dismissed => "Lost the coordinator. Joining again.",
                _ => $"Waiting for the coordinator at {options.Coordinator} ({obstacle}).",
            };
            if (news != told || lastWord is Dismissed)
            {
                say(told = news);
            }

            if (_alone.Elapsed > options.Patience)
            {
                throw new TimeoutException(
                    $"Giving up: no coordinator at {options.Coordinator} for {options.Patience.Value.TotalSeconds} s ({obstacle}). "
                    + "The run may have ended. To wait longer, raise --give-up-after.");
            }

            await Task.Delay(lastWord is RunFinished ? AfterRun : BetweenAttempts, cancellation);
        }
    }

    // The coordinator moves a worker that it is done with out of the cluster. Hanging up sooner would get it downed.
    private static async Task AwaitRemovalAsync(ActorSystem system)
    {
        var removed = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        Cluster.Get(system).RegisterOnMemberRemoved(() => removed.TrySetResult());
        await Task.WhenAny(removed.Task, Task.Delay(Farewell));
    }

    private async Task<(Message? LastWord, string Obstacle)> AttemptAsync(CancellationToken cancellation)
    {
        if (!File.Exists(options.KeyPath))
        {
            return (null, $"the key file {options.KeyPath} does not exist; the coordinator creates it");
        }

        using var key = ClusterKey.Load(options.KeyPath);
        var (found, obstacle, _) = await CoordinatorProbe.FindAsync(options.Coordinator, key, options.KeyPath, cancellation);
        return found is null ? (null, obstacle) : (await SessionAsync(found, key, cancellation), "it did not answer");
    }

    private async Task<Message> SessionAsync(IPEndPoint coordinator, ClusterKey key, CancellationToken cancellation)
    {
        var ended = new TaskCompletionSource<Message>(TaskCreationOptions.RunContinuationsAsynchronously);
        var system = ClusterNode.StartWorker(options.Bind.ToFreeEndPoint(), coordinator, key, options.Verbose ? say : null);
        var onWelcomed = () =>
        {
            _alone.Reset();
            say($"Joined {options.Coordinator} with {threads.Count} thread{(threads.Count == 1 ? "" : "s")}.");
        };
        try
        {
            var link = system.ActorOf(Props.Create<CoordinatorLink>($"{Environment.MachineName}/{Environment.ProcessId}", threads, onWelcomed, ended));
            await using var resign = cancellation.Register(() =>
            {
                link.Tell(new Resigned());
                _ = Task.Delay(Farewell, CancellationToken.None).ContinueWith(_ => ended.TrySetResult(new Dismissed()), TaskScheduler.Default);
            });
            var lastWord = await ended.Task;
            if (lastWord is RunFinished)
            {
                _alone.Reset();
            }

            if (lastWord is RunFinished or Rejected || cancellation.IsCancellationRequested)
            {
                await AwaitRemovalAsync(system);
            }

            return lastWord;
        }
        finally
        {
            _alone.Start();
            await Task.WhenAny(system.Terminate(), Task.Delay(ClusterNode.LongestSilence, CancellationToken.None));
        }
    }
}

/// <summary>Looks for the coordinator with a bare TLS handshake, which can say what is wrong where a failed join cannot.</summary>
internal static class CoordinatorProbe
{
    private static readonly TimeSpan LongestAttempt = TimeSpan.FromSeconds(5);

    /// <exception cref="RefusalException">What answers there has another key.</exception>
    public static async Task<Finding> FindAsync(HostAndPort address, ClusterKey key, string keyPath, CancellationToken cancellation)
    {
        IPAddress[] hosts;
        try
        {
            hosts = IPAddress.TryParse(address.Host, out var literal) ? [literal] : await Dns.GetHostAddressesAsync(address.Host, cancellation);
        }
        catch (SocketException error)
        {
            return new Finding(null, error.Message.TrimEnd('.'));
        }

        var finding = await FindAmongAsync(hosts.Select(host => new IPEndPoint(host, address.Port)), key, LongestAttempt, cancellation);
        return finding.HasOtherKey
            ? throw new RefusalException($"Wrong key: the coordinator at {address} does not use the key in {keyPath}. Copy its --key file to this machine.")
            : finding;
    }

    /// <summary>Tries all of a name's addresses at once, so that one which drops packets hides no other.</summary>
    public static async Task<Finding> FindAmongAsync(IEnumerable<IPEndPoint> endPoints, ClusterKey key, TimeSpan limit, CancellationToken cancellation)
    {
        using var attempts = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        attempts.CancelAfter(limit);
        var findings = await Task.WhenAll(endPoints.Select(async endPoint =>
        {
            var finding = await TryAsync(endPoint, key, attempts.Token);
            await (finding.Found is null ? Task.CompletedTask : attempts.CancelAsync());
            return finding;
        }));
        cancellation.ThrowIfCancellationRequested();

        var obstacles = findings.Select(finding => finding.Obstacle).Distinct().DefaultIfEmpty("the name has no address");
        return Array.Find(findings, finding => finding.Found is not null)
            ?? new Finding(null, string.Join("; ", obstacles), Array.Exists(findings, finding => finding.HasOtherKey));
    }

    private static async Task<Finding> TryAsync(IPEndPoint endPoint, ClusterKey key, CancellationToken cancellation)
    {
        var wrongKey = false;
        try
        {
            using var client = new TcpClient(endPoint.AddressFamily);
            await client.ConnectAsync(endPoint, cancellation);
            await using var tls = new SslStream(client.GetStream());
            await tls.AuthenticateAsClientAsync(
                new SslClientAuthenticationOptions
                {
                    TargetHost = "empalign",
                    LocalCertificateSelectionCallback = (_, _, _, _, _) => key.Certificate,
                    RemoteCertificateValidationCallback = (_, shown, _, _) =>
                    {
                        var matches = key.Matches(shown);
                        wrongKey = !matches;
                        return matches;
                    },
                },
                cancellation);
            return new Finding(endPoint, "");
        }
        catch (Exception error) when (error is SocketException or IOException or AuthenticationException)
        {
            return new Finding(null, error.Message.TrimEnd('.'), wrongKey);
        }
        catch (OperationCanceledException)
        {
            return new Finding(null, "no answer; a firewall may block the port");
        }
    }

    /// <summary>Where the coordinator answered, or else why it did not.</summary>
    internal sealed record Finding(IPEndPoint? Found, string Obstacle, bool HasOtherKey = false);
}
