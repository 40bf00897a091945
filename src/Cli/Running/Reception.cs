using System.Net;
using Akka.Actor;
using Empalign.Cli.Views;
using Empalign.Coordinator.Gateway;
using Empalign.Protocol.Network;

namespace Empalign.Cli.Running;

/// <summary>A run's reception of workers. The address and the key are checked when it is made, before anything is stored or removed.</summary>
internal sealed class Reception : IAsyncDisposable
{
    private readonly Door _door;
    private readonly IPEndPoint _bind;
    private readonly ClusterKey _key;
    private ClusterGateway? _gateway;

    public Reception(Door door)
    {
        (_door, _bind) = (door, door.Listen.ToFreeEndPoint());
        if (!Path.Exists(door.KeyPath))
        {
            ClusterKey.Create(door.KeyPath);
            Terminal.Note($"Created the key {door.KeyPath}. Whoever has it can read the ratings, so copy it to the workers' machines privately.");
        }

        _key = ClusterKey.Load(door.KeyPath);
        if (IPAddress.IsLoopback(_bind.Address) && !IPAddress.TryParse(door.Listen.Host, out _) && door.Listen.Host != "localhost")
        {
            Terminal.Warnings([$"Here {door.Listen.Host} means {_bind.Address}, which other machines cannot reach. For them, use --listen 0.0.0.0:{door.Listen.Port}."]);
        }
    }

    public void Open(IActorRef coordinator, Action<string> log, Action<string> tell)
    {
        _gateway = new ClusterGateway(_bind, _key, coordinator, log);
        var everywhere = _bind.Address.Equals(IPAddress.Any) || _bind.Address.Equals(IPAddress.IPv6Any);
        var join = new HostAndPort(everywhere ? Dns.GetHostName() : _door.Listen.Host, _gateway.EndPoint.Port);
        log($"Listening on {_gateway.EndPoint}.");
        tell("To add a machine, run this on it:");
        tell($"  empalign worker --join {Terminal.Argument(join.ToString())} --key {Terminal.Argument(Path.GetFullPath(_door.KeyPath))}");
    }

    public Task SeeWorkersOffAsync() => _gateway?.SeeWorkersOffAsync() ?? Task.CompletedTask;

    public async ValueTask DisposeAsync()
    {
        await (_gateway?.DisposeAsync() ?? ValueTask.CompletedTask);
        _key.Dispose();
    }
}
