using Akka.Actor;
using Empalign.Protocol;

namespace Empalign.Engine.Running;

/// <summary>A run's actor system. It starts and stops in the background, and has stopped by the time that it is disposed of.</summary>
internal sealed class LocalActors(Action<string>? akkaLog) : IAsyncDisposable
{
    private Task? _stopped;

    public Task<ActorSystem> System { get; } = Task.Run(() => LocalSystem.Start(akkaLog));

    public Task StopAsync() => _stopped ??= Task.Run(async () => await (await System).Terminate());

    public async ValueTask DisposeAsync() => await StopAsync();
}
