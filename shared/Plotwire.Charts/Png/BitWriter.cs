using System.Buffers;
using System.Buffers.Binary;
using System.Runtime.CompilerServices;

namespace Plotwire.Charts;

/// <summary>Packs bits into a rented buffer, lowest bit first.</summary>
internal struct BitWriter()
{
    private const int FirstSize = 1 << 18;

    private byte[] buffer = ArrayPool<byte>.Shared.Rent(FirstSize);
    private int length;
    private ulong pending;
    private int pendingBits;

    public readonly ReadOnlySpan<byte> Written => buffer.AsSpan(0, length);

    public void Reserve(int bytes)
    {
        if (length + bytes > buffer.Length)
        {
            // Few images need a larger buffer. It is not rented, because the shared pool would keep it forever.
            var larger = GC.AllocateUninitializedArray<byte>((int)Math.Min(Array.MaxLength, 2L * (length + bytes)));
            Written.CopyTo(larger);
            Release();
            buffer = larger;
        }
    }

    /// <summary>Writes up to 56 bits. Storing eight bytes every time avoids an unpredictable branch.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Write(ulong bits, int count)
    {
        pending |= bits << pendingBits;
        pendingBits += count;
        BinaryPrimitives.WriteUInt64LittleEndian(buffer.AsSpan(length, sizeof(ulong)), pending);
        length += pendingBits >> 3;
        pending >>= pendingBits & ~7;
        pendingBits &= 7;
    }

    public void FinishByte() => Write(0, -pendingBits & 7);

    public readonly void Release()
    {
        if (buffer.Length == FirstSize)
        {
            ArrayPool<byte>.Shared.Return(buffer);
        }
    }
}
