using System.Net;
using System.Net.Sockets;

namespace Empalign.Web.Tests.Page;

/// <summary>Passes bytes between a port of its own and another on this machine, as `ssh -L` does between two machines.</summary>
internal sealed class Tunnel : IDisposable
{
    private readonly TcpListener _listener = new(IPAddress.Loopback, 0);

    public Tunnel(int farPort)
    {
        _listener.Start();
        _ = AcceptUntilDisposed(farPort);
    }

    public int Port => ((IPEndPoint)_listener.LocalEndpoint).Port;

    public void Dispose() => _listener.Dispose();

    private static async Task Forward(TcpClient near, int farPort)
    {
        using (near)
        {
            using var far = new TcpClient();
            await far.ConnectAsync(IPAddress.Loopback, farPort);
            await Task.WhenAny(near.GetStream().CopyToAsync(far.GetStream()), far.GetStream().CopyToAsync(near.GetStream()));
        }
    }

    private async Task AcceptUntilDisposed(int farPort)
    {
        while (_listener.Server.IsBound)
        {
            _ = Forward(await _listener.AcceptTcpClientAsync(), farPort);
        }
    }
}
