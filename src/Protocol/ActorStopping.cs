using Akka.Actor;

namespace Empalign.Protocol;

internal static class ActorStopping
{
    /// <summary>Stops a local actor once it has handled the mail that it already has, and waits for that.</summary>
    public static async Task StopAsync(this IActorRef actor)
    {
        var stopped = actor.WatchAsync();
        actor.Tell(PoisonPill.Instance);
        await stopped.ConfigureAwait(false);
    }
}
