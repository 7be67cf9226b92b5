namespace Plotwire.Charts;

/// <summary>The area and scales that marks draw with. On a rotated plot, x is vertical and y horizontal.</summary>
internal sealed record PlotArea(ChartPage Page, SKRect Area, AxisScale X, AxisScale Y, bool Rotated = false)
{
    public Canvas Canvas => Page.Canvas;

    public Theme Theme => Page.Theme;

    public SKPoint Point(double x, double y) => Rotated ? new(Y.Map(y), X.Map(x)) : new(X.Map(x), Y.Map(y));

    /// <summary>The rectangle between coordinates on the x scale and on the y scale, each pair in any order.</summary>
    public SKRect Box(float x1, float x2, float y1, float y2) =>
        (Rotated ? new SKRect(y1, x1, y2, x2) : new SKRect(x1, y1, x2, y2)).Standardized;

    /// <summary>The edges of a strip centred on a coordinate. Strips of one width cover equally many pixels.</summary>
    public (float Start, float End) Strip(float center, float width)
    {
        var start = Canvas.Snap(center - (width / 2));
        return (start, start + width);
    }

    /// <summary>The coordinates of two values on the y scale, snapped, and at least a pixel apart.</summary>
    public (float Start, float End) SnappedRange(double from, double to)
    {
        var (a, b) = (Y.Map(from), Y.Map(to));
        var (start, end) = (Canvas.Snap(Math.Min(a, b)), Canvas.Snap(Math.Max(a, b)));
        var least = Canvas.Thickness(1);
        return end - start >= least - 0.001f ? (start, end) : Rotated ? (start, start + least) : (end - least, end);
    }

    /// <summary>Draws a crisp line across the plot at a value of one axis.</summary>
    public void Rule(double value, bool onY, Pen pen)
    {
        var at = (onY ? Y : X).Map(value);
        if (onY != Rotated)
        {
            Canvas.HorizontalRule(Area.Left, Area.Right, at, pen);
        }
        else
        {
            Canvas.VerticalRule(at, Area.Top, Area.Bottom, pen);
        }
    }
}
