using System.Net;
using System.Net.Sockets;
using System.Security.Cryptography.X509Certificates;
using System.Text;

namespace Plotwire.Probing.Tests.Harness;

/// <summary>A DNS server on loopback for the zone shop.test, by UDP, TCP and TLS.</summary>
internal sealed class NameServer : IDisposable
{
    private static readonly byte[] AskedName = [0xC0, 12];

    private static readonly (int Type, byte[] Data)[] Zone =
    [
        (1, [127, 0, 0, 1]),
        (1, [127, 0, 0, 2]),
        (2, [2, .. "ns"u8, .. AskedName]),
        (6, [2, .. "ns"u8, .. AskedName, .. AskedName, 0, 0, 1, 1, .. new byte[15], 60]),
        (15, [0, 10, 4, .. "mail"u8, .. AskedName]),
        (16, [6, .. "v=spf1"u8, 4, .. "a\"b"u8, 200]),
        (28, IPAddress.IPv6Loopback.GetAddressBytes()),
        (33, [0, 1, 0, 2, 1, 187, .. AskedName]),
        (43, [0, 7, 13, 2, 0xAB, 0xCD]),
        (257, [0, 5, .. "issue"u8, .. "ca.test"u8]),
    ];

    private readonly UdpClient _udp = new(new IPEndPoint(IPAddress.Loopback, 0));

    public NameServer(X509Certificate2 certificate)
    {
        Tcp = new ScriptedTcpServer(AnswerAsync);
        Tls = new ScriptedTcpServer(
            async plain => await AnswerAsync(await ScriptedTcpServer.SecureAsync(plain, certificate)));
        _ = Task.Run(async () =>
        {
            while (true)
            {
                var query = await _udp.ReceiveAsync();
                await _udp.SendAsync(AnswerTo(query.Buffer), query.RemoteEndPoint);
            }
        });
    }

    public string Udp => _udp.Client.LocalEndPoint!.ToString()!;

    public ScriptedTcpServer Tcp { get; }

    public ScriptedTcpServer Tls { get; }

    public static byte[] AnswerTo(byte[] query)
    {
        var isOurs = Encoding.ASCII.GetString(query).Contains("\u0004shop\u0004test", StringComparison.Ordinal);
        var type = (query[^4] << 8) | query[^3];
        var records = Zone.Where(record => isOurs && (type == 255 || record.Type == type)).ToList();
        var rcode = isOurs ? 0 : query[12] == 0 ? 5 : 3;
        return
        [
            query[0], query[1], 0x84, (byte)rcode, 0, 1, 0, (byte)records.Count, 0, 0, 0, 0, .. query[12..],
            .. records.SelectMany(record => (byte[])
            [
                .. AskedName, (byte)(record.Type >> 8), (byte)record.Type, 0, 1, 0, 0, 1, 44,
                0, (byte)record.Data.Length, .. record.Data,
            ]),
        ];
    }

    public void Dispose()
    {
        _udp.Dispose();
        Tcp.Dispose();
        Tls.Dispose();
    }

    private static async Task AnswerAsync(Stream stream)
    {
        var length = new byte[2];
        await stream.ReadExactlyAsync(length);
        var query = new byte[length[1]];
        await stream.ReadExactlyAsync(query);
        var answer = AnswerTo(query);
        await stream.WriteAsync((byte[])[(byte)(answer.Length >> 8), (byte)answer.Length, .. answer]);
    }
}
