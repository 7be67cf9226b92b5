using System.Buffers.Binary;
using System.Net;
using System.Net.Sockets;
using System.Security.Cryptography;
using Plotwire.ProbeModules.Options;

namespace Plotwire.Probing.Probers;

/// <summary>
/// Sends one echo request. .NET's Ping is not used: without raw socket permission it starts a program for each probe,
/// and cannot distinguish that program's permission error from a target that is down.
/// </summary>
internal sealed class IcmpProber(IcmpOptions options)
{
    private const int HeaderSize = 8;
    private const int MaxIpHeaderSize = 60;
    private const int SequenceAt = 6;

    public async Task RunAsync(ProbeContext probe, Uri target)
    {
        if (!probe.MayPing)
        {
            throw Unsupported($"ICMP is off here ({ProbeSettings.IcmpName})");
        }

        probe.Metrics.AddDuration("icmp", TimeSpan.Zero, "resolve", "setup", "rtt");
        var address = await probe.ResolveAsync(target.IdnHost, options.Preference);
        var isV4 = address.AddressFamily == AddressFamily.InterNetwork;
        using var socket = Open(probe, address);
        var request = EchoRequest(isV4);
        var buffer = new byte[MaxIpHeaderSize + request.Length];

        using var timing = probe.Time("rtt");
        try
        {
            await socket.SendAsync(request, probe.Cancellation);
        }
        catch (SocketException fault) when (fault.SocketErrorCode == SocketError.AccessDenied)
        {
            throw Unsupported("This machine's firewall forbids ICMP");
        }

        var isAnswered = false;
        while (!isAnswered)
        {
            var count = await socket.ReceiveAsync(buffer, probe.Cancellation);
            isAnswered = IsReplyTo(probe, buffer.AsSpan(0, count), request, isV4);
        }
    }

    private static ProbeException Unsupported(string cause) =>
        new($"{cause}. Probe a port with tcp_connect instead.", ProbeStatus.Unsupported);

    // The kernel may replace the identifier, so the reply is matched by its random sequence number and payload.
    private static bool IsReplyTo(ProbeContext probe, ReadOnlySpan<byte> packet, byte[] request, bool isV4)
    {
        const int TtlAt = 8;
        var hasIpHeader = isV4 && packet.Length > HeaderSize && packet[0] >> 4 == 4;
        var reply = hasIpHeader ? packet[Math.Min(packet.Length, (packet[0] & 0xF) * 4)..] : packet;
        var isOurs = reply.Length == request.Length
            && reply[0] == (isV4 ? 0 : 129)
            && reply[SequenceAt..].SequenceEqual(request.AsSpan(SequenceAt));
        if (isOurs && hasIpHeader)
        {
            probe.Metrics.Set("icmp_reply_hop_limit", packet[TtlAt]);
        }

        return isOurs;
    }

    private static Socket? TryOpen(AddressFamily family, SocketType type)
    {
        try
        {
            return new Socket(
                family, type, family == AddressFamily.InterNetwork ? ProtocolType.Icmp : ProtocolType.IcmpV6);
        }
        catch (SocketException fault) when (fault.SocketErrorCode != SocketError.TooManyOpenSockets)
        {
            return null;
        }
    }

    private Socket Open(ProbeContext probe, IPAddress address)
    {
        using var timing = probe.Time("setup");
        var socket = TryOpen(address.AddressFamily, SocketType.Raw) ?? TryOpen(address.AddressFamily, SocketType.Dgram)
            ?? throw Unsupported("This machine forbids ICMP without CAP_NET_RAW or net.ipv4.ping_group_range");
        try
        {
            socket.Ttl = (short)options.Ttl;
            if (address.AddressFamily == AddressFamily.InterNetwork)
            {
                socket.DontFragment = options.DontFragment;
            }

            socket.Connect(address, 0);
            return socket;
        }
        catch
        {
            socket.Dispose();
            throw;
        }
    }

    // For IPv6 the kernel recomputes the checksum.
    private byte[] EchoRequest(bool isV4)
    {
        var packet = new byte[HeaderSize + options.PayloadSize];
        packet[0] = (byte)(isV4 ? 8 : 128);
        RandomNumberGenerator.Fill(packet.AsSpan(4));
        var sum = packet.Select((value, at) => at % 2 == 0 ? (long)value << 8 : value).Sum();
        while (sum > ushort.MaxValue)
        {
            sum = (sum & ushort.MaxValue) + (sum >> 16);
        }

        BinaryPrimitives.WriteUInt16BigEndian(packet.AsSpan(2), (ushort)~sum);
        return packet;
    }
}
