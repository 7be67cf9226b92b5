namespace Plotwire.Charts;

/// <summary>Candles, hollow candles and OHLC bars. If too many to fit, they merge to a longer interval.</summary>
internal class CandleChart(CandleStyle style, string kind, params string[] names) : PriceChart(kind, names)
{
    /// <summary>The minimum width per bar: one pixel for the candle and one pixel of space.</summary>
    private const float MinSlot = 2;

    /// <summary>The width per bar after merging. It is enough for a body that is wider than the wick.</summary>
    private const float MergedSlot = 3.4f;

    public static CandleChart Filled { get; } =
        new(CandleStyle.Filled, "Candlestick chart", "candlestick", "financial_candlestick", "candle", "candles");

    public static CandleChart Hollow { get; } =
        new(CandleStyle.Hollow, "Hollow candle chart", "hollow_candle", "hollow_candlestick", "hollow");

    public static CandleChart Ohlc { get; } = new(CandleStyle.Bar, "OHLC chart", "ohlc", "ohlc_bar", "ohlcv");

    protected override bool NeedsRange => true;

    protected override PriceView View(PriceBars bars, ChartRequest request)
    {
        var spec = request.Spec;
        var gaps = spec.Time.Gaps == true;
        if (PriceView.SlotsFor(bars.Shown, gaps) <= MaxBars(MinSlot, spec))
        {
            return PriceView.Of(bars) with { Drawn = Restyle(bars).Shown };
        }

        var view = PriceView.Merged(bars, MaxBars(MergedSlot, spec), gaps, Restyle);
        if (spec.Time.Interval is { } asked)
        {
            request.Warnings.Add($"The {asked.Name} bars do not fit this width, so they are merged: {view.BarName}.");
        }

        return view;
    }

    /// <summary>Transforms the bars that are drawn. Indicators still use the original bars.</summary>
    protected virtual PriceBars Restyle(PriceBars bars) => bars;

    protected override Mark MarkOf(PriceView view, BarPositions timeline, ChartRequest request) =>
        new CandleMark(view.Drawn, timeline, style);
}
