using System.Text;

namespace Plotwire.Data;

/// <summary>Stores many short strings as UTF-8 in a few large blocks, to reduce garbage collection work.</summary>
internal sealed class TextArena
{
    private const int FirstBlockSize = 256;
    private const int BlockSize = 1 << OffsetBits;
    private const int OffsetBits = 18;
    private const int LengthBits = 26;

    private readonly List<byte[]> blocks = [];
    private byte[] block = [];
    private int used;
    private char[] decoded = [];

    /// <summary>Stores a text and returns its position: the block, the offset and the length.</summary>
    public long Add(ReadOnlySpan<char> text)
    {
        const int MaxTextLength = (1 << LengthBits) / 4;
        if (text.Length >= MaxTextLength)
        {
            throw TableException.LimitExceeded($"One value is past the limit of {MaxTextLength:N0} characters.");
        }

        if (used >= BlockSize || !Encoding.UTF8.TryGetBytes(text, block.AsSpan(used), out var length) || block is [])
        {
            var size = Math.Clamp(block.Length * 4, FirstBlockSize, BlockSize);
            block = GC.AllocateUninitializedArray<byte>(Math.Max(size, Encoding.UTF8.GetByteCount(text)));
            blocks.Add(block);
            used = 0;
            length = Encoding.UTF8.GetBytes(text, block);
        }

        var place = ((((long)(blocks.Count - 1) << OffsetBits) | (uint)used) << LengthBits) | (uint)length;
        used += length;
        return place;
    }

    /// <summary>Returns the text at a position. The span is valid until the next call.</summary>
    public ReadOnlySpan<char> Get(long place)
    {
        var length = (int)(place & ((1 << LengthBits) - 1));
        var offset = (int)((place >> LengthBits) & (BlockSize - 1));
        var bytes = blocks[(int)(place >> (LengthBits + OffsetBits))].AsSpan(offset, length);
        if (decoded.Length < length)
        {
            decoded = new char[Math.Max(length, decoded.Length * 2)];
        }

        return decoded.AsSpan(0, Encoding.UTF8.GetChars(bytes, decoded));
    }
}
