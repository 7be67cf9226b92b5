using System.Buffers;

namespace Plotwire.Core.Egress;

internal static class BoundedReads
{
    /// <summary>Reads an untrusted stream to its end, or stops as soon as it exceeds the limit.</summary>
    public static async Task<(ReadOnlyMemory<byte> Content, bool IsTruncated)> ReadAtMostAsync(
        this Stream stream, long maxBytes, CancellationToken cancellation)
    {
        var content = new ArrayBufferWriter<byte>();
        while (content.WrittenCount <= maxBytes)
        {
            var count =
                await stream.ReadAsync(content.GetMemory(Math.Max(1024, content.WrittenCount / 2)), cancellation);
            if (count == 0)
            {
                return (content.WrittenMemory, false);
            }

            content.Advance(count);
        }

        return (content.WrittenMemory[..(int)maxBytes], true);
    }
}
