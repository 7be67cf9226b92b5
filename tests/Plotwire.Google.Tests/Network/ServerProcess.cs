using System.Net;
using System.Net.Sockets;

namespace Plotwire.Google.Tests.Network;

/// <summary>A program that the test has started on a port of 127.0.0.1. Disposing of it sends SIGKILL.</summary>
internal sealed class ServerProcess(ChildProcess process, int port) : IAsyncDisposable
{
    // Below the system's ephemeral port range, so that no port is taken between choosing it and using it.
    private static int _lastPort = Random.Shared.Next(10_000, 28_000);

    public ChildProcess Process => process;

    public Uri Url { get; } = new($"http://127.0.0.1:{port}");

    public string Log => process.Output + process.Errors;

    /// <summary>Returns once the program listens.</summary>
    public static async Task<ServerProcess> StartAsync(Func<int, ChildProcess> start, int? onPort = null)
    {
        var port = onPort ?? FreePort();
        var server = new ServerProcess(start(port), port);
        try
        {
            await Eventually.GetAsync(server.IsListeningAsync, isListening => isListening);
            return server;
        }
        catch
        {
            await server.DisposeAsync();
            throw;
        }
    }

    public static int FreePort()
    {
        while (true)
        {
            var port = Interlocked.Increment(ref _lastPort);
            using var socket = new Socket(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp);
            try
            {
                socket.Bind(new IPEndPoint(IPAddress.Loopback, port));
                return port;
            }
            catch (SocketException)
            {
                // It is in use.
            }
        }
    }

    public ValueTask DisposeAsync()
    {
        process.Kill();
        return process.DisposeAsync();
    }

    private async Task<bool> IsListeningAsync()
    {
        Assert.False(process.HasExited, $"A server did not start.\n{Log}");
        using var client = new TcpClient();
        try
        {
            await client.ConnectAsync(IPAddress.Loopback, port);
            return true;
        }
        catch (SocketException)
        {
            return false;
        }
    }
}
