using System.Net;
using System.Net.Security;
using System.Net.Sockets;
using System.Security.Cryptography.X509Certificates;
using System.Text;

namespace Plotwire.Probing.Tests.Harness;

/// <summary>A TCP server on loopback that runs the same script for each connection.</summary>
internal sealed class ScriptedTcpServer : IDisposable
{
    private readonly TcpListener _listener = new(IPAddress.Loopback, 0);

    public ScriptedTcpServer(Func<Stream, Task> talk)
    {
        _listener.Start();
        Authority = _listener.LocalEndpoint.ToString()!;
        _ = Task.Run(async () =>
        {
            while (true)
            {
                _ = RunScriptAsync(await _listener.AcceptTcpClientAsync(), talk);
            }
        });
    }

    public string Authority { get; }

    /// <summary>A mail server that sends a greeting, accepts STARTTLS, and then echoes one line over TLS.</summary>
    public static ScriptedTcpServer Mail(X509Certificate2 certificate) => new(async plain =>
    {
        await WriteAsync(plain, "220-Welcome\r\n220 mail.test ESMTP 4.2\r\n");
        if (await ReadLineAsync(plain) == "STARTTLS mail.test")
        {
            await WriteAsync(plain, "220 Go on\r\n");
            await using var secure = await SecureAsync(plain, certificate);
            await WriteAsync(secure, $"250 {await ReadLineAsync(secure)}\r\n");
        }
    });

    public static Task WriteAsync(Stream stream, string text) =>
        stream.WriteAsync(Encoding.UTF8.GetBytes(text)).AsTask();

    public static async Task<SslStream> SecureAsync(Stream plain, X509Certificate2 certificate)
    {
        var secure = new SslStream(plain);
        await secure.AuthenticateAsServerAsync(certificate);
        return secure;
    }

    public static async Task<string> ReadLineAsync(Stream stream)
    {
        var (line, next) = (new StringBuilder(), new byte[1]);
        while (await stream.ReadAsync(next) == 1 && next[0] != '\n')
        {
            line.Append((char)next[0]);
        }

        return line.ToString();
    }

    public void Dispose() => _listener.Dispose();

    private static async Task RunScriptAsync(TcpClient caller, Func<Stream, Task> talk)
    {
        using (caller)
        {
            await talk(caller.GetStream()).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }
}
