using System.Runtime.CompilerServices;

namespace Plotwire.Data;

/// <summary>Puts rows in the order of their times.</summary>
internal static class TimeOrder
{
    /// <summary>Sorts rows oldest first. The sort is stable. Returns whether any row moved.</summary>
    [MethodImpl(HotPath.Loop)]
    public static bool Sort(Span<int> rows, TimeColumn time)
    {
        if (Ascends(rows, time))
        {
            return false;
        }

        // Newest first is the commonest other order, and needs no sorting.
        rows.Reverse();
        if (!Ascends(rows, time))
        {
            var instants = GC.AllocateUninitializedArray<long>(rows.Length);
            for (var i = 0; i < rows.Length; i++)
            {
                instants[i] = time.InstantAt(rows[i]);
            }

            instants.AsSpan().Sort(rows);
        }

        for (int start = 0, end = 1; end <= rows.Length; end++)
        {
            if (end == rows.Length || time.InstantAt(rows[end]) != time.InstantAt(rows[start]))
            {
                rows[start..end].Sort();
                start = end;
            }
        }

        return true;
    }

    [MethodImpl(HotPath.Loop)]
    private static bool Ascends(ReadOnlySpan<int> rows, TimeColumn time)
    {
        var previous = long.MinValue;
        foreach (var row in rows)
        {
            var instant = time.InstantAt(row);
            if (instant < previous)
            {
                return false;
            }

            previous = instant;
        }

        return true;
    }
}
