using System.Net;
using System.Net.Sockets;

namespace Plotwire.Testing;

/// <summary>A port that refuses every connection. It is bound and not listening, so nobody else can take it.</summary>
internal sealed class DeadPort : IDisposable
{
    private readonly Socket _socket = new(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp);

    public DeadPort()
    {
        _socket.Bind(new IPEndPoint(IPAddress.Loopback, 0));
        Url = new Uri($"http://{_socket.LocalEndPoint}");
    }

    public Uri Url { get; }

    /// <summary>A port that accepts connections, and never reads from them.</summary>
    public static DeadPort ThatNeverAnswers()
    {
        var port = new DeadPort();
        port._socket.Listen();
        return port;
    }

    public void Dispose() => _socket.Dispose();
}
