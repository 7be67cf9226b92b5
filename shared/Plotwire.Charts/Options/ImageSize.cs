namespace Plotwire.Charts;

/// <summary>The layout size of a chart in chart units, and the number of pixels per unit.</summary>
internal readonly record struct ImageSize(int Width, int Height, float Scale = 1)
{
    public const int MinSide = 16;

    public static ImageSize Default => new(1200, 675);

    public int PixelWidth => (int)Math.Round(Width * (double)Scale);

    public int PixelHeight => (int)Math.Round(Height * (double)Scale);

    /// <summary>The scale of text and spacing relative to the default image size. It has a lower limit.</summary>
    public float Zoom => Math.Min(Width / 1200f, Height / 675f) is var ratio && ratio < 1
        ? Math.Max(0.8f, 0.7f + (0.3f * ratio))
        : MathF.Pow(ratio, 0.75f);

    public static ImageSize Read(OptionReader job, ChartLimits limits, ImageSize defaultSize)
    {
        const string Side = "pixels a side";
        var size = new ImageSize(
            job.Find("width")?.Count(MinSide, limits.MaxSide, Side) ?? defaultSize.Width,
            job.Find("height")?.Count(MinSide, limits.MaxSide, Side) ?? defaultSize.Height,
            (float)(job.Find("scale", "pixel_ratio", "device_pixel_ratio", "dpr")?.Number(0.5, 8) ?? 1));

        var field = size.Scale > 1 ? "scale" : size.Width >= size.Height ? "width" : "height";
        var asked = $"an image of {size.PixelWidth} by {size.PixelHeight} pixels";
        if (Math.Max(size.PixelWidth, size.PixelHeight) > limits.MaxSide)
        {
            throw ChartException.Limit(field, asked, limits.MaxSide, Side);
        }

        return (long)size.PixelWidth * size.PixelHeight <= limits.MaxPixels
            ? size
            : throw ChartException.Limit(field, asked, limits.MaxPixels, "pixels");
    }
}
