using System.Collections.Concurrent;

namespace Plotwire.Charts;

/// <summary>The coverage of a small shape that is drawn many times: a glyph or a dot.</summary>
internal sealed class CoverageMask(SKRectI bounds, byte[] coverage)
{
    /// <summary>Shapes are placed to a quarter of a pixel.</summary>
    public const int Phases = 4;

    private const int MaxCachedBytes = 2_000_000;

    private static readonly ConcurrentDictionary<GlyphKey, CoverageMask> Glyphs = new();
    private static int cachedBytes;

    /// <summary>A glyph whose origin is offset by <paramref name="phase"/> quarters of a pixel.</summary>
    public static CoverageMask OfGlyph(Typeface typeface, ushort glyph, TextStyle style, int phase)
    {
        var key = new GlyphKey(typeface, glyph, style.Size, style.Bold, phase);
        if (Glyphs.TryGetValue(key, out var mask))
        {
            return mask;
        }

        using var font = SkiaCanvas.FontOf(typeface, style);
        using var outline = font.GetGlyphPath(glyph);
        mask = OfOutline(outline, phase / (float)Phases);

        const int Overhead = 160;
        if (Interlocked.Add(ref cachedBytes, mask.Size + Overhead) > MaxCachedBytes)
        {
            Glyphs.Clear();
            cachedBytes = 0;
        }

        return Glyphs[key] = mask;
    }

    /// <summary>A disc whose centre lies at <paramref name="center"/> within its pixel.</summary>
    public static CoverageMask OfDot(float radius, SKPoint center)
    {
        var reach = (int)MathF.Ceiling(radius + 0.5f);
        var bounds = new SKRectI(-reach, -reach, reach + 1, reach + 1);
        var coverage = new byte[bounds.Width * bounds.Height];
        for (var i = 0; i < coverage.Length; i++)
        {
            var (y, x) = Math.DivRem(i, bounds.Width);
            var distance = SKPoint.Distance(new SKPoint(x - reach + 0.5f, y - reach + 0.5f), center);
            coverage[i] = (byte)(Math.Clamp(radius + 0.5f - distance, 0, 1) * 255);
        }

        return new CoverageMask(bounds, coverage);
    }

    private int Size => coverage.Length;

    public void Draw(PixelBuffer frame, SKRectI clip, int x, int y, PremultipliedColor color)
    {
        var (left, top, width) = (x + bounds.Left, y + bounds.Top, bounds.Width);
        var from = Math.Max(left, clip.Left);
        var length = Math.Min(left + width, clip.Right) - from;
        var bottom = Math.Min(top + bounds.Height, clip.Bottom);
        for (var row = Math.Max(top, clip.Top); row < bottom && length > 0; row++)
        {
            var pixels = frame.Pixels.Slice((row * frame.Width) + from, length);
            var levels = coverage.AsSpan(((row - top) * width) + from - left, length);
            for (var i = 0; i < pixels.Length; i++)
            {
                pixels[i] = color.Over(pixels[i], levels[i]);
            }
        }
    }

    private static CoverageMask OfOutline(SKPath? outline, float shift)
    {
        if (outline is null || outline.IsEmpty)
        {
            return new CoverageMask(default, []);
        }

        var box = outline.Bounds;
        box.Offset(shift, 0);
        var bounds = SKRectI.Ceiling(box, outwards: true);
        using var bitmap = new SKBitmap(new SKImageInfo(bounds.Width, bounds.Height, SKColorType.Alpha8), bounds.Width);
        using var canvas = new SKCanvas(bitmap);
        using var paint = new SKPaint { IsAntialias = true };
        canvas.Clear();
        canvas.Translate(shift - bounds.Left, -bounds.Top);
        canvas.DrawPath(outline, paint);
        return new CoverageMask(bounds, bitmap.Bytes);
    }

    private readonly record struct GlyphKey(Typeface Typeface, ushort Glyph, float Size, bool Bold, int Phase);
}
