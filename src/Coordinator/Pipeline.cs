using Akka.Actor;
using Empalign.Coordinator.Aggregation;
using Empalign.Coordinator.Scheduling;
using Empalign.Coordinator.Storage;

namespace Empalign.Coordinator;

/// <summary>A running coordinator and its aggregator.</summary>
/// <param name="Coordinator">Where workers enlist.</param>
/// <param name="Ended">Completes once the tables are written; is cancelled by an interruption; fails when the store does.</param>
internal sealed record Pipeline(IActorRef Coordinator, Task Ended)
{
    public static Pipeline Start(ActorSystem system, Coordination run, RunStore store, Action writeTables, CancellationToken interruption)
    {
        var ended = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        var aggregator = system.ActorOf(AggregatorActor.Props(store, writeTables, ended));
        interruption.Register(() => aggregator.Tell(new Interrupt()));
        return new Pipeline(system.ActorOf(Props.Create<CoordinatorActor>(run, aggregator, ended)), ended.Task);
    }
}
