using System.Runtime.InteropServices;
using Empalign.Cli;
using Empalign.Cli.Commands;
using Empalign.Cli.Views;

Terminal.UseUtf8WhereRedirected();
using var interruption = new Interruption();
var arguments = args.Length == 0 && DoubleClick.StartedThisProcess() ? DoubleClick.Arguments : args;
return await CommandLine.RunAsync(arguments, interruption.Token);

/// <summary>
/// Turns the first Ctrl-C or SIGTERM into a request to commit and stop. One that comes later ends the process, which loses nothing committed.
/// </summary>
internal sealed class Interruption : IDisposable
{
    // Launchers such as `dotnet run` and srun pass a signal on, so the first one can arrive twice.
    private const long SameSignalWithinMilliseconds = 1000;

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
        context.Cancel = Environment.TickCount64 - _firstAt < SameSignalWithinMilliseconds;
        _ = _requested.CancelAsync();
    }
}
