using System.Net;
using System.Net.Security;
using System.Net.Sockets;
using System.Security.Authentication;
using Empalign.Analysis.Studies;
using Empalign.Protocol.Network;

namespace Empalign.Worker;

/// <summary>Looks for the coordinator with a bare TLS handshake, which can say what is wrong where a failed join cannot.</summary>
internal static class CoordinatorProbe
{
    private static readonly TimeSpan LongestAttempt = TimeSpan.FromSeconds(5);

    /// <summary>Where the coordinator answered, or else why it did not.</summary>
    /// <exception cref="RefusalException">What answers there has another key.</exception>
    public static async Task<(IPEndPoint? Found, string Obstacle)> FindAsync(HostAndPort address, ClusterKey key, string keyPath, CancellationToken cancellation)
    {
        using var attempt = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        attempt.CancelAfter(LongestAttempt);
        var wrongKey = false;
        try
        {
            using var client = new TcpClient();
            await client.ConnectAsync(address.Host, address.Port, attempt.Token);
            var found = client.Client.RemoteEndPoint as IPEndPoint;
            await using var tls = new SslStream(client.GetStream());
            await tls.AuthenticateAsClientAsync(
                new SslClientAuthenticationOptions
                {
                    TargetHost = "empalign",
                    LocalCertificateSelectionCallback = (_, _, _, _, _) => key.Certificate,
                    RemoteCertificateValidationCallback = (_, shown, _, _) =>
                    {
                        var matches = key.Matches(shown);
                        wrongKey = !matches;
                        return matches;
                    },
                },
                attempt.Token);
            return (found is { Address.IsIPv4MappedToIPv6: true } ? new IPEndPoint(found.Address.MapToIPv4(), found.Port) : found, "");
        }
        catch (AuthenticationException error) when (wrongKey)
        {
            throw new RefusalException($"Wrong key: the coordinator at {address} does not use the key in {keyPath}. Copy its --key file to this machine.", error);
        }
        catch (Exception error) when (error is SocketException or IOException or AuthenticationException)
        {
            return (null, error.Message.TrimEnd('.'));
        }
        catch (OperationCanceledException) when (!cancellation.IsCancellationRequested)
        {
            return (null, "no answer; a firewall may block the port");
        }
    }
}
