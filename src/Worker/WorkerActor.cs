using Akka.Actor;
using Akka.Cluster;
using Akka.Remote;
using Empalign.Protocol;
using Empalign.Protocol.Network;

namespace Empalign.Worker;

/// <summary>Enlists with a coordinator, near or far, and answers its batches from the compute threads.</summary>
internal sealed class WorkerActor(IActorRef coordinator, string name, ComputeThreads threads) : UntypedActor, IDisposable
{
    private readonly CancellationTokenSource _stopped = new();

    public static Props Props(IActorRef coordinator, string name, ComputeThreads threads) =>
        Akka.Actor.Props.Create<WorkerActor>(coordinator, name, threads);

    public void Dispose() => _stopped.Dispose();

    protected override void PreStart() => coordinator.Tell(new Enlist(ProgramVersion.Current, name, threads.Count));

    protected override void OnReceive(object message)
    {
        switch (message)
        {
            case Compute request:
                var self = Self;
                threads.Post(request, answer => coordinator.Tell(answer, self), _stopped.Token);
                break;
            case RunFinished:
                Context.Stop(Self);
                break;
        }
    }

    protected override void PostStop() => _stopped.Cancel();
}

/// <summary>
/// A worker's end of one connection: joins the cluster, then stands in for the coordinator towards a <see cref="WorkerActor"/>.
/// It ends the session with the coordinator's last word, or with <see cref="Dismissed"/> when contact is lost.
/// </summary>
internal sealed class CoordinatorLink(string name, ComputeThreads threads, Action onWelcomed, TaskCompletionSource<Message> ended)
    : UntypedActor, IWithTimers
{
    private static readonly TimeSpan HeartbeatInterval = TimeSpan.FromSeconds(1);

    private readonly ActorSelection _gateway = Context.ActorSelection(new RootActorPath(ClusterNode.CoordinatorAddress) / "user" / ClusterNode.GatewayName);
    private readonly Cluster _cluster = Cluster.Get(Context.System);
    private readonly FrameJoiner _joiner = new();
    private IActorRef? _worker;
    private Enlist? _unanswered;
    private int _silentBeats;

    public ITimerScheduler Timers { get; set; } = null!;

    protected override void PreStart()
    {
        Context.System.EventStream.Subscribe(Self, typeof(DisassociatedEvent));
        _cluster.Subscribe(Self, ClusterEvent.InitialStateAsEvents, typeof(ClusterEvent.IMemberEvent));
        _cluster.Join(ClusterNode.CoordinatorAddress);
        Timers.StartPeriodicTimer(nameof(Heartbeat), new Heartbeat(), HeartbeatInterval);
    }

    protected override void OnReceive(object message)
    {
        switch (message)
        {
            case ClusterEvent.IMemberEvent { Member: { Status: MemberStatus.Down or MemberStatus.Removed } member } when member.Address == _cluster.SelfAddress:
            case DisassociatedEvent lost when lost.RemoteAddress == ClusterNode.CoordinatorAddress:
                End(new Dismissed());
                break;
            case ClusterEvent.IMemberEvent:
                _worker ??= Context.ActorOf(WorkerActor.Props(Self, name, threads));
                EnlistAgain();
                break;
            case Frame frame:
                _silentBeats = 0;
                Receive(_joiner.Add(frame));
                break;
            case Heartbeat when ++_silentBeats * HeartbeatInterval > ClusterNode.LongestSilence:
                End(new Dismissed());
                break;
            case Heartbeat when _worker is null:
                break;
            case Heartbeat when _unanswered is not null:
                EnlistAgain();
                break;
            case Message outgoing:
                _unanswered = outgoing as Enlist ?? _unanswered;
                Frame.Send(outgoing, _gateway, Self);
                break;
        }
    }

    protected override void PreRestart(Exception reason, object message) => End(new Dismissed());

    protected override void PostStop() => ended.TrySetResult(new Dismissed());

    // The gateway hears no member before it is up, and this member may learn of that long afterwards.
    private void EnlistAgain()
    {
        if (_unanswered is not null)
        {
            Frame.Send(_unanswered, _gateway, Self);
        }
    }

    private void Receive(Message? message)
    {
        switch (message)
        {
            case Welcomed:
                _unanswered = null;
                onWelcomed();
                break;
            case Compute:
                _worker?.Tell(message);
                break;
            case RunFinished or Rejected or Dismissed:
                End(message);
                break;
        }
    }

    private void End(Message lastWord)
    {
        ended.TrySetResult(lastWord);
        Context.Stop(Self);
    }
}
