using System.Net;
using System.Net.Sockets;
using Plotwire.Core.Egress;

namespace Plotwire.ProbeModules.Options;

internal static class ProbeTargets
{
    private const string Scheme = "probe";

    /// <summary>Reads <c>host</c>, <c>host:port</c>, <c>[::1]:port</c> or a bare IPv6 address.</summary>
    /// <returns>Null for any other text. The port is -1 if neither the text nor the default gives one.</returns>
    public static Uri? HostAndPort(string text, int defaultPort = -1)
    {
        var isBare = !text.StartsWith('[')
            && IPAddress.TryParse(text, out var address)
            && address.AddressFamily == AddressFamily.InterNetworkV6;
        var authority = isBare ? $"[{text}]" : text;
        if (text.Any("/\\?#@ ".Contains) || WebUrl.Parse($"{Scheme}://{authority}", Scheme) is not { } url)
        {
            return null;
        }

        return url.Port < 0 && defaultPort > 0 ? WebUrl.Parse($"{Scheme}://{url.Host}:{defaultPort}", Scheme) : url;
    }
}
