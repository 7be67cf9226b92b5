using System.Buffers.Binary;
using System.IO.Compression;
using System.Runtime.InteropServices;
using System.Security.Cryptography;

namespace Plotwire.Datasets.Snapshots;

/// <summary>
/// The snapshot file format: magic bytes, a version, a checksum, and then the compressed raw arrays. Parquet would need
/// a change version and a second type for every column, all decoded before one change could be applied.
/// </summary>
internal static class SnapshotFormat
{
    private const int Version = 1;
    private const int VersionAt = 4;
    private const int ChecksumAt = 8;
    private const int BodyAt = ChecksumAt + SHA256.HashSizeInBytes;
    private const int BufferSize = 1 << 16;

    private static ReadOnlySpan<byte> MagicBytes => "PWLS"u8;

    public static ReadOnlyMemory<byte> Encode(Snapshot snapshot)
    {
        var file = new MemoryStream { Position = BodyAt };
        var packed = new BrotliStream(file, CompressionLevel.Fastest, leaveOpen: true);
        using (var writer = new BinaryWriter(new BufferedStream(packed, BufferSize)))
        {
            Write(writer, snapshot);
        }

        var bytes = file.GetBuffer().AsMemory(0, (int)file.Length);
        MagicBytes.CopyTo(bytes.Span);
        BinaryPrimitives.WriteInt32LittleEndian(bytes.Span[VersionAt..], Version);
        SHA256.HashData(bytes.Span[BodyAt..], bytes.Span[ChecksumAt..]);
        return bytes;
    }

    /// <exception cref="BackendException">The file is damaged, or from a newer release.</exception>
    public static Snapshot Decode(byte[] file)
    {
        var isOurs = file.Length > BodyAt && file.AsSpan().StartsWith(MagicBytes);
        if (isOurs && BinaryPrimitives.ReadInt32LittleEndian(file.AsSpan(VersionAt)) > Version)
        {
            throw new BackendException("A live dataset's snapshot is from a newer Plotwire than this one.");
        }

        if (!isOurs || !file.AsSpan(ChecksumAt..BodyAt).SequenceEqual(SHA256.HashData(file.AsSpan(BodyAt))))
        {
            throw new BackendException("A live dataset's snapshot is damaged.");
        }

        var packed = new BrotliStream(new MemoryStream(file, BodyAt, file.Length - BodyAt), CompressionMode.Decompress);
        using var reader = new BinaryReader(new BufferedStream(packed, BufferSize));
        return Read(reader);
    }

    private static void Write(BinaryWriter writer, Snapshot snapshot)
    {
        writer.Write(snapshot.LastPublished);
        WriteTexts(writer, snapshot.Keys);
        WriteTexts(writer, snapshot.Texts);
        WriteArray(writer, snapshot.Versions);
        WriteTexts(writer, [.. snapshot.Tombstones.Keys]);
        WriteArray<ChangeVersion>(writer, [.. snapshot.Tombstones.Values]);
        writer.Write(snapshot.Columns.Count);
        foreach (var column in snapshot.Columns)
        {
            writer.Write(column.Name);
            writer.Write(column.Position);
            WriteArray(writer, column.Cells);
        }
    }

    private static Snapshot Read(BinaryReader reader)
    {
        var lastPublished = reader.ReadInt64();
        var (keys, texts, stamps) = (ReadTexts(reader), ReadTexts(reader), ReadArray<ChangeVersion>(reader));
        var tombstones = ReadTexts(reader).Zip(ReadArray<ChangeVersion>(reader)).ToDictionary();
        var columns = new SnapshotColumn[reader.ReadInt32()];
        for (var i = 0; i < columns.Length; i++)
        {
            columns[i] = new SnapshotColumn(reader.ReadString(), reader.ReadInt32(), ReadArray<SnapshotCell>(reader));
        }

        return new Snapshot(keys, columns, stamps, texts, tombstones) { LastPublished = lastPublished };
    }

    private static void WriteTexts(BinaryWriter writer, string[] texts)
    {
        writer.Write(texts.Length);
        Array.ForEach(texts, writer.Write);
    }

    private static string[] ReadTexts(BinaryReader reader) =>
        Array.ConvertAll(new string[reader.ReadInt32()], _ => reader.ReadString());

    private static void WriteArray<T>(BinaryWriter writer, T[] items)
        where T : unmanaged
    {
        writer.Write(items.Length);
        writer.Write(MemoryMarshal.AsBytes(items.AsSpan()));
    }

    private static T[] ReadArray<T>(BinaryReader reader)
        where T : unmanaged
    {
        var items = GC.AllocateUninitializedArray<T>(reader.ReadInt32());
        reader.ReadExactly(MemoryMarshal.AsBytes(items.AsSpan()));
        return items;
    }
}
