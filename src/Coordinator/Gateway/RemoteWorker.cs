using Akka.Actor;
using Empalign.Protocol;
using Empalign.Protocol.Network;

namespace Empalign.Coordinator.Gateway;

/// <summary>Stands in for a worker across the network. The coordinator watches it, so stopping it is how that worker is lost.</summary>
internal sealed class RemoteWorker(IActorRef link, IActorRef coordinator) : UntypedActor
{
    private readonly FrameJoiner _joiner = new();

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

    private void Receive(Message? message)
    {
        if (message is Heartbeat)
        {
            Send(message);
        }

        if (message is not null)
        {
            coordinator.Tell(message);
        }
    }

    private void Send(Message message)
    {
        foreach (var frame in Frame.Split(message))
        {
            link.Tell(frame, ActorRefs.NoSender);
        }
    }

    protected override void PostStop() => Send(new Dismissed());
}
