using System.Diagnostics;
using System.Net;
using Akka.Actor;
using Akka.Cluster;
using Akka.Remote;
using Empalign.Protocol;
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

/// <summary>Asks to be told when the cluster has no other member.</summary>
internal sealed record AwaitEmpty;

/// <summary>
/// Founds the cluster, whose membership is the roster: a member that is up with the worker's role has a <see cref="RemoteWorker"/>,
/// until it exits or is downed. The gateway downs those that fall silent or hang up.
/// </summary>
internal sealed class GatewayActor(IActorRef coordinator) : UntypedActor
{
    private readonly Cluster _cluster = Cluster.Get(Context.System);
    private readonly Dictionary<Address, Member> _members = [];
    private readonly Dictionary<Address, IActorRef> _standIns = [];
    private IActorRef? _awaitingEmpty;

    protected override void PreStart()
    {
        Context.System.EventStream.Subscribe(Self, typeof(DisassociatedEvent));
        _cluster.Subscribe(Self, ClusterEvent.InitialStateAsEvents, typeof(ClusterEvent.IMemberEvent), typeof(ClusterEvent.UnreachableMember));
        _cluster.Join(_cluster.SelfAddress);
    }

    protected override SupervisorStrategy SupervisorStrategy() => Akka.Actor.SupervisorStrategy.StoppingStrategy;

    protected override void OnReceive(object message)
    {
        switch (message)
        {
            case Frame frame when _members.TryGetValue(Sender.Path.Address, out var member) && IsAdmitted(member):
                Pass(frame, member);
                break;
            case ClusterEvent.IMemberEvent { Member: { Status: MemberStatus.Down or MemberStatus.Removed } gone }:
                _members.Remove(gone.Address);
                Drop(gone.Address);
                break;
            case ClusterEvent.MemberExited { Member: var member }:
                _members[member.Address] = member;
                Drop(member.Address);
                break;
            case ClusterEvent.IMemberEvent { Member: var member } when member.Address != _cluster.SelfAddress:
                _members[member.Address] = member;
                break;
            case DisassociatedEvent hungUp when !IsExiting(hungUp.RemoteAddress):
                _cluster.Down(hungUp.RemoteAddress);
                break;
            case ClusterEvent.UnreachableMember silent:
                _cluster.Down(silent.Member.Address);
                break;
            case AwaitEmpty:
                _awaitingEmpty = Sender;
                break;
        }

        if (_awaitingEmpty is not null && _members.Keys.All(IsExiting))
        {
            _awaitingEmpty.Tell(true);
            _awaitingEmpty = null;
        }
    }

    private static bool IsAdmitted(Member member) => member.Status is MemberStatus.WeaklyUp or MemberStatus.Up or MemberStatus.Leaving;

    private bool IsExiting(Address address) => _members.GetValueOrDefault(address)?.Status == MemberStatus.Exiting;

    private void Pass(Frame frame, Member member)
    {
        // Workers of versions that had no roles must still be told what is wrong.
        if (!member.HasRole(ClusterNode.WorkerRole))
        {
            Frame.Send(Rejected.ForVersion("an older empalign"), Sender, ActorRefs.NoSender);
            return;
        }

        if (!_standIns.TryGetValue(member.Address, out var standIn))
        {
            _standIns[member.Address] = standIn = Context.ActorOf(Props.Create<RemoteWorker>(Sender, coordinator));
        }

        standIn.Tell(frame);
    }

    private void Drop(Address address)
    {
        if (_standIns.Remove(address, out var standIn))
        {
            // Behind the frames already passed on, so that a last result or a resignation is still heard.
            standIn.Tell(PoisonPill.Instance);
        }
    }
}

/// <summary>Stands in for a worker across the network. The coordinator watches it, so stopping it is how that worker is lost.</summary>
internal sealed class RemoteWorker(IActorRef link, IActorRef coordinator) : UntypedActor
{
    private readonly Cluster _cluster = Cluster.Get(Context.System);
    private readonly FrameJoiner _joiner = new();
    private bool _hasEnlisted;

    protected override void OnReceive(object message)
    {
        switch (message)
        {
            case Frame frame:
                Receive(_joiner.Add(frame));
                break;
            case Message outgoing:
                Send(outgoing);
                break;
        }
    }

    protected override void PostStop() => Frame.Send(new Dismissed(), link, ActorRefs.NoSender);

    private void Receive(Message? message)
    {
        // A worker asks until it is answered.
        if (message is null || (message is Enlist && _hasEnlisted))
        {
            return;
        }

        _hasEnlisted |= message is Enlist;
        if (message is Heartbeat)
        {
            Send(message);
        }

        coordinator.Tell(message);
    }

    private void Send(Message message)
    {
        Frame.Send(message, link, ActorRefs.NoSender);

        // A worker's own wish to leave would reach us only when its gossip happened to choose us, among members that it cannot reach.
        if (message is RunFinished or Dismissed or Rejected)
        {
            _cluster.Leave(link.Path.Address);
        }
    }
}
