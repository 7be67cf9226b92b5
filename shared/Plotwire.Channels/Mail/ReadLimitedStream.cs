using System.Net.Sockets;

namespace Plotwire.Channels.Mail;

/// <summary>A connection with a limit on the bytes read. MailKit would hold a reply of any length in memory.</summary>
internal sealed class ReadLimitedStream(Socket socket, long maxBytes) : NetworkStream(socket)
{
    private long _read;

    public override Task<int> ReadAsync(byte[] buffer, int offset, int count, CancellationToken cancellationToken) =>
        ReadAsync(buffer.AsMemory(offset, count), cancellationToken).AsTask();

    public override async ValueTask<int> ReadAsync(Memory<byte> buffer, CancellationToken cancellationToken = default)
    {
        var count = await base.ReadAsync(buffer, cancellationToken);
        _read += count;
        return _read <= maxBytes ? count : throw new IOException("Its replies are too long.");
    }
}
