using Akka.Actor;
using Empalign.Protocol;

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
