namespace Plotwire.Charts;

/// <summary>A line right across the plot at one value.</summary>
internal sealed class RuleMark(double value, bool onY, SKColor color, LineDash dash) : Mark
{
    public float Width { get; init; } = 1;

    public override void Measure(Axis x, Axis y)
    {
        if (onY)
        {
            y.Include(value);
        }
    }

    public override void Draw(PlotArea plot)
    {
        if ((onY ? plot.Y : plot.X).Contains(value))
        {
            plot.Rule(value, onY, new Pen(color, Math.Max(1, MathF.Floor(Width * plot.Page.Zoom)), dash));
        }
    }
}
