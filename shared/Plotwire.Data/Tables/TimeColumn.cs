using System.Runtime.CompilerServices;

namespace Plotwire.Data;

/// <summary>A column of dates or times, stored as the wall-clock times that the source used.</summary>
public sealed class TimeColumn : Column
{
    /// <summary>The value in <see cref="Ticks"/> that marks a missing time.</summary>
    public const long Missing = long.MinValue;

    /// <summary>Makes a column. Only <see cref="TimeKind.Offset"/> takes offsets: one for each value.</summary>
    public TimeColumn(
        string name, ReadOnlyMemory<long> ticks, TimeKind kind, ReadOnlyMemory<short> offsetMinutes = default)
        : base(name)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(offsetMinutes.Length, kind == TimeKind.Offset ? ticks.Length : 0);
        Ticks = ticks;
        Kind = kind;
        OffsetMinutes = offsetMinutes;
    }

    /// <summary>The wall-clock times as <see cref="DateTime.Ticks"/>, or <see cref="Missing"/>.</summary>
    public ReadOnlyMemory<long> Ticks { get; }

    /// <summary>How to interpret the times.</summary>
    public TimeKind Kind { get; }

    /// <summary>Each time's offset from UTC. Empty unless the kind is <see cref="TimeKind.Offset"/>.</summary>
    public ReadOnlyMemory<short> OffsetMinutes { get; }

    /// <inheritdoc/>
    public override int Length => Ticks.Length;

    /// <summary>The periods that the times represent, if the column was built from period names.</summary>
    internal PeriodNames? Periods { get; init; }

    internal override long EstimatedBytes =>
        ((long)Length * sizeof(long)) + ((long)OffsetMinutes.Length * sizeof(short));

    /// <summary>The sort key of a row: its time minus its offset, or <see cref="Missing"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long InstantAt(int row)
    {
        var ticks = Ticks.Span[row];
        return Kind == TimeKind.Offset && ticks != Missing
            ? ticks - (OffsetMinutes.Span[row] * TimeSpan.TicksPerMinute)
            : ticks;
    }

    internal override bool IsMissing(int row) => Ticks.Span[row] == Missing;

    internal override TimeColumn Rearrange(ReadOnlySpan<int> rows) =>
        new(Name, Rearrange(Ticks, rows), Kind, Kind == TimeKind.Offset ? Rearrange(OffsetMinutes, rows) : default);

    internal override TimeColumn Take(ReadOnlySpan<int> rows) =>
        new(Name, Take(Ticks.Span, rows), Kind, Kind == TimeKind.Offset ? Take(OffsetMinutes.Span, rows) : default);

    internal override TimeColumn Named(string name) => new(name, Ticks, Kind, OffsetMinutes);

    /// <summary>Whether every time is at midnight, so that the column holds only dates.</summary>
    internal bool HoldsOnlyMidnights()
    {
        foreach (var ticks in Ticks.Span)
        {
            if (ticks != Missing && ticks % TimeSpan.TicksPerDay != 0)
            {
                return false;
            }
        }

        return true;
    }

    internal TimeColumn AsDates() => new(Name, Ticks, TimeKind.Date);
}
