using System.IO.Compression;
using System.Runtime.ExceptionServices;

namespace Plotwire.Data;

/// <summary>
/// One layer of a file's bytes, packed or inflated. It can look ahead, and it enforces the size limit.
/// </summary>
internal sealed class ByteSource(Stream stream, ReadContext context) : SequentialStream
{
    /// <summary>The most that <see cref="Peek"/> shows.</summary>
    public const int Window = 64 * 1024;

    private readonly byte[] buffer = new byte[Window];
    private int start;
    private int end;
    private long total;
    private bool hasEnded;

    /// <summary>What the stream below threw. A library above may have wrapped it in an exception of its own.</summary>
    public ExceptionDispatchInfo? Failure { get; private set; }

    /// <summary>
    /// The next bytes, without taking them. There are fewer than <paramref name="least"/> only at the end.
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

    /// <summary>All the rest, for the formats that are read from their end.</summary>
    public GuardedBytes ReadToEnd()
    {
        using var copy = new MemoryStream(stream.CanSeek ? (int)Math.Min(stream.Length, Array.MaxLength) : 0);
        CopyTo(copy);
        return new GuardedBytes(new(copy.GetBuffer(), 0, (int)copy.Length), context.CancellationToken);
    }

    private void Fill()
    {
        context.CancellationToken.ThrowIfCancellationRequested();
        int count;
        try
        {
            // A request's body forbids synchronous reads. For a file, any other kind is only a detour.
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
