using System.Net;
using System.Net.Security;
using System.Net.Sockets;
using Empalign.Protocol.Network;

namespace Empalign.Cli.Tests.Running;

[Trait("Speed", "Slow")]
public sealed class ClusterSecurityTests : IDisposable
{
    private readonly TestCluster _cluster = new();

    public void Dispose() => _cluster.Dispose();

    // The bytes that the coordinator sends to a client before the connection ends.
    private async Task<byte[]> Receives(Func<NetworkStream, Task<Stream>> speak)
    {
        using var client = new TcpClient();
        using var received = new MemoryStream();
        await client.ConnectAsync(IPAddress.Loopback, _cluster.Port);
        try
        {
            await (await speak(client.GetStream())).CopyToAsync(received).WaitAsync(Eventually.Limit);
        }
        catch (Exception error) when (error is IOException or System.Security.Authentication.AuthenticationException)
        {
            // Being hung up on is the point.
        }

        return received.ToArray();
    }

    [Fact]
    public async Task Strangers_get_nothing_and_the_run_finishes()
    {
        var coordinator = await _cluster.Coordinator();
        using var key = ClusterKey.Load(_cluster.Key);
        var otherKey = _cluster.Run.Folder["other.key"];
        ClusterKey.Create(otherKey);

        var (_, errors) = await InProcess.Expect(2, "worker", "--join", _cluster.Address, "--key", otherKey);
        Assert.Contains("Wrong key", errors);
        var worker = await _cluster.HeldWorker();
        await _cluster.CommitsOneBatch(worker);

        var toHttp = await Receives(async stream =>
        {
            await stream.WriteAsync("GET / HTTP/1.1\r\nHost: localhost\r\n\r\n"u8.ToArray());
            return stream;
        });
        var toHalfAHandshake = await Receives(async stream =>
        {
            await stream.WriteAsync(new byte[] { 0x16, 0x03, 0x01, 0x02, 0x00, 0x01, 0x00 });
            stream.Socket.Shutdown(SocketShutdown.Send);
            return stream;
        });
        var toNoCertificate = await Receives(async stream =>
        {
            var tls = new SslStream(stream, false, (_, shown, _, _) => key.Matches(shown));
            await tls.AuthenticateAsClientAsync("empalign");
            return tls;
        });

        // A TLS alert, which is 7 bytes, is all that may come back.
        Assert.All([toHttp, toHalfAHandshake], bytes => Assert.InRange(bytes.Length, 0, 7));
        Assert.Empty(toNoCertificate);
        await _cluster.EndsCalmly(coordinator, worker);
        Assert.DoesNotContain("was lost", _cluster.Log);
        if (!OperatingSystem.IsWindows())
        {
            Assert.Equal(UnixFileMode.UserRead | UnixFileMode.UserWrite, File.GetUnixFileMode(_cluster.Key));
        }
    }

    [Fact]
    public async Task A_port_in_use_is_refused_before_anything_is_stored()
    {
        await _cluster.Coordinator();
        using var second = new LongRun();
        var (_, errors) = await InProcess.Expect(2, second.Arguments("--listen", _cluster.Address, "--key", _cluster.Key));
        Assert.Contains("Cannot listen", errors);
        Assert.Empty(Directory.GetFiles(second.Out));
    }
}
