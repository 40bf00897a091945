using Akka.Actor;
using Akka.Configuration;

namespace Empalign.Protocol;

/// <summary>An actor system with no socket, and the settings that every system here shares.</summary>
internal static class LocalSystem
{
    public const string Name = "empalign";

    /// <summary>The dispatcher for an actor that blocks: it gets a thread of its own.</summary>
    public const string OwnThread = "own-thread";

    /// <summary>Akka prints nothing and leaves signals to us, so that our own handler commits before anything stops.</summary>
    public const string Settings = $$"""
        akka {
          loggers = []
          loglevel = WARNING
          stdout-loglevel = OFF
          log-dead-letters = off
          log-dead-letters-during-shutdown = off
          coordinated-shutdown.run-by-clr-shutdown-hook = off
          coordinated-shutdown.run-by-actor-system-terminate = off
          actor.serializers.json = "Empalign.Protocol.Network.RefusedJson, Empalign.Protocol"
        }
        {{OwnThread}}.type = PinnedDispatcher
        """;

    /// <param name="akkaLog">Takes Akka's own log, if anyone wants it.</param>
    public static ActorSystem Start(Action<string>? akkaLog) => ActorSystem.Create(Name, AkkaLog.SetupOf(ConfigurationFactory.ParseString(Settings), akkaLog));
}
