namespace Plotwire.Charts;

/// <summary>The settings that every output format needs before drawing starts.</summary>
internal sealed record CanvasSetup(ImageSize Size, SKColor Background, string? Title, string Description);

/// <summary>
/// The drawing operations that every chart uses. Each output format implements them once. Coordinates are in the units
/// of the job's width and height, whatever its scale.
/// </summary>
internal abstract class Canvas(float density) : IDisposable
{
    /// <summary>The number of device pixels per chart unit.</summary>
    public float Density { get; } = density;

    /// <summary>Moves a coordinate to the nearest edge between device pixels.</summary>
    public float Snap(float coordinate) => MathF.Floor((coordinate * Density) + 0.5f) / Density;

    /// <summary>A thickness as a whole number of device pixels, at least one.</summary>
    public float Thickness(float width) => Math.Max(1 / Density, Snap(width - 0.01f));

    /// <summary>Clips later drawing to a rectangle. Null removes the clip.</summary>
    public abstract void Clip(SKRect? area);

    /// <summary>Fills a rectangle with its edges snapped, so that it is crisp.</summary>
    public abstract void FillRect(SKRect area, SKColor color);

    public abstract void FillPolygon(ReadOnlySpan<SKPoint> corners, SKColor color);

    /// <summary>Fills between two lines that run left to right, fading towards the bottom if asked.</summary>
    public abstract void FillBand(ReadOnlySpan<SKPoint> upper, ReadOnlySpan<SKPoint> lower, SKColor color, bool fade);

    public abstract void FillDots(ReadOnlySpan<SKPoint> centers, float radius, SKColor color);

    public abstract void Stroke(ReadOnlySpan<SKPoint> points, Pen pen);

    public abstract void Write(PlacedText text);

    /// <summary>Ends the drawing and returns the file.</summary>
    public abstract byte[] Finish();

    public abstract void Dispose();

    public void HorizontalRule(float left, float right, float y, Pen pen)
    {
        var thickness = Thickness(pen.Width);
        var top = Snap(y - (thickness / 2));
        FillRule(new SKRect(left, top, right, top + thickness), isHorizontal: true, pen);
    }

    public void VerticalRule(float x, float top, float bottom, Pen pen)
    {
        var thickness = Thickness(pen.Width);
        var left = Snap(x - (thickness / 2));
        FillRule(new SKRect(left, top, left + thickness, bottom), isHorizontal: false, pen);
    }

    /// <summary>Draws a frame just inside a rectangle.</summary>
    public void Outline(SKRect area, float thickness, SKColor color)
    {
        FillRect(area with { Bottom = area.Top + thickness }, color);
        FillRect(area with { Top = area.Bottom - thickness }, color);
        FillRect(area with { Right = area.Left + thickness }, color);
        FillRect(area with { Left = area.Right - thickness }, color);
    }

    /// <summary>Fills a thin strip, solid or with the pen's dash pattern.</summary>
    protected virtual void FillRule(SKRect strip, bool isHorizontal, Pen pen)
    {
        var (start, end) = isHorizontal ? (strip.Left, strip.Right) : (strip.Top, strip.Bottom);
        var (on, off) = pen.Dash == LineDash.Solid ? (end - start, 1) : pen.Pattern;
        for (var from = start; from < end; from += on + off)
        {
            var to = Math.Min(end, from + on);
            var dash = isHorizontal ? strip with { Left = from, Right = to } : strip with { Top = from, Bottom = to };
            FillRect(dash, pen.Color);
        }
    }

    /// <summary>The outline of a band: along its upper line, then back along its lower one.</summary>
    protected static SKPoint[] BandOutline(ReadOnlySpan<SKPoint> upper, ReadOnlySpan<SKPoint> lower)
    {
        SKPoint[] corners = [.. upper, .. lower];
        corners.AsSpan(upper.Length).Reverse();
        return corners;
    }

    protected SKRect Snap(SKRect area) => new(Snap(area.Left), Snap(area.Top), Snap(area.Right), Snap(area.Bottom));
}
