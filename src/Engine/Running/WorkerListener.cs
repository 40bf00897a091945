using System.Net;
using Akka.Actor;
using Empalign.Analysis.Studies;
using Empalign.Coordinator.Gateway;
using Empalign.Protocol.Network;

namespace Empalign.Engine.Running;

/// <summary>Lets other machines' workers join a run. The address and the key are checked when it is made, before anything is stored or removed.</summary>
internal sealed class WorkerListener : IAsyncDisposable
{
    private readonly WorkerAccess _access;
    private readonly RunOptions _options;
    private readonly IPEndPoint _bind;
    private readonly ClusterKey _key;
    private ClusterGateway? _gateway;

    public WorkerListener(WorkerAccess access, RunOptions options)
    {
        _access = access;
        _options = options;
        _bind = access.Listen.ToFreeEndPoint();
        if (!Path.Exists(access.KeyPath))
        {
            ClusterKey.Create(access.KeyPath);
            options.Tell($"Created the key {access.KeyPath}. Whoever has it can read the ratings, so copy it to the workers' machines privately.");
        }

        _key = ClusterKey.Load(access.KeyPath);
        var (host, port) = access.Listen;
        var meantLoopback = host == "localhost" || IPAddress.TryParse(host, out _);
        if (IPAddress.IsLoopback(_bind.Address) && !meantLoopback)
        {
            options.Warn($"Here {host} means {_bind.Address}, which other machines cannot reach. For them, use --listen 0.0.0.0:{port}.");
        }
    }

    public void Open(IActorRef coordinator, Action<string> log)
    {
        _gateway = new ClusterGateway(_bind, _key, coordinator, log, _options.Verbose);
        var everywhere = _bind.Address.Equals(IPAddress.Any) || _bind.Address.Equals(IPAddress.IPv6Any);
        var join = new HostAndPort(everywhere ? Dns.GetHostName() : _access.Listen.Host, _gateway.EndPoint.Port);
        log($"Listening on {_gateway.EndPoint}.");
        _options.Tell("To add a machine, run this on it:");
        _options.Tell($"  empalign worker {Phrase.Flag("--join", join.ToString())} {Phrase.Flag("--key", Path.GetFullPath(_access.KeyPath))}");
    }

    public Task LetWorkersLeaveAsync() => _gateway?.LetWorkersLeaveAsync() ?? Task.CompletedTask;

    public async ValueTask DisposeAsync()
    {
        await (_gateway?.DisposeAsync() ?? ValueTask.CompletedTask);
        _key.Dispose();
    }
}
