using Plotwire.Google.Storage;

namespace Plotwire.Google.Tests.Contract;

/// <summary>Content that arrives as a request's body does: in small pieces, without a length, and only once.</summary>
internal sealed class BodyStream(byte[] content) : AsyncReadStream
{
    private const int Piece = 50_000;

    private int _position;

    /// <summary>Runs before each read, with the number of bytes read so far.</summary>
    public Action<int> BeforeRead { get; init; } = _ => { };

    public static byte[] Bytes(int length)
    {
        var bytes = new byte[length];
        new Random(length).NextBytes(bytes);
        return bytes;
    }

    public override ValueTask<int> ReadAsync(Memory<byte> buffer, CancellationToken cancellationToken = default)
    {
        BeforeRead(_position);
        cancellationToken.ThrowIfCancellationRequested();
        var count = Math.Min(Math.Min(buffer.Length, Piece), content.Length - _position);
        content.AsSpan(_position, count).CopyTo(buffer.Span);
        _position += count;
        return ValueTask.FromResult(count);
    }
}
