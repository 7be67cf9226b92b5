using System.Runtime.CompilerServices;

namespace Plotwire.Charts;

/// <summary>
/// Filters rows and finds repeats, one pixel at a time. Unchanged pixels filter to zeros, which are only counted. A
/// changed pixel usually repeats a recent change, such as the top of another candle or part of another digit.
/// </summary>
internal sealed class RowCompressor(int width, DeflateWriter deflate)
{
    private const int BytesPerPixel = 3;
    private const byte UpFilter = 2;
    private const uint AdlerModulus = 65521;
    private const int HashBits = 11;
    private const int RecentMask = 2047;

    private readonly int[] edges = new int[width + 1];

    /// <summary>A ring buffer of recent changed pixels. Each has its offset, so stale entries never match.</summary>
    private readonly ulong[] recent = new ulong[RecentMask + 1];

    /// <summary>For each hash of a pixel change, its most recent index in the ring buffer.</summary>
    private readonly ushort[] lastSeen = new ushort[1 << HashBits];

    private int next;
    private ulong sum = 1;
    private ulong sumOfSums;

    /// <summary>The Adler-32 checksum of the filtered bytes so far.</summary>
    public uint Checksum => (uint)((sumOfSums << 16) | sum);

    private int RowBytes => (width * BytesPerPixel) + 1;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Compress(int y, ReadOnlySpan<uint> row, ReadOnlySpan<uint> above)
    {
        deflate.Reserve(RowBytes);
        deflate.Literal(UpFilter);

        // Adler's second sum counts each byte once for itself and once for every byte after it.
        sum += UpFilter;
        sumOfSums += sum * (ulong)RowBytes;

        var count = RowDiff.FindEdges(row, above, edges);
        var written = 0;
        for (var edge = 0; edge < count; edge += 2)
        {
            var (start, end) = (edges[edge], edges[edge + 1]);
            var offset = (start * BytesPerPixel) + 1;
            deflate.Zeros((start - written) * BytesPerPixel);
            WriteChanged(row[start..end], above[start..end], (y * RowBytes) + offset, RowBytes - offset);
            written = end;
        }

        deflate.Zeros((width - written) * BytesPerPixel);
        sum %= AdlerModulus;
        sumOfSums %= AdlerModulus;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Entry(int place, uint change) => ((ulong)place << 32) | change;

    /// <param name="row">A run of changed pixels.</param>
    /// <param name="above">The pixels above them.</param>
    /// <param name="place">The number of filtered bytes before the run.</param>
    /// <param name="bytesLeft">The number of bytes from the start of the run to the end of its row.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void WriteChanged(ReadOnlySpan<uint> row, ReadOnlySpan<uint> above, int place, int bytesLeft)
    {
        // Locals stay in registers, where fields would be stored and loaded for every pixel.
        var (ring, slots, free) = (recent, lastSeen, next);
        var (source, distance, length) = (0, 0, 0);
        var (added, weighted) = (0ul, 0ul);
        for (var x = 0; x < row.Length; x++, place += BytesPerPixel, bytesLeft -= BytesPerPixel)
        {
            var change = RowDiff.Change(row[x], above[x]);
            var (red, green, blue) = (change & 0xFF, (change >> 8) & 0xFF, change >> 16);
            added += red + green + blue;
            weighted += ((ulong)bytesLeft * (red + green + blue)) - green - (2 * blue);

            ref var seen = ref slots[(change * 0x9E3779B1) >> (32 - HashBits)];
            if (length > 0 && ring[++source & RecentMask] == Entry(place - distance, change))
            {
                length += BytesPerPixel;
            }
            else
            {
                deflate.Repeat(length, distance);
                source = seen;
                distance = place - (int)(ring[source] >> 32);
                length = (uint)ring[source] == change && distance <= DeflateWriter.Window ? BytesPerPixel : 0;
                if (length == 0)
                {
                    deflate.Literals(change);
                }
            }

            seen = (ushort)free;
            ring[free] = Entry(place, change);
            free = (free + 1) & RecentMask;
        }

        deflate.Repeat(length, distance);
        (next, sum, sumOfSums) = (free, sum + added, sumOfSums + weighted);
    }
}
