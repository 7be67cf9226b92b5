using System.Buffers.Binary;
using System.IO.Compression;
using K4os.Compression.LZ4;
using Parquet.Meta;
using Snappier;
using ZstdSharp;

namespace Plotwire.Data;

/// <summary>Reads a chunk of a boolean column, because Parquet.Net fails on run-length encoding.</summary>
/// <param name="file">The whole file.</param>
/// <param name="chunk">Where the chunk is, and how it is compressed.</param>
/// <param name="definedLevel">The definition level of a value that is not null.</param>
internal sealed class ParquetBooleans(CorruptFileGuardStream file, ColumnMetaData chunk, int definedLevel)
{
    /// <summary>Calls the action with the index and the value of each row that is not null.</summary>
    public void Read(int rows, Action<int, bool> set)
    {
        file.Position = chunk.DataPageOffset;
        for (var row = 0; row < rows;)
        {
            var header = ParquetFooter.ReadPageHeader(file);
            var count = header.DataPageHeader?.NumValues ?? header.DataPageHeaderV2?.NumValues ?? 0;
            Require(count >= 0 && count <= rows - row && header.UncompressedPageSize <= chunk.TotalUncompressedSize);
            Require(header.CompressedPageSize >= 0 && header.CompressedPageSize <= file.Length - file.Position);
            var page = file.Bytes.AsSpan((int)file.Position, header.CompressedPageSize);
            file.Position += page.Length;
            foreach (var value in ReadPage(header, page, count))
            {
                if (value is { } truth)
                {
                    set(row, truth);
                }

                row++;
            }
        }
    }

    private static void Require(bool isValid)
    {
        if (!isValid)
        {
            throw new InvalidDataException("A page of booleans does not agree with its sizes.");
        }
    }

    private bool?[] ReadPage(PageHeader header, ReadOnlySpan<byte> page, int count)
    {
        // Version 2 stores the levels before the compressed part. Version 1 stores them inside it, after their length.
        var skipped = header.DataPageHeaderV2?.RepetitionLevelsByteLength ?? 0;
        var outside = skipped + (header.DataPageHeaderV2?.DefinitionLevelsByteLength ?? 0);
        Require(skipped >= 0 && outside >= skipped && outside <= page.Length && outside <= header.UncompressedPageSize);
        var levelBytes = page[skipped..outside];
        var data = header.DataPageHeaderV2?.IsCompressed == false
            ? page[outside..]
            : Inflate(page[outside..], header.UncompressedPageSize - outside);
        if (header.DataPageHeader is not null && definedLevel > 0)
        {
            Require(data.Length >= 4 && BinaryPrimitives.ReadUInt32LittleEndian(data) <= data.Length - 4);
            levelBytes = data.Slice(4, BinaryPrimitives.ReadInt32LittleEndian(data));
            data = data[(4 + levelBytes.Length)..];
        }

        var levels = definedLevel > 0 ? Runs(levelBytes, int.Log2(definedLevel) + 1, count) : new byte[count];
        var present = levels.AsSpan().Count((byte)definedLevel);
        var values = new byte[present];
        if ((header.DataPageHeader?.Encoding ?? header.DataPageHeaderV2?.Encoding) == Encoding.RLE && present > 0)
        {
            Require(data.Length > 4);
            values = Runs(data[4..], 1, present);
        }
        else
        {
            Unpack(data, 1, values);
        }

        var next = 0;
        return Array.ConvertAll(levels, level => level == definedLevel ? values[next++] == 1 : (bool?)null);
    }

    /// <summary>Decodes Parquet's hybrid of run-length encoding and bit-packed groups of eight.</summary>
    private static byte[] Runs(ReadOnlySpan<byte> data, int width, int count)
    {
        var values = new byte[count];
        for (var done = 0; done < count;)
        {
            var header = 0L;
            var length = data.IndexOfAnyInRange((byte)0, (byte)0x7F) + 1;
            Require(length is > 0 and <= 4 && length < data.Length);
            for (var at = length - 1; at >= 0; at--)
            {
                header = (header << 7) + (data[at] & 0x7F);
            }

            var (isPacked, size) = ((header & 1) == 1, (int)(header >> 1));
            var run = values.AsSpan(done, (int)Math.Min(count - done, isPacked ? size * 8L : size));
            if (isPacked)
            {
                Unpack(data[length..], width, run);
            }
            else
            {
                run.Fill(data[length]);
            }

            data = data[Math.Min(data.Length, length + (isPacked ? size * width : 1))..];
            done += run.Length;
            Require(run.Length > 0);
        }

        return values;
    }

    private static void Unpack(ReadOnlySpan<byte> data, int width, Span<byte> values)
    {
        Require(data.Length * 8L >= (long)values.Length * width);
        for (var bit = 0; bit < values.Length * width; bit++)
        {
            values[bit / width] |= (byte)(((data[bit / 8] >> (bit % 8)) & 1) << (bit % width));
        }
    }

    private ReadOnlySpan<byte> Inflate(ReadOnlySpan<byte> data, int length)
    {
        if (chunk.Codec == CompressionCodec.UNCOMPRESSED || data.IsEmpty)
        {
            return data;
        }

        var bytes = new byte[length];
        using var source = new MemoryStream(data.ToArray());
        using Stream? inflated = chunk.Codec switch
        {
            CompressionCodec.GZIP => new GZipStream(source, CompressionMode.Decompress),
            CompressionCodec.BROTLI => new BrotliStream(source, CompressionMode.Decompress),
            CompressionCodec.ZSTD => new DecompressionStream(source),
            _ => null,
        };
        var read = inflated?.ReadAtLeast(bytes, length)
            ?? (chunk.Codec == CompressionCodec.SNAPPY ? Snappy.Decompress(data, bytes) : LZ4Codec.Decode(data, bytes));
        Require(read >= 0);
        return bytes.AsSpan(0, read);
    }
}
