using System.Net.Sockets;
using Plotwire.ProbeModules.Blackbox;

namespace Plotwire.ProbeModules.Options;

/// <summary>Which of a name's addresses to probe.</summary>
internal sealed record IpPreference(AddressFamily Family, bool FallsBack)
{
    public static IpPreference Read(YamlSection section)
    {
        section.Unsupported("a probe leaves from whichever address the platform gives it", "source_ip_address");
        var isV4 = section.Choice("preferred_ip_protocol", "ip4", "ip6") == "ip4";
        return new(
            isV4 ? AddressFamily.InterNetwork : AddressFamily.InterNetworkV6,
            section.Boolean("ip_protocol_fallback", fallback: true));
    }
}
