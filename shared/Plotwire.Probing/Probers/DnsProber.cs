using System.Globalization;
using System.Net;
using System.Net.Sockets;
using System.Security.Cryptography;
using System.Text;
using Plotwire.Probing.Blackbox;
using Plotwire.Probing.Probers;

namespace Plotwire.Probing.Dns;

/// <summary>Sends one query to a DNS server. The server is the target.</summary>
internal sealed class DnsCheck : IProbeCheck
{
    private const int MaxDatagramSize = 4096;

    private static readonly string[] Sections = ["answer", "authority", "additional"];

    private static readonly string[] OtherTypes =
    [
        "AFSDB", "AXFR", "CDNSKEY", "CDS", "CERT", "CSYNC", "DHCID", "HTTPS", "IXFR", "KEY", "KX", "LOC", "NSEC",
        "NSEC3", "NSEC3PARAM", "OPENPGPKEY", "RP", "RRSIG", "SMIMEA", "SVCB", "URI", "ZONEMD",
    ];

    // The query message without its two-byte ID.
    private readonly byte[] _query;
    private readonly bool _asksForSoa;
    private readonly bool _usesTcp;
    private readonly bool _usesTls;
    private readonly TlsConfig _tls;
    private readonly IpPreference _preference;
    private readonly IReadOnlyList<string> _rcodes;
    private readonly DnsRecordRules[] _rules;

    private DnsCheck(YamlSection dns)
    {
        dns.Require("query_name");
        var typeName = dns.Value("query_type", ReadType) ?? "ANY";
        var type = DnsCodes.Types.Single(known => known.Name == typeName).Code;
        var queryClass = DnsCodes.Classes[dns.Choice("query_class", [.. DnsCodes.Classes.Keys]) ?? "IN"];
        var flags = dns.Boolean("recursion_desired", fallback: true) ? 0x100 : 0;
        byte[] header = [.. TwoBytes(flags), .. TwoBytes(1), .. TwoBytes(0), .. TwoBytes(0), .. TwoBytes(0)];
        _query = [.. header, .. dns.Value("query_name", Encode) ?? [], .. TwoBytes(type), .. TwoBytes(queryClass)];
        _asksForSoa = typeName == "SOA";
        _usesTcp = dns.Choice("transport_protocol", "udp", "tcp") == "tcp";
        _usesTls = dns.Boolean("dns_over_tls");
        _tls = dns.Nested("tls_config", TlsConfig.Read);
        _preference = IpPreference.Read(dns);
        _rcodes = dns.List("valid_rcodes", text => YamlScalars.OneOf(text, DnsCodes.Rcodes)) is [_, ..] given
            ? given
            : ["NOERROR"];
        _rules =
            Array.ConvertAll(Sections, name => dns.Nested($"validate_{name}_rrs", rules => new DnsRecordRules(rules)));
        if (_usesTls && !_usesTcp)
        {
            dns.AddError("dns_over_tls", "needs transport_protocol: tcp");
        }
    }

    public string TargetRule => "a DNS server, as host or host:port";

    public bool MayUseTls => _usesTls;

    public static DnsCheck Read(YamlSection dns) => new(dns);

    public Uri? ParseTarget(string target) => ProbeTargets.HostAndPort(target, _usesTls ? 853 : 53);

    public async Task RunAsync(ProbeContext probe, Uri target)
    {
        probe.Metrics.Zero("dns_answer_rrs", "dns_authority_rrs", "dns_additional_rrs", "dns_query_succeeded");
        probe.Metrics.AddDuration("dns", TimeSpan.Zero, "resolve", "connect", "request");
        var server = new IPEndPoint(await probe.ResolveAsync(target.IdnHost, _preference), target.Port);
        byte[] query = [.. RandomNumberGenerator.GetBytes(2), .. _query];
        var answer = DnsReader.Read(_usesTcp
            ? await QueryTcpAsync(probe, server, target.IdnHost, query)
            : await QueryUdpAsync(probe, server, query));

        probe.Metrics.Set("dns_query_succeeded", 1);
        foreach (var (name, records) in Sections.Zip(answer.Sections))
        {
            probe.Metrics.Set($"dns_{name}_rrs", records.Count);
        }

        if (_asksForSoa)
        {
            probe.Metrics.Set("dns_serial", answer.Serial);
        }

        var failure = _rcodes.Contains(answer.Rcode)
            ? _rules.Select((rules, at) => rules.FindFailure(answer.Sections[at], Sections[at]))
                .OfType<string>()
                .FirstOrDefault()
            : $"Answered {answer.Rcode}, not {string.Join(" or ", _rcodes)}.";
        if (failure is not null)
        {
            throw new ProbeException(failure);
        }
    }

    private static string ReadType(string name) => OtherTypes.Contains(name)
        ? throw new UnsupportedException($"is {name}, which is not supported")
        : YamlScalars.OneOf(name, DnsCodes.Types.Select(known => known.Name));

    private static byte[] TwoBytes(int number) => [(byte)(number >> 8), (byte)number];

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

    private static bool IsReplyTo(ReadOnlySpan<byte> message, byte[] query) =>
        message is [_, _, >= 0x80, ..] && message.StartsWith(query.AsSpan(0, 2));

    // As in blackbox_exporter, a truncated answer is checked as it is.
    private static async Task<byte[]> QueryUdpAsync(ProbeContext probe, IPEndPoint server, byte[] query)
    {
        using var timing = probe.Time("request");
        using var socket = new Socket(server.AddressFamily, SocketType.Dgram, ProtocolType.Udp);
        await socket.ConnectAsync(server, probe.Cancellation);
        await socket.SendAsync(query, probe.Cancellation);
        var buffer = new byte[MaxDatagramSize];
        while (true)
        {
            var message = buffer[..await socket.ReceiveAsync(buffer, probe.Cancellation)];
            if (IsReplyTo(message, query))
            {
                return message;
            }
        }
    }

    private async Task<byte[]> QueryTcpAsync(ProbeContext probe, IPEndPoint server, string host, byte[] query)
    {
        var plain = await probe.ConnectAsync(server.Address, server.Port);
        await using var connection = _usesTls ? await _tls.SecureAsync(probe, plain, host) : plain;
        probe.Metrics.Remove("ssl_", "tls_"); // The exporter has none of these for DNS.
        using var timing = probe.Time("request");
        await connection.WriteAsync((byte[])[.. TwoBytes(query.Length), .. query], probe.Cancellation);
        var length = new byte[2];
        await connection.ReadExactlyAsync(length, probe.Cancellation);
        var message = new byte[(length[0] << 8) | length[1]];
        await connection.ReadExactlyAsync(message, probe.Cancellation);
        return IsReplyTo(message, query) ? message : throw new ProbeException("The answer does not match the query.");
    }
}
