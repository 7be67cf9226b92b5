namespace Plotwire.Charts;

/// <summary>
/// Fills between two lines. They run left to right, so each column of pixels has one top and one bottom.
/// </summary>
internal static class BandRasterizer
{
    public static void Fill(
        PixelBuffer frame,
        SKRectI clip,
        ReadOnlySpan<SKPoint> upper,
        ReadOnlySpan<SKPoint> lower,
        float density,
        SKColor color,
        bool fade)
    {
        var left = Math.Max(clip.Left, (int)MathF.Round(upper[0].X * density));
        var width = Math.Min(clip.Right, (int)MathF.Round(upper[^1].X * density)) - left;
        if (width <= 0)
        {
            return;
        }

        var tops = Sample(upper, density, left, width);
        var bottoms = Sample(lower, density, left, width);
        var (highest, lowest) = (float.MaxValue, float.MinValue);
        for (var x = 0; x < width; x++)
        {
            (tops[x], bottoms[x]) = (Math.Min(tops[x], bottoms[x]), Math.Max(tops[x], bottoms[x]));
            (highest, lowest) = (Math.Min(highest, tops[x]), Math.Max(lowest, bottoms[x]));
        }

        for (var y = Math.Max(clip.Top, (int)highest); y < Math.Min(clip.Bottom, lowest); y++)
        {
            var paint = new PremultipliedColor(
                fade ? color.Fade(Math.Clamp((lowest - y) / (lowest - highest + 1), 0, 1)) : color);
            FillRow(frame.Row(y).Slice(left, width), y, tops, bottoms, paint);
        }
    }

    private static void FillRow(Span<uint> pixels, float y, float[] tops, float[] bottoms, PremultipliedColor paint)
    {
        for (var x = 0; x < pixels.Length; x++)
        {
            var start = x;
            while (x < pixels.Length && tops[x] <= y && bottoms[x] >= y + 1)
            {
                x++;
            }

            if (x > start)
            {
                paint.Fill(pixels[start..x]);
            }

            if (x < pixels.Length && tops[x] < y + 1 && bottoms[x] > y)
            {
                pixels[x] = paint.Over(pixels[x], (uint)((Math.Min(bottoms[x], y + 1) - Math.Max(tops[x], y)) * 255));
            }
        }
    }

    /// <summary>The line's height at the middle of each column.</summary>
    private static float[] Sample(ReadOnlySpan<SKPoint> line, float density, int left, int width)
    {
        var heights = new float[width];
        var next = Math.Min(1, line.Length - 1);
        for (var column = 0; column < width; column++)
        {
            var x = (left + column + 0.5f) / density;
            while (next < line.Length - 1 && line[next].X < x)
            {
                next++;
            }

            var (from, to) = (line[Math.Max(0, next - 1)], line[next]);
            var share = to.X > from.X ? Math.Clamp((x - from.X) / (to.X - from.X), 0, 1) : 1;
            heights[column] = (from.Y + ((to.Y - from.Y) * share)) * density;
        }

        return heights;
    }
}
