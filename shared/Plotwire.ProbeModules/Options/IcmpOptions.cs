using Plotwire.ProbeModules.Blackbox;

namespace Plotwire.ProbeModules.Options;

/// <summary>A module's <c>icmp</c> section.</summary>
internal sealed record IcmpOptions(int PayloadSize, int Ttl, bool DontFragment, IpPreference Preference)
    : IProbeOptions
{
    public string TargetRule => "a host, with no port";

    public bool MayUseTls => false;

    public static IcmpOptions Read(YamlSection icmp) => new(
        icmp.Number("payload_size", 0, 65_000) is int size and > 0 ? size : 36,
        icmp.Number("ttl", 0, 255) is int ttl and > 0 ? ttl : 64,
        icmp.Boolean("dont_fragment"),
        IpPreference.Read(icmp));

    public Uri? ParseTarget(string target) => ProbeTargets.HostAndPort(target) is { Port: < 0 } host ? host : null;
}
