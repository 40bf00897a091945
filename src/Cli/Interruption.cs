using System.Runtime.InteropServices;

namespace Empalign.Cli;

/// <summary>
/// Turns the first Ctrl-C or SIGTERM into a request to commit and stop. One that comes later ends the process, which loses nothing committed.
/// </summary>
internal sealed class Interruption : IDisposable
{
    // Launchers such as `dotnet run` and srun pass a signal on, so the first one can arrive twice.
    private const long EchoMilliseconds = 1000;

    private readonly CancellationTokenSource _requested = new();
    private readonly PosixSignalRegistration[] _registrations;
    private long _firstAt;

    public Interruption() =>
        _registrations = [PosixSignalRegistration.Create(PosixSignal.SIGINT, Handle), PosixSignalRegistration.Create(PosixSignal.SIGTERM, Handle)];

    public CancellationToken Token => _requested.Token;

    public void Dispose() => Array.ForEach(_registrations, registration => registration.Dispose());

    private void Handle(PosixSignalContext context)
    {
        Interlocked.CompareExchange(ref _firstAt, Environment.TickCount64, 0);
        context.Cancel = Environment.TickCount64 - _firstAt < EchoMilliseconds;
        _ = _requested.CancelAsync();
    }
}
