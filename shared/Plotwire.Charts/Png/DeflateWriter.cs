using System.Buffers;
using System.Numerics;
using System.Runtime.CompilerServices;

namespace Plotwire.Charts;

/// <summary>Writes literals and repeats as a zlib stream (RFC 1950) of dynamic Huffman blocks (RFC 1951).</summary>
internal sealed class DeflateWriter : IDisposable
{
    public const int Window = 32768;

    private const int MinRepeat = 3;
    private const int MaxRepeat = 258;
    private const int EndOfBlock = 256;
    private const int LiteralSymbols = 286;
    private const int DistanceSymbols = 30;
    private const int BlockTokens = 65536;

    /// <summary>A token with its extra bits takes at most 28 bits.</summary>
    private const int MaxBytesPerToken = 4;
    private const int MaxHeaderBytes = 512;

    // The two alphabets share one table, distances last, so that every token is written the same way.
    private readonly int[] counts = new int[LiteralSymbols + DistanceSymbols];

    /// <summary>Each token is a 9-bit symbol, a 4-bit count of extra bits, and then the extra bits.</summary>
    private uint[] tokens = ArrayPool<uint>.Shared.Rent(BlockTokens);
    private int tokenCount;
    private BitWriter bits = new();

    public DeflateWriter()
    {
        const uint ZlibHeader = 0x0178;
        bits.Write(ZlibHeader, 16);
    }

    /// <summary>Reserves space for the tokens of that many bytes, and ends the block if it is full.</summary>
    public void Reserve(int bytes)
    {
        if (tokenCount > 0 && tokenCount + bytes >= BlockTokens)
        {
            WriteBlock(last: false);
        }

        if (bytes >= tokens.Length)
        {
            ArrayPool<uint>.Shared.Return(tokens);
            tokens = ArrayPool<uint>.Shared.Rent(bytes + 1);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Literal(byte value) => Add(value, 0, 0);

    /// <summary>Writes the three low bytes of a number, lowest first.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Literals(uint bytes)
    {
        Literal((byte)bytes);
        Literal((byte)(bytes >> 8));
        Literal((byte)(bytes >> 16));
    }

    /// <summary>Writes a run of zeros. The count must be 0, or at least 3.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Zeros(int count)
    {
        if (count > MinRepeat)
        {
            Literal(0);
            Repeat(count - 1, 1);
        }
        else if (count > 0)
        {
            Literals(0);
        }
    }

    /// <summary>Copies bytes from <paramref name="distance"/> bytes back. The length is 0 or at least 3.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Repeat(int length, int distance)
    {
        if (length >= MaxRepeat)
        {
            length = RepeatLongest(length, distance);
        }

        if (length > 0)
        {
            AddLength(length);
            AddDistance(distance);
        }
    }

    /// <summary>Ends the stream. The bytes are valid until this writer is disposed.</summary>
    public ReadOnlySpan<byte> Finish(uint adler)
    {
        WriteBlock(last: true);
        bits.FinishByte();
        bits.Write(System.Buffers.Binary.BinaryPrimitives.ReverseEndianness(adler), 32);
        return bits.Written;
    }

    public void Dispose()
    {
        ArrayPool<uint>.Shared.Return(tokens);
        bits.Release();
    }

    /// <summary>Writes as many of the longest repeats as fit, and returns the length that is left.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int RepeatLongest(int length, int distance)
    {
        while (length >= MaxRepeat)
        {
            // One or two bytes left over would be too few to repeat.
            if (length - MaxRepeat is > 0 and < MinRepeat)
            {
                AddLength(MinRepeat);
                length -= MinRepeat;
            }
            else
            {
                Add(LiteralSymbols - 1, 0, 0);
                length -= MaxRepeat;
            }

            AddDistance(distance);
        }

        return length;
    }

    /// <summary>Deflate has four length symbols per power of two. Extra bits give the exact length.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void AddLength(int length)
    {
        var over = (uint)(length - MinRepeat);
        var extraBits = BitOperations.Log2(over | 4) - 2;
        Add(EndOfBlock + 1 + (4 * extraBits) + (int)(over >> extraBits), extraBits, over);
    }

    /// <summary>Deflate has two distance symbols per power of two. Extra bits give the exact distance.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void AddDistance(int distance)
    {
        var over = (uint)distance - 1;
        var extraBits = BitOperations.Log2(over | 2) - 1;
        Add(LiteralSymbols + (2 * extraBits) + (int)(over >> extraBits), extraBits, over);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Add(int symbol, int extraBits, uint extra)
    {
        counts[symbol]++;
        tokens[tokenCount++] = (uint)(symbol | (extraBits << 9)) | ((extra & ((1u << extraBits) - 1)) << 13);
    }

    private void WriteBlock(bool last)
    {
        const uint DynamicCodes = 2;
        Add(EndOfBlock, 0, 0);
        bits.Reserve((tokenCount * MaxBytesPerToken) + MaxHeaderBytes);

        Span<HuffmanCode> codes = stackalloc HuffmanCode[counts.Length];
        HuffmanCode.Build(counts.AsSpan(..LiteralSymbols), codes[..LiteralSymbols]);
        HuffmanCode.Build(counts.AsSpan(LiteralSymbols..), codes[LiteralSymbols..]);

        bits.Write((last ? 1u : 0) | (DynamicCodes << 1), 3);
        WriteCodeLengths(codes);
        WriteTokens(codes);

        tokenCount = 0;
        Array.Clear(counts);
    }

    /// <summary>Writes each length in four plain bits. Packing them would save under a hundred bytes a block.</summary>
    private void WriteCodeLengths(ReadOnlySpan<HuffmanCode> codes)
    {
        const int LengthSymbols = 19;
        const int RunSymbols = 3;
        bits.Write(LiteralSymbols - 257, 5);
        bits.Write(DistanceSymbols - 1, 5);
        bits.Write(LengthSymbols - 4, 4);
        for (var i = 0; i < LengthSymbols; i++)
        {
            bits.Write(i < RunSymbols ? 0u : 4, 3);
        }

        foreach (var code in codes)
        {
            bits.Write(HuffmanCode.Reverse(code.Length, 4), 4);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void WriteTokens(ReadOnlySpan<HuffmanCode> codes)
    {
        // A local copy stays in registers, and two tokens fit in one write.
        var writer = bits;
        var rest = tokens.AsSpan(0, tokenCount);
        for (; rest.Length >= 2; rest = rest[2..])
        {
            var (first, firstCount) = BitsOf(rest[0], codes);
            var (second, secondCount) = BitsOf(rest[1], codes);
            writer.Write(first | (second << firstCount), firstCount + secondCount);
        }

        var (odd, oddCount) = rest.IsEmpty ? default : BitsOf(rest[0], codes);
        writer.Write(odd, oddCount);
        bits = writer;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (ulong Bits, int Count) BitsOf(uint token, ReadOnlySpan<HuffmanCode> codes)
    {
        var code = codes[(int)(token & 0x1FF)];
        return (code.Bits | ((token >> 13) << code.Length), code.Length + (int)((token >> 9) & 0xF));
    }
}
