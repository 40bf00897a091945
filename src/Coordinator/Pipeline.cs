using Akka.Actor;
using Empalign.Coordinator.Aggregation;
using Empalign.Coordinator.Scheduling;
using Empalign.Coordinator.Storage;
using Empalign.Protocol;

namespace Empalign.Coordinator;

/// <summary>A running coordinator and its aggregator.</summary>
/// <param name="Coordinator">Where workers enlist.</param>
/// <param name="Aggregator">The one user of the store, until the run has ended or the pipeline is stopped.</param>
/// <param name="Ended">Completes once every job is committed; is cancelled by an interruption; fails when the store does.</param>
internal sealed record Pipeline(IActorRef Coordinator, IActorRef Aggregator, Task Ended)
{
    public static Pipeline Start(ActorSystem system, Coordination run, RunStore store, CancellationToken interruption)
    {
        var ended = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        var aggregator = system.ActorOf(AggregatorActor.Props(run.Plan, store, run.Summary, ended, interruption));
        var coordinator = system.ActorOf(Props.Create<CoordinatorActor>(run, aggregator, ended));
        return new Pipeline(coordinator, aggregator, AwaitEndAsync(ended.Task, aggregator, interruption));
    }

    public Task StopAsync() => Task.WhenAll(Coordinator.StopAsync(), Aggregator.StopAsync());

    private static async Task AwaitEndAsync(Task ended, IActorRef aggregator, CancellationToken interruption)
    {
        using var registration = interruption.Register(() => aggregator.Tell(new Interrupt()));
        await ended.ConfigureAwait(false);
    }
}
