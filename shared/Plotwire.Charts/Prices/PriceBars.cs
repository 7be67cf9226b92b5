namespace Plotwire.Charts;

/// <summary>
/// Price bars, oldest first. A bar without a close is a gap, and has no other price either. Every other bar has all
/// four prices, and its open and close lie between its low and high.
/// </summary>
internal sealed record PriceBars
{
    /// <summary>The times, or null where the data has none.</summary>
    public TimeSequence? Times { get; init; }

    public required ReadOnlyMemory<double> Open { get; init; }

    public required ReadOnlyMemory<double> High { get; init; }

    public required ReadOnlyMemory<double> Low { get; init; }

    public required ReadOnlyMemory<double> Close { get; init; }

    /// <summary>The volumes, or empty if the data has none.</summary>
    public ReadOnlyMemory<double> Volume { get; init; }

    /// <summary>False if only closes are known. The closes are then also used as open, high and low.</summary>
    public bool HasRange { get; init; } = true;

    /// <summary>The index of the first visible bar. Earlier bars only warm up indicators.</summary>
    public int FirstShown { get; init; }

    public int Count => Close.Length;

    public PriceBars Shown => FirstShown == 0 ? this : this with
    {
        Times = Times is null ? null : Times with { Instants = Times.Instants[FirstShown..] },
        Open = Open[FirstShown..],
        High = High[FirstShown..],
        Low = Low[FirstShown..],
        Close = Close[FirstShown..],
        Volume = Volume.IsEmpty ? Volume : Volume[FirstShown..],
        FirstShown = 0,
    };

    public static PriceBars OfCloses(ReadOnlyMemory<double> closes) =>
        new() { Open = closes, High = closes, Low = closes, Close = closes, HasRange = false };

    /// <summary>Whether a bar closed no lower than it opened, or than the bar before it closed.</summary>
    public bool IsUp(int bar, bool sinceLastClose = false)
    {
        var before = (sinceLastClose || !HasRange) && bar > 0 ? Close.Span[bar - 1] : double.NaN;
        return Close.Span[bar] >= (double.IsFinite(before) ? before : Open.Span[bar]);
    }

    /// <summary>The bars at the given indexes, which must be in ascending order.</summary>
    public PriceBars Pick(int[] bars)
    {
        T[] Of<T>(ReadOnlyMemory<T> values) => values.IsEmpty ? [] : Array.ConvertAll(bars, bar => values.Span[bar]);

        return this with
        {
            Times = Times is null ? null : Times with { Instants = Of(Times.Instants) },
            Open = Of(Open),
            High = Of(High),
            Low = Of(Low),
            Close = Of(Close),
            Volume = Of(Volume),
            FirstShown = SortedSearch.CountBelow(bars, FirstShown),
        };
    }
}
