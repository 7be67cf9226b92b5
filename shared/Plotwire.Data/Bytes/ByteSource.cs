using System.IO.Compression;
using System.Runtime.ExceptionServices;

namespace Plotwire.Data;

/// <summary>Reads a file's bytes, compressed or not, with look-ahead. Enforces the size limit.</summary>
internal sealed class ByteSource(Stream stream, ReadContext context) : SequentialStream
{
    /// <summary>The maximum number of bytes that <see cref="Peek"/> returns.</summary>
    public const int Window = 64 * 1024;

    private readonly byte[] buffer = new byte[Window];
    private int start;
    private int end;
    private long total;
    private bool hasEnded;

    /// <summary>The inner stream's exception, kept because a library may wrap it in its own.</summary>
    public ExceptionDispatchInfo? Failure { get; private set; }

    /// <summary>
    /// Returns the next bytes without consuming them. Returns fewer than <paramref name="least"/> only at the end of
    /// the stream.
    /// </summary>
    public ReadOnlySpan<byte> Peek(int least = Window)
    {
        if (end - start < least && !hasEnded)
        {
            buffer.AsSpan(start..end).CopyTo(buffer);
            (start, end) = (0, end - start);
            while (end < least && !hasEnded)
            {
                Fill();
            }
        }

        return buffer.AsSpan(start..end);
    }

    public void Skip(int count) => start += count;

    public override int Read(Span<byte> buffer)
    {
        var bytes = Peek(1);
        var count = Math.Min(bytes.Length, buffer.Length);
        bytes[..count].CopyTo(buffer);
        Skip(count);
        return count;
    }

    /// <summary>Reads all remaining bytes, for formats that must be read from their end.</summary>
    public CorruptFileGuardStream ReadToEnd()
    {
        using var copy = new MemoryStream(stream.CanSeek ? (int)Math.Min(stream.Length, Array.MaxLength) : 0);
        CopyTo(copy);
        return new CorruptFileGuardStream(new(copy.GetBuffer(), 0, (int)copy.Length), context.CancellationToken);
    }

    private void Fill()
    {
        context.CancellationToken.ThrowIfCancellationRequested();
        int count;
        try
        {
            // A request body forbids synchronous reads. For a file, an asynchronous read only adds overhead.
            count = stream is FileStream or GZipStream or DeflateStream
                ? stream.Read(buffer.AsSpan(end))
                : stream.ReadAsync(buffer.AsMemory(end), context.CancellationToken).AsTask().GetAwaiter().GetResult();
        }
        catch (Exception error)
        {
            Failure = ExceptionDispatchInfo.Capture(error);
            throw;
        }

        (end, total, hasEnded) = (end + count, total + count, count == 0);
        context.Options.CheckBytes(total);
    }
}
