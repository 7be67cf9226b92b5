namespace Plotwire.Charts;

/// <summary>
/// Values derived from price bars. To add an indicator, write a subclass and list it in <see cref="IndicatorReader"/>.
/// </summary>
internal abstract record Indicator
{
    /// <summary>After this many periods, the initial value's weight in an EMA is below 1 in 20,000.</summary>
    protected const int EmaWarmUpPeriods = 5;

    /// <summary>The same for Wilder's smoothing, whose weights decay half as fast.</summary>
    protected const int WilderWarmUpPeriods = 10;

    /// <summary>The name in the legend, such as "SMA 20".</summary>
    public abstract string Label { get; }

    /// <summary>How many bars the indicator needs before the first visible bar to be accurate there.</summary>
    public abstract int WarmUp { get; }

    /// <summary>Whether the indicator has its own scale, and so its own panel below the prices.</summary>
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
internal sealed record IndicatorSeries(
    string Name, double[] Values, IndicatorSeriesKind Kind = IndicatorSeriesKind.Line);

/// <summary>An indicator's series, the main one first.</summary>
internal sealed record IndicatorResult(params IndicatorSeries[] Series)
{
    /// <summary>For an oscillator between 0 and 100, the levels that count as oversold and overbought.</summary>
    public (double Low, double High)? Levels { get; init; }
}
