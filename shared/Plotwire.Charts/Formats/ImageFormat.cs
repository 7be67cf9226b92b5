namespace Plotwire.Charts;

/// <summary>A kind of image file, and the canvas that writes it.</summary>
internal sealed record ImageFormat(string[] Names, string ContentType, Func<CanvasSetup, Canvas> Open)
{
    private const int JpegQuality = 92;
    private const int LargestCarefulWebp = 4_000_000;

    public static IReadOnlyList<ImageFormat> All { get; } =
    [
        new(["png"], "image/png", sheet => new RasterCanvas(sheet, sheet.Background.Alpha == 255 ? Png : ClearPng)),
        new(["svg"], "image/svg+xml", sheet => new SvgCanvas(sheet)),
        new(["pdf"], "application/pdf", sheet => new PdfCanvas(sheet)),
        new(["jpeg", "jpg"], "image/jpeg", sheet => new RasterCanvas(Opaque(sheet), Jpeg)),
        new(["webp"], "image/webp", sheet => new RasterCanvas(sheet, Webp)),
    ];

    public static ImageFormat Read(OptionReader job) =>
        job.Find("format", "output_format", "image_format") is not { } name
            ? All[0]
            : All.FirstOrDefault(format => name.Is([.. format.Names, format.ContentType]))
                ?? throw name.Wrong("png, svg, pdf, jpeg or webp");

    private static byte[] Png(PixelBuffer frame) => PngEncoder.Encode(frame.Pixels, frame.Width, frame.Height);

    private static byte[] ClearPng(PixelBuffer frame) =>
        Encode(frame, pixels => pixels.Encode(new SKPngEncoderOptions(SKPngEncoderFilterFlags.Up, 2)));

    // Colour at full resolution: halving it, as photographs do, smears one-pixel wicks.
    private static byte[] Jpeg(PixelBuffer frame) => Encode(frame, pixels => pixels.Encode(
        new SKJpegEncoderOptions(JpegQuality, SKJpegEncoderDownsample.Downsample444, SKJpegEncoderAlphaOption.Ignore)));

    // Lossless, because lossy WebP always halves the colour. Its "quality" is the effort spent on size.
    private static byte[] Webp(PixelBuffer frame)
    {
        var effort = frame.Pixels.Length <= LargestCarefulWebp ? 75 : 0;
        var options = new SKWebpEncoderOptions(SKWebpEncoderCompression.Lossless, effort);
        return Encode(frame, pixels => pixels.Encode(options));
    }

    private static byte[] Encode(PixelBuffer frame, Func<SKPixmap, SKData?> encoder)
    {
        using var pixels = new SKPixmap(frame.Info, frame.Address);
        using var file = encoder(pixels) ?? throw new InvalidOperationException("Skia could not encode the image.");
        return file.ToArray();
    }

    private static CanvasSetup Opaque(CanvasSetup sheet) => sheet with { Background = sheet.Background.WithAlpha(255) };
}
