using System.Globalization;
using System.Net;
using System.Net.Sockets;
using Empalign.Analysis.Studies;

namespace Empalign.Protocol.Network;

/// <summary>An address as the user typed it.</summary>
internal sealed record HostAndPort(string Host, int Port)
{
    /// <summary>Reads HOST:PORT or [IPv6]:PORT. Null when the text is neither, or has no port and there is no default.</summary>
    public static HostAndPort? Parse(string text, int? defaultPort = null)
    {
        var colon = text.EndsWith(']') ? -1 : text.LastIndexOf(':');
        var host = (colon < 0 ? text : text[..colon]).Trim('[', ']');
        var port = colon < 0 ? defaultPort
            : ushort.TryParse(text.AsSpan(colon + 1), NumberStyles.None, CultureInfo.InvariantCulture, out var number) ? number : null;
        return port is { } known && Uri.CheckHostName(host) != UriHostNameType.Unknown ? new HostAndPort(host, known) : null;
    }

    /// <summary>The local address to bind, IPv4 for preference.</summary>
    /// <exception cref="RefusalException">It is not this machine's, or the port is taken.</exception>
    public IPEndPoint ToFreeEndPoint()
    {
        try
        {
            var address = IPAddress.TryParse(Host, out var literal)
                ? literal
                : Dns.GetHostAddresses(Host).OrderBy(found => found.AddressFamily != AddressFamily.InterNetwork).ThenBy(IPAddress.IsLoopback).First();
            using var socket = new Socket(address.AddressFamily, SocketType.Stream, ProtocolType.Tcp);
            socket.Bind(new IPEndPoint(address, Port));
            return new IPEndPoint(address, Port);
        }
        catch (SocketException error)
        {
            throw new RefusalException(
                $"Cannot listen on {this}: {error.Message}. --listen takes one of this machine's own addresses (0.0.0.0 for all of them) and a free port.",
                error);
        }
    }

    public override string ToString() => Host.Contains(':', StringComparison.Ordinal) ? $"[{Host}]:{Port}" : $"{Host}:{Port}";
}
