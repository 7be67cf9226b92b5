using System.IO.Compression;
using System.Text;

namespace Plotwire.Data;

internal static class ZipSearch
{
    /// <summary>Whether a part has one of these ASCII texts. This is much faster than parsing a large part.</summary>
    public static bool Contains(ZipArchiveEntry part, params string[] texts)
    {
        var patterns = Array.ConvertAll(texts, Encoding.ASCII.GetBytes);
        var overlap = texts.Max(text => text.Length) - 1;
        using var stream = part.Open();
        var buffer = new byte[ByteSource.Window];
        while (stream.Read(buffer.AsSpan(overlap)) is > 0 and var count)
        {
            if (patterns.Any(pattern => buffer.AsSpan(0, count + overlap).IndexOf(pattern) >= 0))
            {
                return true;
            }

            // Keep the last bytes, because a text may continue in the next read.
            buffer.AsSpan(count, overlap).CopyTo(buffer);
        }

        return false;
    }
}
