using System.Net;
using Akka.Actor;
using Akka.Actor.Setup;
using Akka.Configuration;
using Akka.Remote.Transport;
using Google.Protobuf;

namespace Empalign.Protocol.Network;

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
