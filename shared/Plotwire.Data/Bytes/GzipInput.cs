using System.IO.Compression;

namespace Plotwire.Data;

/// <summary>
/// Detects a truncated file, which <see cref="GZipStream"/> would accept. It supplies one extra byte at the end: a
/// decompressor that has finished stops there, and one that has not finished asks for more.
/// </summary>
internal sealed class GzipInput(Stream packed) : SequentialStream
{
    private bool hasSentExtraByte;

    public static GZipStream Inflate(Stream packed) => new(new GzipInput(packed), CompressionMode.Decompress);

    public override int Read(Span<byte> buffer)
    {
        var count = packed.Read(buffer);
        if (count > 0 || buffer.IsEmpty)
        {
            return count;
        }

        if (hasSentExtraByte)
        {
            throw TableException.InvalidData("The gzip file is cut short. Upload it again.");
        }

        hasSentExtraByte = true;
        buffer[0] = 0;
        return 1;
    }
}
