namespace Plotwire.Charts;

internal enum CandleStyle
{
    Filled,

    /// <summary>Hollow where the bar closed above its open, and coloured by the change from the close before.</summary>
    Hollow,

    /// <summary>A vertical line with a tick on the left for the open and on the right for the close.</summary>
    Bar,
}

/// <summary>Price bars, drawn as rectangles on whole pixels.</summary>
internal sealed class CandleMark(PriceBars bars, BarPositions timeline, CandleStyle style) : Mark
{
    public override void Measure(Axis x, Axis y)
    {
        y.Include(Extent.Of(bars.Low.Span));
        y.Include(Extent.Of(bars.High.Span));
    }

    public override void Draw(PlotArea plot)
    {
        var widths = CandleWidths.For(plot, timeline.Slot);

        // One colour after the other, so that SVG can join the rectangles of each.
        foreach (var rising in (ReadOnlySpan<bool>)[true, false])
        {
            for (var bar = 0; bar < bars.Count; bar++)
            {
                if (double.IsFinite(bars.Close.Span[bar])
                    && bars.IsUp(bar, sinceLastClose: style == CandleStyle.Hollow) == rising)
                {
                    DrawBar(plot, bar, widths, rising ? plot.Theme.Up : plot.Theme.Down);
                }
            }
        }
    }

    private void DrawBar(PlotArea plot, int bar, CandleWidths widths, SKColor color)
    {
        var canvas = plot.Canvas;
        var (open, close) = (bars.Open.Span[bar], bars.Close.Span[bar]);
        var (left, right) = plot.Strip(plot.X.Map(timeline.Positions[bar]), widths.Body);
        var (top, bottom) = plot.SnappedRange(open, close);
        var (high, low) = plot.SnappedRange(bars.Low.Span[bar], bars.High.Span[bar]);

        var body = new SKRect(left, top, right, bottom);
        var wick = SKRect.Create(left + ((widths.Body - widths.Wick) / 2), high, widths.Wick, low - high);
        var isThin = widths.Body <= widths.Wick;
        if (style == CandleStyle.Bar)
        {
            // OHLC bars have no body to show their colour, so they are drawn thicker where there is space.
            var weight = widths.Wick * (widths.Body >= widths.Wick * 7 ? 2 : 1);
            var (openAt, closeAt) = close >= open ? (bottom - weight, top) : (top, bottom - weight);
            var stem = wick with { Right = wick.Left + weight };
            canvas.FillRect(stem, color);
            canvas.FillRect(new SKRect(left, openAt, stem.Right, openAt + weight), color);
            canvas.FillRect(new SKRect(stem.Left, closeAt, right, closeAt + weight), color);
        }
        else if ((style == CandleStyle.Hollow || plot.Theme.IsMonochrome) && close > open && !isThin)
        {
            canvas.FillRect(wick with { Bottom = top }, color);
            canvas.FillRect(wick with { Top = bottom }, color);
            canvas.Outline(body, Math.Min(widths.Wick, body.Height), color);
        }
        else
        {
            // Where the body is no wider than the wick, only a paler wick tells them apart.
            canvas.FillRect(wick, isThin ? color.Fade(0.55) : color);
            canvas.FillRect(body, color);
        }
    }
}
