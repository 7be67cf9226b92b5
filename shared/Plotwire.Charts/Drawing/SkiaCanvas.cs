namespace Plotwire.Charts;

/// <summary>Draws everything with Skia. PDF uses it unchanged; raster output overrides the slow parts.</summary>
internal abstract class SkiaCanvas(float density) : Canvas(density)
{
    private readonly SKPaint paint = new() { IsAntialias = true, StrokeJoin = SKStrokeJoin.Round };

    /// <summary>Skia's canvas, scaled to the chart's units, with that state saved once.</summary>
    protected abstract SKCanvas Target { get; }

    public override void Clip(SKRect? area)
    {
        Target.Restore();
        Target.Save();
        if (area is { } inside)
        {
            Target.ClipRect(Snap(inside));
        }
    }

    public override void FillRect(SKRect area, SKColor color) => Target.DrawRect(Snap(area), Fill(color));

    public override void FillPolygon(ReadOnlySpan<SKPoint> corners, SKColor color)
    {
        using var path = PathThrough(corners, close: true);
        Target.DrawPath(path, Fill(color));
    }

    public override void FillBand(ReadOnlySpan<SKPoint> upper, ReadOnlySpan<SKPoint> lower, SKColor color, bool fade)
    {
        var corners = BandOutline(upper, lower);
        var (top, bottom) = Shapes.HeightOf(corners);
        using var gradient = fade
            ? SKShader.CreateLinearGradient(
                new(0, top), new(0, bottom), [color, color.WithAlpha(0)], SKShaderTileMode.Clamp)
            : null;

        paint.Shader = gradient;
        FillPolygon(corners, fade ? SKColors.Black : color);
        paint.Shader = null;
    }

    public override void FillDots(ReadOnlySpan<SKPoint> centers, float radius, SKColor color)
    {
        foreach (var center in centers)
        {
            Target.DrawCircle(center, radius, Fill(color));
        }
    }

    public override void Stroke(ReadOnlySpan<SKPoint> points, Pen pen)
    {
        using var path = PathThrough(points, close: false);
        using var dashes = pen.Dash == LineDash.Solid
            ? null
            : SKPathEffect.CreateDash([pen.Pattern.On, pen.Pattern.Off], 0);

        paint.Color = pen.Color;
        paint.Style = SKPaintStyle.Stroke;
        paint.StrokeWidth = pen.Width;
        paint.StrokeCap = dashes is null ? SKStrokeCap.Round : SKStrokeCap.Butt;
        paint.PathEffect = dashes;
        Target.DrawPath(path, paint);
        paint.PathEffect = null;
    }

    public override void Write(PlacedText text)
    {
        Target.Save();
        Target.Translate(text.Origin);
        Target.RotateDegrees(text.Rotated ? -90 : 0);
        foreach (var run in text.Line.Runs)
        {
            var size = text.Style.Size;
            using var font = FontOf(run.Typeface, text.Style);
            var places = Array.ConvertAll(run.Places, place => new SKPoint(place.X * size, place.Y * size));
            using var builder = new SKTextBlobBuilder();
            builder.AddPositionedRun(run.Glyphs, font, places);
            using var blob = builder.Build();
            if (blob is not null)
            {
                Target.DrawText(blob, 0, 0, Fill(text.Color));
            }
        }

        Target.Restore();
    }

    public override void Dispose() => paint.Dispose();

    /// <summary>A font without hinting, so that text is as wide as it was measured.</summary>
    internal static SKFont FontOf(Typeface typeface, TextStyle style) => new(typeface.Outlines, style.Size)
    {
        Hinting = SKFontHinting.None,
        Subpixel = true,
        Embolden = style.Bold && !typeface.IsBold,
    };

    private static SKPath PathThrough(ReadOnlySpan<SKPoint> points, bool close)
    {
        using var builder = new SKPathBuilder();
        builder.AddPoly(points, close);
        return builder.Detach();
    }

    private SKPaint Fill(SKColor color)
    {
        paint.Color = color;
        paint.Style = SKPaintStyle.Fill;
        return paint;
    }
}
