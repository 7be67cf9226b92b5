using System.Globalization;
using System.Text;
using Plotwire.ProbeModules.Blackbox;

namespace Plotwire.ProbeModules.Options;

/// <summary>A module's <c>dns</c> section.</summary>
internal sealed record DnsOptions(
    string QueryType,
    int QueryClass,
    bool RecursionDesired,
    byte[] EncodedName,
    bool UsesTcp,
    bool UsesTls,
    TlsConfig Tls,
    IpPreference Preference,
    IReadOnlyList<string> ValidRcodes,
    IReadOnlyList<DnsRecordRules> Rules) : IProbeOptions
{
    private static readonly string[] OtherTypes =
    [
        "AFSDB", "AXFR", "CDNSKEY", "CDS", "CERT", "CSYNC", "DHCID", "HTTPS", "IXFR", "KEY", "KX", "LOC", "NSEC",
        "NSEC3", "NSEC3PARAM", "OPENPGPKEY", "RP", "RRSIG", "SMIMEA", "SVCB", "URI", "ZONEMD",
    ];

    /// <summary>The sections of an answer, in the order of <see cref="Rules"/>.</summary>
    public static IReadOnlyList<string> Sections { get; } = ["answer", "authority", "additional"];

    public string TargetRule => "a DNS server, as host or host:port";

    public bool MayUseTls => UsesTls;

    public static DnsOptions Read(YamlSection dns)
    {
        dns.Require("query_name");
        var options = new DnsOptions(
            dns.Value("query_type", ReadType) ?? "ANY",
            DnsCodes.Classes[dns.Choice("query_class", [.. DnsCodes.Classes.Keys]) ?? "IN"],
            dns.Boolean("recursion_desired", fallback: true),
            dns.Value("query_name", Encode) ?? [],
            UsesTcp: dns.Choice("transport_protocol", "udp", "tcp") == "tcp",
            UsesTls: dns.Boolean("dns_over_tls"),
            dns.Nested("tls_config", TlsConfig.Read),
            IpPreference.Read(dns),
            [.. dns.List("valid_rcodes", text => YamlScalars.OneOf(text, DnsCodes.Rcodes)).DefaultIfEmpty("NOERROR")],
            [.. Sections.Select(name => dns.Nested($"validate_{name}_rrs", DnsRecordRules.Read))]);
        if (options.UsesTls && !options.UsesTcp)
        {
            dns.AddError("dns_over_tls", "needs transport_protocol: tcp");
        }

        return options;
    }

    public Uri? ParseTarget(string target) => ProbeTargets.HostAndPort(target, UsesTls ? 853 : 53);

    private static string ReadType(string name) => OtherTypes.Contains(name)
        ? throw new UnsupportedValueException($"is {name}, which is not supported")
        : YamlScalars.OneOf(name, DnsCodes.Types.Select(known => known.Name));

    private static byte[] Encode(string name)
    {
        try
        {
            var labels = name == "." ? [] : new IdnMapping().GetAscii(name).TrimEnd('.').Split('.');
            return [.. labels.SelectMany(label => Encoding.ASCII.GetBytes(label).Prepend((byte)label.Length)), 0];
        }
        catch (ArgumentException)
        {
            throw new FormatException("must be a domain name");
        }
    }
}
