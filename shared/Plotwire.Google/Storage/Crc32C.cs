using System.Buffers.Binary;
using System.Numerics;

namespace Plotwire.Google.Storage;

/// <summary>The checksum that Cloud Storage keeps for every object.</summary>
internal sealed class Crc32C
{
    private uint _state = uint.MaxValue;

    public static string Of(ReadOnlySpan<byte> content)
    {
        var checksum = new Crc32C();
        checksum.Append(content);
        return checksum.ToBase64();
    }

    public void Append(ReadOnlySpan<byte> bytes)
    {
        for (; bytes.Length >= sizeof(ulong); bytes = bytes[sizeof(ulong)..])
        {
            _state = BitOperations.Crc32C(_state, BinaryPrimitives.ReadUInt64LittleEndian(bytes));
        }

        foreach (var single in bytes)
        {
            _state = BitOperations.Crc32C(_state, single);
        }
    }

    /// <summary>The checksum of the bytes so far, in Cloud Storage's format.</summary>
    public string ToBase64()
    {
        Span<byte> bytes = stackalloc byte[sizeof(uint)];
        BinaryPrimitives.WriteUInt32BigEndian(bytes, ~_state);
        return Convert.ToBase64String(bytes);
    }
}
