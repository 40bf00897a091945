using Akka.Actor;
using Akka.Cluster;
using Akka.Remote;
using Empalign.Protocol.Network;

namespace Empalign.Coordinator.Gateway;

/// <summary>Asks to be told when no worker is connected.</summary>
internal sealed record AwaitEmpty;

/// <summary>Founds the cluster, gives each member a <see cref="RemoteWorker"/>, and downs those that fall silent or hang up.</summary>
internal sealed class GatewayActor(IActorRef coordinator) : UntypedActor
{
    private readonly Cluster _cluster = Cluster.Get(Context.System);

    // A connected worker that has not spoken yet has no stand-in.
    private readonly Dictionary<Address, IActorRef?> _connected = [];
    private IActorRef? _awaitingEmpty;

    protected override void PreStart()
    {
        Context.System.EventStream.Subscribe(Self, typeof(AssociatedEvent));
        Context.System.EventStream.Subscribe(Self, typeof(DisassociatedEvent));
        _cluster.Subscribe(Self, ClusterEvent.InitialStateAsEvents, typeof(ClusterEvent.UnreachableMember));
        _cluster.Join(_cluster.SelfAddress);
    }

    protected override SupervisorStrategy SupervisorStrategy() => Akka.Actor.SupervisorStrategy.StoppingStrategy;

    protected override void OnReceive(object message)
    {
        switch (message)
        {
            case AssociatedEvent connected:
                _connected.TryAdd(connected.RemoteAddress, null);
                break;
            case Frame frame when _connected.TryGetValue(Sender.Path.Address, out var standIn):
                standIn ??= _connected[Sender.Path.Address] = Context.ActorOf(Props.Create<RemoteWorker>(Sender, coordinator));
                standIn.Tell(frame);
                break;
            case DisassociatedEvent hungUp:
                Drop(hungUp.RemoteAddress);
                break;
            case ClusterEvent.UnreachableMember silent:
                _cluster.Down(silent.Member.Address);
                Drop(silent.Member.Address);
                break;
            case AwaitEmpty:
                _awaitingEmpty = Sender;
                break;
        }

        if (_connected.Count == 0)
        {
            _awaitingEmpty?.Tell(true);
            _awaitingEmpty = null;
        }
    }

    private void Drop(Address address)
    {
        if (_connected.Remove(address, out var standIn))
        {
            _cluster.Down(address);

            // Behind the frames already passed on, so that a last result or a resignation is still heard.
            standIn?.Tell(PoisonPill.Instance);
        }
    }
}
