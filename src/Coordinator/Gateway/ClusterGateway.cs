using System.Diagnostics;
using System.Net;
using Akka.Actor;
using Empalign.Protocol.Network;

namespace Empalign.Coordinator.Gateway;

/// <summary>
/// The coordinator's door to the cluster. It has an actor system of its own, which is started again whenever it stops,
/// so trouble on the network never reaches the schedule, the store or the local threads.
/// </summary>
internal sealed class ClusterGateway : IAsyncDisposable
{
    private static readonly TimeSpan BetweenStarts = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan BetweenWrongKeyLines = TimeSpan.FromMinutes(1);

    // Workers that were waiting need this long to find even the shortest run, and hear that it is done.
    private static readonly TimeSpan ShortestOpening = TimeSpan.FromSeconds(3);
    private static readonly TimeSpan LongestFarewell = TimeSpan.FromSeconds(4);

    private readonly CancellationTokenSource _closing = new();
    private readonly Stopwatch _open = Stopwatch.StartNew();
    private readonly ClusterKey _key;
    private readonly IActorRef _coordinator;
    private readonly Action<string> _log;
    private readonly Action<string>? _akkaLog;
    private readonly Task _keptOpen;
    private TimeSpan _nextWrongKeyLine;
    private IActorRef _gateway = ActorRefs.Nobody;

    public ClusterGateway(IPEndPoint bind, ClusterKey key, IActorRef coordinator, Action<string> log, bool verbose = false)
    {
        (EndPoint, _key, _coordinator, _log) = (bind, key, coordinator, log);
        _akkaLog = verbose ? log : null;
        Start();
        _keptOpen = KeepOpenAsync();
    }

    /// <summary>Where it listens, with the real port if any free one was asked for.</summary>
    public IPEndPoint EndPoint { get; private set; }

    public ActorSystem? System { get; private set; }

    /// <summary>Gives the workers a moment to hear that the run is done.</summary>
    public async Task LetWorkersLeaveAsync()
    {
        await Task.Delay(TimeSpan.FromTicks(Math.Max(0, (ShortestOpening - _open.Elapsed).Ticks)));
        await ((Task)_gateway.Ask<bool>(new AwaitEmpty(), LongestFarewell)).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    public async ValueTask DisposeAsync()
    {
        await _closing.CancelAsync();
        await _keptOpen.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await Task.WhenAny(System?.Terminate() ?? Task.CompletedTask, Task.Delay(LongestFarewell));
        _closing.Dispose();
    }

    private void Start()
    {
        var (system, port) = ClusterNode.StartCoordinator(EndPoint, _key, LogWrongKey, _akkaLog);
        (System, EndPoint) = (system, new IPEndPoint(EndPoint.Address, port));
        _gateway = system.ActorOf(Props.Create<GatewayActor>(_coordinator), ClusterNode.GatewayName);
    }

    private async Task KeepOpenAsync()
    {
        while (true)
        {
            await (System?.WhenTerminated ?? Task.CompletedTask).WaitAsync(_closing.Token);
            await Task.Delay(BetweenStarts, _closing.Token);
            try
            {
                Start();
                _log("The network side stopped, and was started again. Workers will rejoin.");
            }
            catch (Exception error)
            {
                _log($"The network side stopped, and cannot start again yet: {error.GetBaseException().Message}");
            }
        }
    }

    private void LogWrongKey()
    {
        if (_open.Elapsed >= _nextWrongKeyLine)
        {
            _nextWrongKeyLine = _open.Elapsed + BetweenWrongKeyLines;
            _log("A connection was refused: it did not show this run's key.");
        }
    }
}
