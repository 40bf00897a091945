using Akka.Actor;
using Akka.Actor.Setup;
using Akka.Configuration;
using Akka.Event;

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

/// <summary>Hands Akka's own log, from the system's first moment, to whoever asked for it.</summary>
internal sealed class AkkaLog : UntypedActor
{
    private static readonly Config Verbose = ConfigurationFactory.ParseString($$"""
        akka.loggers = ["{{typeof(AkkaLog).AssemblyQualifiedName}}"]
        akka.loglevel = DEBUG
        akka.logger-startup-timeout = 1m
        akka.cluster.log-info = on
        """);

    private readonly Action<string> _write = Context.System.Settings.Setup.Get<Destination>().Value.Write;

    /// <param name="write">Takes each line. With null, nothing is logged.</param>
    public static ActorSystemSetup SetupOf(Config settings, Action<string>? write) => write is null
        ? ActorSystemSetup.Create(BootstrapSetup.Create().WithConfig(settings))
        : BootstrapSetup.Create().WithConfig(Verbose.WithFallback(settings)).And(new Destination(write));

    protected override void OnReceive(object message)
    {
        switch (message)
        {
            case InitializeLogger:
                Sender.Tell(new LoggerInitialized());
                break;
            case LogEvent logged:
                var cause = logged.Cause is { } error ? $" ({error.GetBaseException().Message})" : "";
                _write($"Akka {logged.GetType().Name.ToLowerInvariant()} from {logged.LogSource}: {logged.Message}{cause}");
                break;
        }
    }

    private sealed class Destination(Action<string> write) : Setup
    {
        public Action<string> Write => write;
    }
}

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
