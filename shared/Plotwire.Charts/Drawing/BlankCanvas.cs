namespace Plotwire.Charts;

/// <summary>A canvas that draws nothing. It is used to test a layout at another image size.</summary>
internal sealed class BlankCanvas(float density) : Canvas(density)
{
    public override void Clip(SKRect? area)
    {
    }

    public override void FillRect(SKRect area, SKColor color)
    {
    }

    public override void FillPolygon(ReadOnlySpan<SKPoint> corners, SKColor color)
    {
    }

    public override void FillBand(ReadOnlySpan<SKPoint> upper, ReadOnlySpan<SKPoint> lower, SKColor color, bool fade)
    {
    }

    public override void FillDots(ReadOnlySpan<SKPoint> centers, float radius, SKColor color)
    {
    }

    public override void Stroke(ReadOnlySpan<SKPoint> points, Pen pen)
    {
    }

    public override void Write(PlacedText text)
    {
    }

    public override byte[] Finish() => [];

    public override void Dispose()
    {
    }
}
