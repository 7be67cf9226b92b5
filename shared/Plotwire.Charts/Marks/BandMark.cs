namespace Plotwire.Charts;

/// <summary>The area between two series that share their positions and their gaps.</summary>
internal sealed class BandMark(
    ReadOnlyMemory<double> xs, ReadOnlyMemory<double> upper, ReadOnlyMemory<double> lower, SKColor color) : Mark
{
    public override void Measure(Axis x, Axis y)
    {
        x.Include(Extent.Of(xs.Span));
        y.Offer(upper.Span);
        y.Offer(lower.Span);
    }

    public override double Effort(Axis x, Axis y) => FillEffort;

    public override void Draw(PlotArea plot)
    {
        var density = Math.Min(plot.Canvas.Density, LineMark.FinestDensity);
        var top = Polyline.Trace(xs.Span, upper.Span, plot.X, plot.Y, density);
        var bottom = Polyline.Trace(xs.Span, lower.Span, plot.X, plot.Y, density);
        for (var i = 0; i < Math.Min(top.StretchCount, bottom.StretchCount); i++)
        {
            plot.Canvas.FillBand(top[i], bottom[i], color, fade: false);
        }
    }
}
