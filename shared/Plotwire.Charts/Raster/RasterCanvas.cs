namespace Plotwire.Charts;

/// <summary>
/// Draws into a pixel buffer. Rectangles, solid lines, bands, dots and horizontal text, which are nearly all of a
/// chart, are written directly. Skia draws the rest into the same memory.
/// </summary>
internal sealed class RasterCanvas : SkiaCanvas
{
    private readonly PixelBuffer frame;
    private readonly Func<PixelBuffer, byte[]> encode;
    private readonly SKSurface surface;
    private SKRectI clip;

    public RasterCanvas(CanvasSetup setup, Func<PixelBuffer, byte[]> encode)
        : base(setup.Size.Scale)
    {
        this.encode = encode;
        frame = new PixelBuffer(setup.Size.PixelWidth, setup.Size.PixelHeight);
        frame.Pixels.Fill(new PremultipliedColor(setup.Background).Pixel);
        clip = frame.Info.Rect;

        surface = SKSurface.Create(frame.Info, frame.Address);
        Target = surface.Canvas;
        Target.Scale(Density);
        Target.Save();
    }

    protected override SKCanvas Target { get; }

    public override void Clip(SKRect? area)
    {
        base.Clip(area);
        clip = frame.Info.Rect;
        clip = area is { } inside ? PixelsOf(inside) : clip;
    }

    public override void FillRect(SKRect area, SKColor color)
    {
        var box = PixelsOf(area);
        if (box.Width > 0 && box.Height > 0)
        {
            new PremultipliedColor(color).Fill(
                frame.Pixels[((box.Top * frame.Width) + box.Left)..], box.Width, box.Height, frame.Width);
        }
    }

    public override void FillBand(ReadOnlySpan<SKPoint> upper, ReadOnlySpan<SKPoint> lower, SKColor color, bool fade) =>
        BandRasterizer.Fill(frame, clip, upper, lower, Density, color, fade);

    public override void FillDots(ReadOnlySpan<SKPoint> centers, float radius, SKColor color)
    {
        var paint = new PremultipliedColor(color);
        var masks = new CoverageMask?[CoverageMask.Phases * CoverageMask.Phases];
        foreach (var center in centers)
        {
            var (x, phaseX) = Split(center.X * Density);
            var (y, phaseY) = Split(center.Y * Density);
            var within = new SKPoint(phaseX / (float)CoverageMask.Phases, phaseY / (float)CoverageMask.Phases);
            var mask = masks[(phaseY * CoverageMask.Phases) + phaseX] ??= CoverageMask.OfDot(radius * Density, within);
            mask.Draw(frame, clip, x, y, paint);
        }
    }

    public override void Stroke(ReadOnlySpan<SKPoint> points, Pen pen)
    {
        if (pen.Dash == LineDash.Solid)
        {
            LineRasterizer.Stroke(frame, clip, points, Density, pen);
        }
        else
        {
            base.Stroke(points, pen);
        }
    }

    public override void Write(PlacedText text)
    {
        if (text.Rotated)
        {
            base.Write(text);
            return;
        }

        var paint = new PremultipliedColor(text.Color);
        var style = text.Style with { Size = text.Style.Size * Density };
        var (left, baseline) = (Pixel(text.Origin.X), Pixel(text.Origin.Y));
        foreach (var run in text.Line.Runs)
        {
            for (var i = 0; i < run.Glyphs.Length; i++)
            {
                var (x, phase) = Split(left + (run.Places[i].X * style.Size));
                var y = baseline + (int)MathF.Round(run.Places[i].Y * style.Size);
                CoverageMask.OfGlyph(run.Typeface, run.Glyphs[i], style, phase).Draw(frame, clip, x, y, paint);
            }
        }
    }

    public override byte[] Finish() => encode(frame);

    public override void Dispose()
    {
        surface.Dispose();
        frame.Dispose();
        base.Dispose();
    }

    private static (int Pixel, int Phase) Split(float coordinate)
    {
        var quarters = (int)MathF.Floor((coordinate * CoverageMask.Phases) + 0.5f);
        return (quarters >> 2, quarters & (CoverageMask.Phases - 1));
    }

    private int Pixel(float coordinate) => (int)MathF.Floor((coordinate * Density) + 0.5f);

    private SKRectI PixelsOf(SKRect area) => new(
        Math.Clamp(Pixel(area.Left), clip.Left, clip.Right),
        Math.Clamp(Pixel(area.Top), clip.Top, clip.Bottom),
        Math.Clamp(Pixel(Math.Max(area.Left, area.Right)), clip.Left, clip.Right),
        Math.Clamp(Pixel(Math.Max(area.Top, area.Bottom)), clip.Top, clip.Bottom));
}
