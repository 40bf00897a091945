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

    /// <exception cref="RefusalException">What answers there has another key.</exception>
    public static async Task<Finding> FindAsync(HostAndPort address, ClusterKey key, string keyPath, CancellationToken cancellation)
    {
        IPAddress[] hosts;
        try
        {
            hosts = IPAddress.TryParse(address.Host, out var literal) ? [literal] : await Dns.GetHostAddressesAsync(address.Host, cancellation);
        }
        catch (SocketException error)
        {
            return new Finding(null, error.Message.TrimEnd('.'));
        }

        var finding = await FindAmongAsync(hosts.Select(host => new IPEndPoint(host, address.Port)), key, LongestAttempt, cancellation);
        return finding.HasOtherKey
            ? throw new RefusalException($"Wrong key: the coordinator at {address} does not use the key in {keyPath}. Copy its --key file to this machine.")
            : finding;
    }

    /// <summary>Tries all of a name's addresses at once, so that one which drops packets hides no other.</summary>
    public static async Task<Finding> FindAmongAsync(IEnumerable<IPEndPoint> endPoints, ClusterKey key, TimeSpan limit, CancellationToken cancellation)
    {
        using var attempts = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        attempts.CancelAfter(limit);
        var findings = await Task.WhenAll(endPoints.Select(async endPoint =>
        {
            var finding = await TryAsync(endPoint, key, attempts.Token);
            await (finding.Found is null ? Task.CompletedTask : attempts.CancelAsync());
            return finding;
        }));
        cancellation.ThrowIfCancellationRequested();

        var obstacles = findings.Select(finding => finding.Obstacle).Distinct().DefaultIfEmpty("the name has no address");
        return Array.Find(findings, finding => finding.Found is not null)
            ?? new Finding(null, string.Join("; ", obstacles), Array.Exists(findings, finding => finding.HasOtherKey));
    }

    private static async Task<Finding> TryAsync(IPEndPoint endPoint, ClusterKey key, CancellationToken cancellation)
    {
        var wrongKey = false;
        try
        {
            using var client = new TcpClient(endPoint.AddressFamily);
            await client.ConnectAsync(endPoint, cancellation);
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
                cancellation);
            return new Finding(endPoint, "");
        }
        catch (Exception error) when (error is SocketException or IOException or AuthenticationException)
        {
            return new Finding(null, error.Message.TrimEnd('.'), wrongKey);
        }
        catch (OperationCanceledException)
        {
            return new Finding(null, "no answer; a firewall may block the port");
        }
    }

    /// <summary>Where the coordinator answered, or else why it did not.</summary>
    internal sealed record Finding(IPEndPoint? Found, string Obstacle, bool HasOtherKey = false);
}
