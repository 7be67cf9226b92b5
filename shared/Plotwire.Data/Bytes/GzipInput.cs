using System.IO.Compression;

namespace Plotwire.Data;

/// <summary>
/// Feeds a <see cref="GZipStream"/>, which would take a file that is cut short for a whole one. After the last byte
/// this offers one more: an inflater that has finished stops at it, and one that has not comes back for another.
/// </summary>
internal sealed class GzipInput(Stream packed) : SequentialStream
{
    private bool hasOfferedMore;

    public static GZipStream Inflate(Stream packed) => new(new GzipInput(packed), CompressionMode.Decompress);

    public override int Read(Span<byte> buffer)
    {
        var count = packed.Read(buffer);
        if (count > 0 || buffer.IsEmpty)
        {
            return count;
        }

        if (hasOfferedMore)
        {
            throw TableException.InvalidData("The gzip file is cut short. Upload it again.");
        }

        hasOfferedMore = true;
        buffer[0] = 0;
        return 1;
    }
}
