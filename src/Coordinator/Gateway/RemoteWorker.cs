using Akka.Actor;
using Akka.Cluster;
using Empalign.Protocol;
using Empalign.Protocol.Network;

namespace Empalign.Coordinator.Gateway;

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
