using System.IO.Compression;
using System.IO.Hashing;

namespace Plotwire.Data;

/// <summary>Verifies zip checksums, because <see cref="ZipArchive"/> does not report corrupt entries.</summary>
internal static class ZipChecksum
{
    /// <summary>Decompresses the entry, so check its declared length against the size limit first.</summary>
    public static void Verify(ZipArchiveEntry entry, CancellationToken cancellationToken)
    {
        using var inflated = entry.Open();
        var checksum = new Crc32();
        var buffer = new byte[Math.Clamp(entry.Length, 1, ByteSource.Window)];
        for (int count; (count = inflated.Read(buffer)) > 0;)
        {
            cancellationToken.ThrowIfCancellationRequested();
            checksum.Append(buffer.AsSpan(0, count));
        }

        if (checksum.GetCurrentHashAsUInt32() != entry.Crc32)
        {
            throw TableException.InvalidData(
                $"The file is damaged: '{ReadLog.Shorten(entry.FullName)}' in it does not match its checksum. "
                + "Upload it again.");
        }
    }
}
