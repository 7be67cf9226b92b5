using CsCheck;

namespace Plotwire.Charts.Tests;

/// <summary>Compares each optimized routine with a simple implementation.</summary>
public sealed class RasterTests
{
    private const int Side = 48;
    private const uint White = 0xFFFFFFFF;

    private static readonly SKRectI Clip = new(3, 2, Side - 5, Side - 1);
    private static readonly Gen<SKPoint> AnyPoint =
        Gen.Select(Gen.Int[-80, 280], Gen.Int[-80, 280], (x, y) => new SKPoint(x / 4f, y / 4f));

    [Fact]
    public void A_line_covers_each_pixel_by_its_distance_from_the_nearest_segment() =>
        Gen.Select(AnyPoint.Array[2, 6], Gen.Int[2, 12]).Sample(
            (points, halves) =>
            {
                using var frame = Blank();

                LineRasterizer.Stroke(frame, Clip, points, density: 1, new Pen(SKColors.Black, halves / 2f));

                AssertCoverage(
                    frame, at => (halves / 4f) + 0.5f - points.Zip(points.Skip(1), (a, b) => Distance(at, a, b)).Min());
                Assert.False(frame.Scratch.ContainsAnyExcept((byte)0));
            },
            iter: 300);

    [Fact]
    public void A_band_covers_each_pixel_by_the_part_between_its_lines() =>
        Gen.Int[-20, 70].Array[4].Sample(ys =>
        {
            using var frame = Blank();

            BandRasterizer.Fill(
                frame,
                Clip,
                [new(0, ys[0]), new(Side, ys[1])],
                [new(0, ys[2]), new(Side, ys[3])],
                1,
                SKColors.Black,
                fade: false);

            AssertCoverage(frame, at =>
            {
                var (a, b) = (float.Lerp(ys[0], ys[1], at.X / Side), float.Lerp(ys[2], ys[3], at.X / Side));
                return Math.Min(Math.Max(a, b), at.Y + 0.5f) - Math.Max(Math.Min(a, b), at.Y - 0.5f);
            });
        });

    [Fact]
    public void A_dot_covers_each_pixel_by_its_distance_from_the_centre() =>
        Gen.Select(Gen.Int[-5, 55], Gen.Int[-5, 55], Gen.Int[1, 9]).Sample((x, y, radius) =>
        {
            using var frame = Blank();

            CoverageMask.OfDot(radius, new SKPoint(0.25f, 0.5f))
                .Draw(frame, Clip, x, y, new PremultipliedColor(SKColors.Black));

            AssertCoverage(frame, at => radius + 0.5f - SKPoint.Distance(at, new SKPoint(x + 0.25f, y + 0.5f)));
        });

    [Fact]
    public void Filling_a_rectangle_blends_each_channel_by_the_colours_opacity() =>
        Gen.Select(Gen.UInt, Gen.Bool, Gen.UInt.Array[60], Gen.Int[1, 20]).Sample((argb, opaque, before, width) =>
        {
            var color = new SKColor(opaque ? argb | 0xFF000000 : argb);
            var pixels = before.ToArray();

            new PremultipliedColor(color).Fill(pixels, width, height: 3, stride: 20);

            byte[] ink = [color.Red, color.Green, color.Blue, 255];
            foreach (var (i, pixel) in pixels.Index())
            {
                var share = i % 20 < width ? color.Alpha / 255.0 : 0;
                var expected = BitConverter.GetBytes(before[i])
                    .Zip(ink, (under, over) => double.Lerp(under, over, share));
                Assert.All(
                    expected.Zip(BitConverter.GetBytes(pixel)), pair => Assert.Equal(pair.First, pair.Second, 1.01));
            }
        });

    [Fact]
    public void The_vector_extent_agrees_with_a_plain_loop() =>
        Gen.OneOf(Gen.Double, Gen.Double.Special).Array[0, 40].Sample(values =>
        {
            var finite = Array.FindAll(values, double.IsFinite);

            Assert.Equal(
                finite.Length == 0 ? Extent.Empty : new Extent(finite.Min(), finite.Max(), finite.Length),
                Extent.Of(values));
        });

    [Fact]
    public void The_vector_test_of_order_agrees_with_a_plain_loop() =>
        Gen.Select(Gen.Int[1, 40], Gen.Int[0, 60], Gen.Bool).Sample((length, flaw, isMissing) =>
        {
            double[] values =
                [.. Enumerable.Range(0, length).Select(i => i != flaw ? i / 2 : isMissing ? double.NaN : -1.0)];

            var expected = !values.Any(double.IsNaN)
                && values.Zip(values.Skip(1)).All(pair => pair.First <= pair.Second);
            Assert.Equal(expected, SortedSearch.IsSorted(values));
        });

    [Fact]
    public void Mapping_many_values_at_once_agrees_with_mapping_each() =>
        Gen.OneOf(Gen.Double[-20, 120], Gen.Double.Special).Array[0, 40].Sample(values =>
        {
            var scale = new AxisScale(0, 100, 300, 0);
            var cells = new int[values.Length];

            scale.MapToCells(values, cells);

            Assert.Equal(values.Select(value => scale.Contains(value) ? (int)scale.Map(value) : -1), cells);
        });

    private static PixelBuffer Blank()
    {
        var frame = new PixelBuffer(Side, Side);
        frame.Pixels.Fill(White);
        return frame;
    }

    private static void AssertCoverage(PixelBuffer frame, Func<SKPoint, float> coverageAt)
    {
        for (var i = 0; i < Side * Side; i++)
        {
            var (y, x) = Math.DivRem(i, Side);
            var expected = Clip.Contains(x, y) ? Math.Clamp(coverageAt(new SKPoint(x + 0.5f, y + 0.5f)), 0, 1) : 0;
            Assert.Equal(expected, 1 - ((frame.Pixels[i] & 0xFF) / 255f), tolerance: 0.045f);
        }
    }

    private static float Distance(SKPoint at, SKPoint from, SKPoint to)
    {
        var (line, offset) = (to - from, at - from);
        var along = line.IsEmpty
            ? 0
            : Math.Clamp(((offset.X * line.X) + (offset.Y * line.Y)) / line.LengthSquared, 0, 1);
        return SKPoint.Distance(offset, new SKPoint(line.X * along, line.Y * along));
    }
}
