using System.Net.Sockets;

namespace Plotwire.Channels.Mail;

/// <summary>A connection from which only so much is read. MailKit would hold a reply of any length in memory.</summary>
internal sealed class ReadLimitedStream(Socket socket, long ration) : NetworkStream(socket)
{
    private long _read;

    public override Task<int> ReadAsync(byte[] buffer, int offset, int count, CancellationToken cancellationToken) =>
        ReadAsync(buffer.AsMemory(offset, count), cancellationToken).AsTask();

    public override async ValueTask<int> ReadAsync(Memory<byte> buffer, CancellationToken cancellationToken = default)
    {
        var count = await base.ReadAsync(buffer, cancellationToken);
        _read += count;
        return _read <= ration ? count : throw new IOException("Its replies are too long.");
    }
}
