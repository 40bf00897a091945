using System.Net;
using System.Runtime.Serialization;
using Akka.Actor;
using Akka.Actor.Setup;
using Akka.Configuration;
using Akka.Remote.Transport;
using Akka.Remote.Transport.DotNetty;
using Akka.Serialization;
using Google.Protobuf;

namespace Empalign.Protocol.Network;

/// <summary>Starts the actor systems that form the cluster, with mutual TLS pinned to the key.</summary>
internal static class ClusterNode
{
    /// <summary>It sorts before every worker's alias, which makes the coordinator the cluster's leader.</summary>
    public const string CoordinatorAlias = "coordinator";
    public const int AliasPort = 1;
    public const string GatewayName = "gateway";
    public const string WorkerRole = "worker";

    /// <summary>How long either side bears the other's silence.</summary>
    public static readonly TimeSpan LongestSilence = TimeSpan.FromSeconds(15);

    public static Address CoordinatorAddress { get; } = new("akka.ssl.tcp", LocalSystem.Name, CoordinatorAlias, AliasPort);

    /// <summary>The coordinator watches every member, and its gateway alone downs them.</summary>
    public static (ActorSystem System, int Port) StartCoordinator(IPEndPoint bind, ClusterKey key, Action onWrongKey, Action<string>? akkaLog)
    {
        var star = new StarSetup(CoordinatorAlias, null);
        var system = Start(star, bind, key, onWrongKey, akkaLog, $$"""
            akka.cluster {
              roles = [coordinator]
              # Members hear of each other only from here, and a worker gets no batch until it is up.
              gossip-interval = 100ms
              gossip-different-view-probability = 1
              leader-actions-interval = 100ms
              periodic-tasks-initial-delay = 100ms
              # One frozen member must not keep the others out.
              allow-weakly-up-members = 1s
              failure-detector {
                monitored-by-nr-of-members = 100000
                acceptable-heartbeat-pause = {{LongestSilence.TotalSeconds}}s
              }
            }
            """);
        return (system, star.BoundPort);
    }

    /// <summary>A worker cannot reach the others, so it passes no judgement on any member. Its alias is never used twice.</summary>
    public static ActorSystem StartWorker(IPEndPoint bind, IPEndPoint coordinator, ClusterKey key, Action<string>? akkaLog) =>
        Start(new StarSetup($"worker-{Guid.NewGuid():N}", coordinator), bind, key, () => { }, akkaLog, $$"""
            akka.cluster.roles = [{{WorkerRole}}]
            akka.cluster.failure-detector {
              implementation-class = "Akka.Remote.DeadlineFailureDetector, Akka.Remote"
              monitored-by-nr-of-members = 1
              heartbeat-interval = 1h
              acceptable-heartbeat-pause = 3650d
            }
            """);

    private static ActorSystem Start(StarSetup star, IPEndPoint bind, ClusterKey key, Action onWrongKey, Action<string>? akkaLog, string roleSettings)
    {
        var settings = ConfigurationFactory.ParseString($$"""
            akka.actor {
              provider = cluster
              serializers {
                frame = "{{NameOf<FrameSerializer>()}}"
                proto = "{{NameOf<RefusedProtobuf>()}}"
                daemon-create = "{{NameOf<RefusedDeployment>()}}"
                akka-misc = "{{NameOf<RefusedMiscellany>()}}"
                akka-system-msg = "{{NameOf<RefusedSystemMessages>()}}"
              }
              serialization-bindings { "{{NameOf<Frame>()}}" = frame }
            }
            akka.remote {
              # The coordinator never dials, so it must answer on the connection that a worker opened.
              use-passive-connections = on
              untrusted-mode = on
              trusted-selection-paths = ["/system/cluster/core/daemon", "/system/cluster/heartbeatReceiver", "/user/{{GatewayName}}"]
              retry-gate-closed-for = 60s
              flush-wait-on-shutdown = 1s
              prune-quarantine-marker-after = 10m
              dot-netty.tcp {
                transport-class = "{{NameOf<StarTransport>()}}"
                hostname = "{{bind.Address}}"
                port = {{bind.Port}}
                enable-ssl = true
                # On Linux this would also let a second coordinator share the port.
                tcp-reuse-addr = off
                # Left to the system, the buffers grow to suit a distant link.
                send-buffer-size = 0b
                receive-buffer-size = 0b
              }
            }
            akka.cluster {
              downing-provider-class = ""
              log-info = off
            }
            """);
        var tls = new DotNettySslSetup(key.Certificate, suppressValidation: false, requireMutualAuthentication: true, (shown, _, _, _, _) =>
        {
            var matches = key.Matches(shown);
            if (!matches)
            {
                onWrongKey();
            }

            return matches;
        });
        var config = ConfigurationFactory.ParseString(roleSettings).WithFallback(settings).WithFallback(LocalSystem.Settings);
        return ActorSystem.Create(LocalSystem.Name, AkkaLog.SetupOf(config, akkaLog).And(tls).And(star));
    }

    private static string NameOf<T>() => $"{typeof(T).FullName}, {typeof(T).Assembly.GetName().Name}";
}

/// <summary>Takes the id of one of Akka's serializers that would build a type, an exception or an actor named by the sender.</summary>
internal abstract class RefusedSerializer(ExtendedActorSystem system, int id) : SerializerWithStringManifest(system)
{
    public override int Identifier => id;

    public override string Manifest(object o) => "";

    public override byte[] ToBinary(object obj) => throw new SerializationException($"{obj.GetType()} may not cross the network.");

    public override object FromBinary(byte[] bytes, string manifest) => throw new SerializationException($"Serializer {id} is switched off.");
}

internal sealed class RefusedJson : RefusedSerializer
{
    // Akka hands this one the settings of the serializer that it replaces.
    public RefusedJson(ExtendedActorSystem system, Config settings)
        : base(system, 1) => _ = settings;
}

internal sealed class RefusedProtobuf(ExtendedActorSystem system) : RefusedSerializer(system, 2);

internal sealed class RefusedDeployment(ExtendedActorSystem system) : RefusedSerializer(system, 3);

internal sealed class RefusedMiscellany(ExtendedActorSystem system) : RefusedSerializer(system, 16);

internal sealed class RefusedSystemMessages(ExtendedActorSystem system) : RefusedSerializer(system, 22);

/// <summary>A node's place in the star.</summary>
/// <param name="alias">The host name in its Akka address, which is never looked up.</param>
/// <param name="coordinator">Where a worker's one connection goes. Null on the coordinator, which never dials.</param>
internal sealed class StarSetup(string alias, IPEndPoint? coordinator) : Setup
{
    private IPEndPoint? _undialled = coordinator;

    public string Alias => alias;

    public int BoundPort { get; set; }

    public IPEndPoint? TakeConnection() => Interlocked.Exchange(ref _undialled, null);
}

/// <summary>
/// Akka's TLS transport, restricted to a star: a worker dials the coordinator once, and nobody dials anything else.
/// So workers need no open port, any name for the coordinator reaches it, and a dying worker cannot fail a handshake
/// that the coordinator began, which Akka answers by shutting the dialling system down.
/// </summary>
internal sealed class StarTransport : Transport
{
    private const string InnerType = "Akka.Remote.Transport.DotNetty.TcpTransport, Akka.Remote";

    private readonly Transport _inner;
    private readonly StarSetup _setup;

    public StarTransport(ActorSystem system, Config config)
    {
        // The class is internal to Akka, which builds it from its name in this same way.
        _inner = Activator.CreateInstance(Type.GetType(InnerType, throwOnError: true)!, system, config) as Transport
            ?? throw new ConfigurationException($"{InnerType} is not a transport.");
        _setup = system.Settings.Setup.Get<StarSetup>().Value;
        (System, Config, SchemeIdentifier, MaximumPayloadBytes) = (system, config, _inner.SchemeIdentifier, _inner.MaximumPayloadBytes);
    }

    public override async Task<(Address, TaskCompletionSource<IAssociationEventListener>)> Listen()
    {
        var (bound, listener) = await _inner.Listen().ConfigureAwait(false);
        _setup.BoundPort = bound.Port.GetValueOrDefault();
        return (bound.WithHost(_setup.Alias).WithPort(ClusterNode.AliasPort), listener);
    }

    public override async Task<AssociationHandle> Associate(Address remoteAddress)
    {
        if (remoteAddress.Host != ClusterNode.CoordinatorAlias || _setup.TakeConnection() is not { } real)
        {
            throw new InvalidAssociationException($"{remoteAddress} is not dialled from here.");
        }

        var handle = await _inner.Associate(remoteAddress.WithHost(real.Address.ToString()).WithPort(real.Port)).ConfigureAwait(false);
        return new AliasedHandle(handle, remoteAddress);
    }

    public override bool IsResponsibleFor(Address remote) => true;

    public override Task<bool> Shutdown() => _inner.Shutdown();

    private sealed class AliasedHandle : AssociationHandle
    {
        private readonly AssociationHandle _inner;

        public AliasedHandle(AssociationHandle inner, Address alias)
            : base(inner.LocalAddress, alias) => (_inner, ReadHandlerSource) = (inner, inner.ReadHandlerSource);

        public override bool Write(ByteString payload) => _inner.Write(payload);

        [Obsolete("Akka marks it so, and still calls it.")]
        public override void Disassociate() => _inner.Disassociate();
    }
}
