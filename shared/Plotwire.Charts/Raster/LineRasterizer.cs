using System.Buffers;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Plotwire.Charts;

/// <summary>
/// Draws anti-aliased lines with round joins, many times faster than a general path filler. A pixel's coverage comes
/// from its distance to the nearest segment. Each pixel is blended once, so a line is no darker where it crosses
/// itself.
/// </summary>
internal static class LineRasterizer
{
    private const int Lanes = 4;

    /// <param name="frame">The pixels to draw on.</param>
    /// <param name="clip">The part of them that may change.</param>
    /// <param name="points">The line, in the chart's units.</param>
    /// <param name="density">Pixels per chart unit.</param>
    /// <param name="pen">A solid pen.</param>
    public static void Stroke(PixelBuffer frame, SKRectI clip, ReadOnlySpan<SKPoint> points, float density, Pen pen)
    {
        // Coverage falls from full to none across the pixel that the line's edge runs through.
        var reach = (pen.Width * density / 2) + 0.5f;
        var (top, bottom) = Shapes.HeightOf(points);
        clip.Top = Math.Max(clip.Top, (int)((top * density) - reach));
        clip.Bottom = Math.Min(clip.Bottom, (int)((bottom * density) + reach + 1));
        if (clip.Height <= 0)
        {
            return;
        }

        var rented = ArrayPool<CoveredSpan>.Shared.Rent(frame.Height);
        rented.AsSpan(clip.Top, clip.Height).Fill(new CoveredSpan { Left = int.MaxValue });
        frame.IsClean = false;
        for (var i = 1; i < points.Length; i++)
        {
            var from = new SKPoint(points[i - 1].X * density, points[i - 1].Y * density);
            var to = new SKPoint(points[i].X * density, points[i].Y * density);
            Cover(frame, clip, from, to, reach, rented);
        }

        BlendCovered(frame, clip, new PremultipliedColor(pen.Color), rented);
        frame.IsClean = true;
        ArrayPool<CoveredSpan>.Shared.Return(rented);
    }

    private static void Cover(
        PixelBuffer frame, SKRectI clip, SKPoint from, SKPoint to, float reach, Span<CoveredSpan> rows)
    {
        var (dx, dy) = (to.X - from.X, to.Y - from.Y);
        var lengthSquared = (dx * dx) + (dy * dy);
        var inverse = lengthSquared > 1e-9f ? 1 / lengthSquared : 0;

        // In each row, only the pixels within `spread` of the line's crossing point can be covered.
        var slope = Math.Abs(dy) > 1e-3f ? dx / dy : 0;
        var spread = Math.Abs(dy) > 1e-3f ? reach * MathF.Sqrt(lengthSquared) / Math.Abs(dy) : Math.Abs(dx) + reach;
        var leftmost = Math.Max(clip.Left, (int)(Math.Min(from.X, to.X) - reach + 0.5f));
        var rightmost = Math.Min(clip.Right, (int)(Math.Max(from.X, to.X) + reach + 0.5f));
        var top = Math.Max(clip.Top, (int)(Math.Min(from.Y, to.Y) - reach + 0.5f));
        var bottom = Math.Min(clip.Bottom, (int)(Math.Max(from.Y, to.Y) + reach + 0.5f));

        var scratch = frame.Scratch;
        var centers = Vector128.Create(0.5f, 1.5f, 2.5f, 3.5f) - Vector128.Create(from.X);
        var lowBytes = Vector128.Create((byte)0, 4, 8, 12, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0);
        for (var y = top; y < bottom; y++)
        {
            var down = y + 0.5f - from.Y;
            var crossing = from.X + (down * slope) + 0.5f;
            var left = Math.Max(leftmost, float.ConvertToIntegerNative<int>(crossing - spread));
            var right = Math.Min(rightmost, float.ConvertToIntegerNative<int>(crossing + spread));
            for (var x = left; x < right; x += Lanes)
            {
                var across = centers + Vector128.Create((float)x);
                var along = Clamp01(((across * dx) + Vector128.Create(down * dy)) * inverse);
                var (offX, offY) = (across - (along * dx), Vector128.Create(down) - (along * dy));
                var coverage = Clamp01(Vector128.Create(reach) - Vector128.Sqrt((offX * offX) + (offY * offY)));
                var inside = Vector128.LessThan(Vector128<int>.Indices, Vector128.Create(right - x));
                var levels = Vector128.Shuffle(
                    (Vector128.ConvertToInt32Native(coverage * 255) & inside).AsByte(), lowBytes);

                ref var covered = ref MemoryMarshal.AsRef<uint>(scratch.Slice((y * frame.Width) + x, Lanes));
                covered = Vector128.Max(levels, Vector128.CreateScalar(covered).AsByte()).AsUInt32().ToScalar();
            }

            ref var row = ref rows[y];
            (row.Left, row.Right) = (Math.Min(row.Left, left), Math.Max(row.Right, right));
        }
    }

    private static void BlendCovered(
        PixelBuffer frame, SKRectI clip, PremultipliedColor paint, ReadOnlySpan<CoveredSpan> rows)
    {
        for (var y = clip.Top; y < clip.Bottom; y++)
        {
            if (rows[y].Right <= rows[y].Left)
            {
                continue;
            }

            var pixels = frame.Row(y);
            var coverage = frame.Scratch.Slice(y * frame.Width, rows[y].Right);
            for (var x = rows[y].Left; coverage[x..].IndexOfAnyExcept((byte)0) is >= 0 and var skipped;)
            {
                for (x += skipped; x < coverage.Length && coverage[x] != 0; x++)
                {
                    pixels[x] = paint.Over(pixels[x], coverage[x]);
                    coverage[x] = 0;
                }
            }
        }
    }

    private static Vector128<float> Clamp01(Vector128<float> values) =>
        Vector128.MinNative(Vector128.MaxNative(values, Vector128<float>.Zero), Vector128<float>.One);

    /// <summary>The part of a row that holds coverage.</summary>
    private struct CoveredSpan
    {
        public int Left;
        public int Right;
    }
}
