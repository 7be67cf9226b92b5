namespace Plotwire.Charts;

/// <summary>The bits that stand for one symbol, in the order that deflate writes them.</summary>
internal readonly record struct HuffmanCode(ushort Bits, byte Length)
{
    public const int MaxLength = 15;

    private const int SymbolBits = 9;

    /// <summary>Builds canonical Huffman codes for the symbols that occur. Frequent ones get short codes.</summary>
    public static void Build(ReadOnlySpan<int> counts, Span<HuffmanCode> codes)
    {
        // The tree is rarely too deep. Raising the minimum count makes it shallower at almost no cost in size.
        Span<byte> lengths = stackalloc byte[counts.Length];
        var floor = 1;
        while (!TryFindLengths(counts, floor, lengths))
        {
            floor *= 4;
        }

        var next = 0u;
        for (var length = 1; length <= MaxLength; length++, next <<= 1)
        {
            for (var symbol = 0; symbol < lengths.Length; symbol++)
            {
                if (lengths[symbol] == length)
                {
                    codes[symbol] = new HuffmanCode((ushort)Reverse(next++, length), (byte)length);
                }
            }
        }
    }

    public static uint Reverse(uint bits, int count)
    {
        var reversed = 0u;
        for (var i = 0; i < count; i++, bits >>= 1)
        {
            reversed = (reversed << 1) | (bits & 1);
        }

        return reversed;
    }

    private static bool TryFindLengths(ReadOnlySpan<int> counts, int floor, Span<byte> lengths)
    {
        // The first two symbols are always included, because decoders need a tree with at least two leaves.
        Span<int> leaves = stackalloc int[counts.Length];
        var leafCount = 0;
        for (var symbol = 0; symbol < counts.Length; symbol++)
        {
            if (counts[symbol] > 0 || symbol < 2)
            {
                leaves[leafCount++] = (Math.Max(counts[symbol], floor) << SymbolBits) | symbol;
            }
        }

        leaves = leaves[..leafCount];
        leaves.Sort();

        Span<int> depths = stackalloc int[(2 * leafCount) - 1];
        FindDepths(leaves, depths);
        for (var leaf = 0; leaf < leafCount; leaf++)
        {
            lengths[leaves[leaf] & ((1 << SymbolBits) - 1)] = (byte)depths[leaf];
        }

        return !lengths.ContainsAnyExceptInRange((byte)0, (byte)MaxLength);
    }

    /// <summary>
    /// Inner nodes are created in order of weight, so the two lightest nodes are always at the heads of the two queues.
    /// </summary>
    private static void FindDepths(ReadOnlySpan<int> leaves, Span<int> depths)
    {
        Span<int> weights = stackalloc int[depths.Length];
        Span<int> parents = stackalloc int[depths.Length];
        for (var i = 0; i < leaves.Length; i++)
        {
            weights[i] = leaves[i] >> SymbolBits;
        }

        var (leaf, joined) = (0, leaves.Length);
        for (var node = leaves.Length; node < weights.Length; node++)
        {
            for (var child = 0; child < 2; child++)
            {
                var takeLeaf = leaf < leaves.Length && (joined == node || weights[leaf] <= weights[joined]);
                var lightest = takeLeaf ? leaf++ : joined++;
                weights[node] += weights[lightest];
                parents[lightest] = node;
            }
        }

        for (var node = depths.Length - 2; node >= 0; node--)
        {
            depths[node] = depths[parents[node]] + 1;
        }
    }
}
