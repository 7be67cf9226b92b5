namespace Plotwire.Charts;

/// <summary>Candles, hollow candles and OHLC bars. Too many to tell apart are merged to a longer interval.</summary>
internal class CandleChart(CandleStyle style, string kind, params string[] names) : PriceChart(kind, names)
{
    /// <summary>A pixel of candle and a pixel of space.</summary>
    private const float NarrowestSlot = 2;

    /// <summary>Bars that must be merged anyway may as well be wide enough for a body around the wick.</summary>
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
        if (PriceView.SlotsFor(bars.Shown, gaps) <= RoomFor(NarrowestSlot, spec))
        {
            return PriceView.Of(bars) with { Drawn = Restyle(bars).Shown };
        }

        var view = PriceView.Merged(bars, RoomFor(MergedSlot, spec), gaps, Restyle);
        if (spec.Time.Interval is { } asked)
        {
            request.Warnings.Add($"The {asked.Name} bars do not fit this width, so they are merged: {view.BarName}.");
        }

        return view;
    }

    /// <summary>Changes the bars that are drawn, but not those that indicators see.</summary>
    protected virtual PriceBars Restyle(PriceBars bars) => bars;

    protected override Mark MarkOf(PriceView view, BarPositions timeline, ChartRequest request) =>
        new CandleMark(view.Drawn, timeline, style);
}
