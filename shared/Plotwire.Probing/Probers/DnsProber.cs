using System.Net;
using System.Net.Sockets;
using System.Security.Cryptography;
using Plotwire.ProbeModules.Options;
using Plotwire.Probing.Dns;

namespace Plotwire.Probing.Probers;

/// <summary>Sends one query to a DNS server. The server is the target.</summary>
internal sealed class DnsProber(DnsOptions options)
{
    private const int MaxDatagramSize = 4096;

    public async Task RunAsync(ProbeContext probe, Uri target)
    {
        probe.Metrics.Zero("dns_answer_rrs", "dns_authority_rrs", "dns_additional_rrs", "dns_query_succeeded");
        probe.Metrics.AddDuration("dns", TimeSpan.Zero, "resolve", "connect", "request");
        var server = new IPEndPoint(await probe.ResolveAsync(target.IdnHost, options.Preference), target.Port);
        var query = NewQuery();
        var answer = DnsReader.Read(options.UsesTcp
            ? await QueryTcpAsync(probe, server, target.IdnHost, query)
            : await QueryUdpAsync(probe, server, query));

        probe.Metrics.Set("dns_query_succeeded", 1);
        foreach (var (name, records) in DnsOptions.Sections.Zip(answer.Sections))
        {
            probe.Metrics.Set($"dns_{name}_rrs", records.Count);
        }

        if (options.QueryType == "SOA")
        {
            probe.Metrics.Set("dns_serial", answer.Serial);
        }

        var failure = options.ValidRcodes.Contains(answer.Rcode)
            ? options.Rules.Select((rules, at) => rules.FindFailure(answer.Sections[at], DnsOptions.Sections[at]))
                .OfType<string>()
                .FirstOrDefault()
            : $"Answered {answer.Rcode}, not {string.Join(" or ", options.ValidRcodes)}.";
        if (failure is not null)
        {
            throw new ProbeException(failure);
        }
    }

    private static byte[] TwoBytes(int number) => [(byte)(number >> 8), (byte)number];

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

    private byte[] NewQuery()
    {
        var type = DnsCodes.Types.Single(known => known.Name == options.QueryType).Code;
        var flags = options.RecursionDesired ? 0x100 : 0;
        byte[] header = [.. TwoBytes(flags), .. TwoBytes(1), .. TwoBytes(0), .. TwoBytes(0), .. TwoBytes(0)];
        byte[] question = [.. options.EncodedName, .. TwoBytes(type), .. TwoBytes(options.QueryClass)];
        return [.. RandomNumberGenerator.GetBytes(2), .. header, .. question];
    }

    private async Task<byte[]> QueryTcpAsync(ProbeContext probe, IPEndPoint server, string host, byte[] query)
    {
        var plain = await probe.ConnectAsync(server.Address, server.Port);
        await using var connection = options.UsesTls ? await options.Tls.SecureAsync(probe, plain, host) : plain;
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
