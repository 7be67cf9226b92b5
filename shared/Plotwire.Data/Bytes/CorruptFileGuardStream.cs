using System.Runtime.CompilerServices;

namespace Plotwire.Data;

/// <summary>
/// An in-memory file for a library to read. A corrupt file can make a library loop forever, read past the end or
/// recurse without limit, and the only way to stop the library is to throw from a read.
/// </summary>
internal sealed class CorruptFileGuardStream(ArraySegment<byte> bytes, CancellationToken cancellationToken)
    : MemoryStream(bytes.Array!, bytes.Offset, bytes.Count, writable: false)
{
    /// <summary>No reader needs more passes than this over a valid file.</summary>
    private const int MaxPasses = 64;

    private long budget = MaxPasses * (bytes.Count + 100_000L);

    public ArraySegment<byte> Bytes => bytes;

    public override int Read(byte[] buffer, int offset, int count)
    {
        var read = base.Read(buffer, offset, count);
        CountRead(read + 1);
        return read;
    }

    public override int ReadByte()
    {
        CountRead(1);
        return base.ReadByte();
    }

    private void CountRead(int count)
    {
        cancellationToken.ThrowIfCancellationRequested();
        budget -= count;
        if (budget < 0 || !RuntimeHelpers.TryEnsureSufficientExecutionStack())
        {
            throw new InvalidDataException("Its structure contains a loop or is nested too deeply.");
        }
    }
}
