using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Plotwire.Charts;

/// <summary>Compares a row of pixels with the one above it, 32 pixels at a step.</summary>
internal static class RowDiff
{
    private const int Step = 32;

    /// <summary>Finds the runs of pixels in which the rows differ.</summary>
    /// <param name="row">The row.</param>
    /// <param name="above">The row above, of the same length.</param>
    /// <param name="edges">Receives each run's start and end. It must be one element longer than a row.</param>
    /// <returns>The number of edges, which is even.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static int FindEdges(ReadOnlySpan<uint> row, ReadOnlySpan<uint> above, Span<int> edges)
    {
        var (count, inside) = (0, 0u);
        for (var x = 0; x <= row.Length; x += Step)
        {
            var changed = x + Step <= row.Length
                ? Differences(row.Slice(x, Step), above.Slice(x, Step))
                : LastDifferences(row[x..], above[x..]);

            for (var flips = changed ^ ((changed << 1) | inside); flips != 0; flips &= flips - 1)
            {
                edges[count++] = x + BitOperations.TrailingZeroCount(flips);
            }

            inside = changed >> (Step - 1);
        }

        return count;
    }

    /// <summary>PNG's Up filter: each colour byte minus the byte above it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static uint Change(uint pixel, uint above)
    {
        var bytes = Vector128.CreateScalarUnsafe(pixel).AsByte() - Vector128.CreateScalarUnsafe(above).AsByte();
        return bytes.AsUInt32().ToScalar() & 0x00FFFFFF;
    }

    /// <summary>A bit for each of 32 pixels, set where they differ.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static uint Differences(ReadOnlySpan<uint> row, ReadOnlySpan<uint> above)
    {
        ref var a = ref MemoryMarshal.GetReference(row);
        ref var b = ref MemoryMarshal.GetReference(above);
        return ~(Same(ref a, ref b, 0) | Same(ref a, ref b, 8) | Same(ref a, ref b, 16) | Same(ref a, ref b, 24));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static uint Same(ref uint row, ref uint above, int at)
    {
        var (a, b) = (Vector256.LoadUnsafe(ref row, (nuint)at), Vector256.LoadUnsafe(ref above, (nuint)at));
        return Vector256.Equals(a, b).ExtractMostSignificantBits() << at;
    }

    private static uint LastDifferences(ReadOnlySpan<uint> row, ReadOnlySpan<uint> above)
    {
        var changed = 0u;
        for (var x = 0; x < row.Length; x++)
        {
            changed |= (row[x] == above[x] ? 0u : 1) << x;
        }

        return changed;
    }
}
