namespace Plotwire.Charts;

/// <summary>A shaded range of x, of y or of both. An infinite end runs to the edge of the plot.</summary>
internal sealed class ShadeMark((double From, double To) xs, (double From, double To) ys, SKColor color) : Mark
{
    public static (double From, double To) FullRange => (double.NegativeInfinity, double.PositiveInfinity);

    public AnnotationText? Note { get; init; }

    public override void Measure(Axis x, Axis y) => y.IncludeValid([ys.From, ys.To]);

    public override double DrawCost(Axis x, Axis y) =>
        FillCost * double.MinNumber(1, ((xs.To / 2) - (xs.From / 2)) / x.Extent.HalfSpan);

    public override void Draw(PlotArea plot) => plot.Canvas.FillRect(BoxOn(plot), color);

    public override void WriteLabels(PlotArea plot)
    {
        if (Note is not null)
        {
            var box = BoxOn(plot);
            var label = Note.Label(plot, shading: color);
            var row = label.Bounds.Height + 4;
            label = (label with { Anchor = new SKPoint(box.MidX, box.Top + (row * 0.6f)) }).Within(plot.Area);
            Note.Write(plot, label, label.Moved(0, row), label.Moved(0, 2 * row), label.Moved(0, -row));
        }
    }

    private static float Inside(AxisScale scale, double value) => scale.Map(Math.Clamp(value, scale.Min, scale.Max));

    private SKRect BoxOn(PlotArea plot)
    {
        // A very short range, such as a brief incident, is widened so that it stays visible.
        var box = plot.Box(
            Inside(plot.X, xs.From), Inside(plot.X, xs.To), Inside(plot.Y, ys.From), Inside(plot.Y, ys.To));
        return SKRect.Inflate(box, box.Width < 2 ? 1 : 0, box.Height < 2 ? 1 : 0);
    }
}
