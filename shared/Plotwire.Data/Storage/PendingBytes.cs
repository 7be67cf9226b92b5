namespace Plotwire.Data;

/// <summary>
/// Buffers Parquet.Net's synchronous writes until they are copied to the target stream. The position keeps counting
/// after each copy, because the file's footer records positions.
/// </summary>
internal sealed class PendingBytes : MemoryStream
{
    private long moved;

    public override bool CanSeek => false;

    public override long Position
    {
        get => moved + base.Position;
        set => throw new NotSupportedException();
    }

    public async Task MoveToAsync(Stream target, CancellationToken cancellationToken)
    {
        await target.WriteAsync(GetBuffer().AsMemory(0, (int)Length), cancellationToken);
        moved += Length;
        SetLength(0);
    }
}
