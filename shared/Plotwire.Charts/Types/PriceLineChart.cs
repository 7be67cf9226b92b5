namespace Plotwire.Charts;

/// <summary>Closing prices as a line or an area.</summary>
internal sealed class PriceLineChart(LineStyle style, string name) : PriceChart($"{style} chart", name)
{
    protected override SKColor ColorOfLast(PriceBars bars, Theme theme) => theme.Color(0);

    protected override Mark MarkOf(PriceView view, BarPositions timeline, ChartRequest request)
    {
        var color = request.Theme.Color(0);
        return new LineMark(timeline.Positions, view.Drawn.Close, new Pen(color, 2))
        {
            Stepped = style == LineStyle.Step,
            Fill = style == LineStyle.Area ? color.Fade(0.3) : null,
            FillFades = true,
            ShowsPoints = true,
        };
    }
}
