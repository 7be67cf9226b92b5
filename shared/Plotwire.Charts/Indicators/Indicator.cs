namespace Plotwire.Charts;

/// <summary>
/// Values derived from price bars. A subclass is one file, and one line in <see cref="IndicatorReader"/>.
/// </summary>
internal abstract record Indicator
{
    /// <summary>After this many periods a recursive average has forgotten its seed, to 1 part in 20,000.</summary>
    protected const int EmaMemory = 5;

    /// <summary>The same for Wilder's smoothing, which forgets half as fast.</summary>
    protected const int WilderMemory = 10;

    /// <summary>The name in the legend, such as "SMA 20".</summary>
    public abstract string Label { get; }

    /// <summary>How many bars before the first one shown it needs in order to be settled there.</summary>
    public abstract int WarmUp { get; }

    /// <summary>Whether it has a scale of its own, and so a panel below the prices.</summary>
    public virtual bool HasPanel => false;

    public SKColor? Color { get; init; }

    /// <summary>Computes on bars that have no gaps. Values are NaN until enough bars have passed.</summary>
    public abstract IndicatorResult Compute(PriceBars bars);
}

internal enum IndicatorSeriesKind
{
    Line,

    /// <summary>One side of a shaded band.</summary>
    Edge,

    Histogram,
}

/// <summary>One of an indicator's series, with a value for each bar.</summary>
internal sealed record IndicatorSeries(string Name, double[] Values, IndicatorSeriesKind Kind = IndicatorSeriesKind.Line);

/// <summary>An indicator's series, the main one first.</summary>
internal sealed record IndicatorResult(params IndicatorSeries[] Traces)
{
    /// <summary>For an oscillator between 0 and 100, the levels that count as oversold and overbought.</summary>
    public (double Low, double High)? Levels { get; init; }
}
