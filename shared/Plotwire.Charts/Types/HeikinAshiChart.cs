namespace Plotwire.Charts;

/// <summary>
/// Averaged candles: each opens in the middle of the body before it, and closes at its own mean price.
/// </summary>
internal sealed class HeikinAshiChart()
    : CandleChart(CandleStyle.Filled, "Heikin-Ashi chart", "heikin_ashi", "heiken_ashi", "ha")
{
    public static PriceBars Average(PriceBars bars)
    {
        var (open, high, low, close) =
            (bars.Open.ToArray(), bars.High.ToArray(), bars.Low.ToArray(), bars.Close.ToArray());
        var middle = double.NaN;
        for (var bar = 0; bar < bars.Count; bar++)
        {
            if (double.IsFinite(close[bar]))
            {
                var start = double.IsNaN(middle) ? (open[bar] / 2) + (close[bar] / 2) : middle;
                close[bar] = (open[bar] / 4) + (high[bar] / 4) + (low[bar] / 4) + (close[bar] / 4);
                (open[bar], high[bar], low[bar]) = (start, Math.Max(high[bar], start), Math.Min(low[bar], start));
                middle = (open[bar] / 2) + (close[bar] / 2);
            }
        }

        return bars with { Open = open, High = high, Low = low, Close = close };
    }

    protected override PriceView View(PriceBars bars, ChartRequest request)
    {
        var view = base.View(bars, request);
        return view with { BarName = $"{view.BarName} Heikin-Ashi".Trim() };
    }

    protected override PriceBars Restyle(PriceBars bars) => Average(bars);
}
