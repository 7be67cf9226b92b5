namespace Plotwire.Data.Tests;

/// <summary>A stream like a request body: it cannot seek, rejects synchronous calls, and may fail.</summary>
internal sealed class NetworkLikeStream(byte[]? content = null) : Stream
{
    private const int PieceSize = 1_021;

    private readonly MemoryStream written = new();

    /// <summary>Thrown in place of the end of the content.</summary>
    public Exception? Failure { get; init; }

    public int BytesRead { get; private set; }

    public byte[] Written => written.ToArray();

    public override bool CanRead => true;

    public override bool CanSeek => false;

    public override bool CanWrite => true;

    public override long Length => throw new NotSupportedException();

    public override long Position
    {
        get => throw new NotSupportedException();
        set => throw new NotSupportedException();
    }

    public override ValueTask<int> ReadAsync(Memory<byte> buffer, CancellationToken cancellationToken = default)
    {
        var rest = content.AsSpan(BytesRead);
        var piece = rest[..Math.Min(rest.Length, Math.Min(buffer.Length, PieceSize))];
        piece.CopyTo(buffer.Span);
        BytesRead += piece.Length;
        return rest.IsEmpty && Failure is not null ? ValueTask.FromException<int>(Failure) : new(piece.Length);
    }

    public override ValueTask WriteAsync(ReadOnlyMemory<byte> buffer, CancellationToken cancellationToken = default) =>
        written.WriteAsync(buffer, cancellationToken);

    public override Task FlushAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public override int Read(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    public override void Flush() => throw new NotSupportedException();

    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();
}
