using System.Buffers.Binary;
using System.IO.Hashing;

namespace Plotwire.Charts;

/// <summary>
/// Writes opaque pixels as a lossless RGB PNG. A general encoder takes far longer than the drawing does. This encoder
/// is fast because nearly every pixel of a chart equals the pixel above it.
/// </summary>
internal static class PngEncoder
{
    private const int ChunkOverhead = 12;
    private const uint OpaqueBlack = 0xFF000000;

    private static ReadOnlySpan<byte> Signature => [0x89, (byte)'P', (byte)'N', (byte)'G', 13, 10, 26, 10];

    public static byte[] Encode(ReadOnlySpan<uint> pixels, int width, int height)
    {
        const byte BitsPerChannel = 8;
        const byte TrueColor = 2;
        Span<byte> header = [0, 0, 0, 0, 0, 0, 0, 0, BitsPerChannel, TrueColor, 0, 0, 0];
        BinaryPrimitives.WriteInt32BigEndian(header, width);
        BinaryPrimitives.WriteInt32BigEndian(header[4..], height);

        using var deflate = new DeflateWriter();
        var compressor = new RowCompressor(width, deflate);

        // PNG treats the row above the first row as black.
        var black = new uint[width];
        Array.Fill(black, OpaqueBlack);
        for (var y = 0; y < height; y++)
        {
            compressor.Compress(
                y, pixels.Slice(y * width, width), y == 0 ? black : pixels.Slice((y - 1) * width, width));
        }

        var rows = deflate.Finish(compressor.Checksum);

        var file = new byte[Signature.Length + header.Length + rows.Length + (3 * ChunkOverhead)];
        Signature.CopyTo(file);
        var rest = WriteChunk(file.AsSpan(Signature.Length), "IHDR"u8, header);
        rest = WriteChunk(rest, "IDAT"u8, rows);
        WriteChunk(rest, "IEND"u8, []);
        return file;
    }

    private static Span<byte> WriteChunk(Span<byte> file, ReadOnlySpan<byte> name, ReadOnlySpan<byte> data)
    {
        BinaryPrimitives.WriteInt32BigEndian(file, data.Length);
        name.CopyTo(file[4..]);
        data.CopyTo(file[8..]);
        BinaryPrimitives.WriteUInt32BigEndian(
            file[(8 + data.Length)..], Crc32.HashToUInt32(file[4..(8 + data.Length)]));
        return file[(data.Length + ChunkOverhead)..];
    }
}
