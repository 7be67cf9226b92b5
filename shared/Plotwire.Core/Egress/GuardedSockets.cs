using System.Net;
using System.Net.Sockets;

namespace Plotwire.Core.Egress;

/// <summary>
/// Opens a TCP connection to a user's host, for any protocol. Probes use the same guard but open their own connections,
/// because they choose one address and time each phase.
/// </summary>
internal static class GuardedSockets
{
    /// <summary>Resolves the name once, and connects only to an address that the guard allows.</summary>
    /// <exception cref="EgressException">The guard allows none of the addresses.</exception>
    /// <exception cref="SocketException">The name is unknown, or the connection fails.</exception>
    public static async Task<Socket> ConnectAsync(
        this AddressGuard guard, DnsEndPoint endpoint, CancellationToken cancellation)
    {
        var host = endpoint.Host;
        var resolved = IPAddress.TryParse(host, out var literal)
            ? [literal]
            : await Dns.GetHostAddressesAsync(host, cancellation);
        var allowed = Array.FindAll(resolved, address => guard.Allows(host, address));
        if (allowed.Length == 0)
        {
            throw new EgressException(GuardedHttpClient.NotPublic(host)) { IsRefused = true };
        }

        var socket = new Socket(SocketType.Stream, ProtocolType.Tcp) { NoDelay = true };
        try
        {
            await socket.ConnectAsync(allowed, endpoint.Port, cancellation);
            return socket;
        }
        catch
        {
            socket.Dispose();
            throw;
        }
    }
}
