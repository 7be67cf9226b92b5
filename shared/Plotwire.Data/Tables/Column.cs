using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Plotwire.Data;

/// <summary>A <see cref="NumberColumn"/>, a <see cref="TimeColumn"/> or a <see cref="TextColumn"/>.</summary>
public abstract class Column
{
    private protected Column(string name) => Name = name;

    /// <summary>The name as its source wrote it, without padding.</summary>
    public string Name { get; }

    /// <summary>The number of values, missing ones included.</summary>
    public abstract int Length { get; }

    internal abstract long EstimatedBytes { get; }

    internal abstract bool IsMissing(int row);

    internal bool IsBlank() => Enumerable.Range(0, Length).All(IsMissing);

    /// <summary>
    /// Returns a column of the given rows, in that order. It reuses this column's memory, so that a large table is
    /// never in memory twice. Call it only on a column that no other code has a reference to.
    /// </summary>
    internal abstract Column Rearrange(ReadOnlySpan<int> rows);

    /// <summary>A copy of the given rows, in their order. This column stays as it is.</summary>
    internal abstract Column Take(ReadOnlySpan<int> rows);

    internal abstract Column Named(string name);

    private protected static T[] Take<T>(ReadOnlySpan<T> values, ReadOnlySpan<int> rows)
    {
        var taken = new T[rows.Length];
        for (var i = 0; i < taken.Length; i++)
        {
            taken[i] = values[rows[i]];
        }

        return taken;
    }

    [MethodImpl(HotPath.Loop)]
    private protected static ReadOnlyMemory<T> Rearrange<T>(ReadOnlyMemory<T> values, ReadOnlySpan<int> rows)
    {
        var source = MemoryMarshal.AsMemory(values).Span;

        // Rows in ascending or descending order, as nearly all are, can be moved in place.
        var falls = rows is [var first, .., var last] && first > last;
        var isSteady = true;
        for (var i = 1; i < rows.Length && isSteady; i++)
        {
            isSteady = falls == (rows[i] < rows[i - 1]);
        }

        var target = isSteady ? source[..rows.Length] : GC.AllocateUninitializedArray<T>(rows.Length);
        for (var i = 0; i < rows.Length; i++)
        {
            target[i] = source[rows[falls ? ^(i + 1) : i]];
        }

        if (falls)
        {
            target.Reverse();
        }

        target.CopyTo(source);
        return values[..rows.Length];
    }
}
