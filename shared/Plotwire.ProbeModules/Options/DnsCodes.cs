namespace Plotwire.ProbeModules.Options;

/// <summary>IANA's names for the numbers in a DNS message.</summary>
internal static class DnsCodes
{
    /// <summary>The record types, each with the layout of its data for the DnsReader in Plotwire.Probing.</summary>
    public static IReadOnlyList<(string Name, int Code, string Layout)> Types { get; } =
    [
        ("A", 1, "ip4"),
        ("NS", 2, "name"),
        ("CNAME", 5, "name"),
        ("SOA", 6, "name name u32 u32 u32 u32 u32"),
        ("PTR", 12, "name"),
        ("HINFO", 13, "texts"),
        ("MX", 15, "u16 name"),
        ("TXT", 16, "texts"),
        ("AAAA", 28, "ip6"),
        ("SRV", 33, "u16 u16 u16 name"),
        ("NAPTR", 35, "u16 u16 text text text name"),
        ("DNAME", 39, "name"),
        ("DS", 43, "u16 u8 u8 HEX"),
        ("SSHFP", 44, "u8 u8 HEX"),
        ("DNSKEY", 48, "u16 u8 u8 base64"),
        ("TLSA", 52, "u8 u8 u8 hex"),
        ("SPF", 99, "texts"),
        ("ANY", 255, "opaque"),
        ("CAA", 257, "u8 word quoted"),
    ];

    public static IReadOnlyDictionary<string, int> Classes { get; } =
        new Dictionary<string, int> { ["IN"] = 1, ["CS"] = 2, ["CH"] = 3, ["HS"] = 4, ["NONE"] = 254, ["ANY"] = 255 };

    /// <summary>In the order of their numbers.</summary>
    public static IReadOnlyList<string> Rcodes { get; } =
    [
        "NOERROR", "FORMERR", "SERVFAIL", "NXDOMAIN", "NOTIMP", "REFUSED", "YXDOMAIN", "YXRRSET", "NXRRSET", "NOTAUTH",
        "NOTZONE",
    ];
}
