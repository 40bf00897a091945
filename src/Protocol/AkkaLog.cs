using Akka.Actor;
using Akka.Actor.Setup;
using Akka.Configuration;
using Akka.Event;

namespace Empalign.Protocol;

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

    /// <param name="settings">The system's.</param>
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
