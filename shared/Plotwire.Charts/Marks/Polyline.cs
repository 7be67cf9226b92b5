using System.Runtime.InteropServices;

namespace Plotwire.Charts;

/// <summary>
/// A series as points on the page, split into segments at its gaps. Where many values share a column of pixels, only
/// the lowest and the highest are kept: the line looks the same, and no spike is lost.
/// </summary>
internal sealed class Polyline
{
    private const int MaxPerColumn = 2;

    private readonly List<SKPoint> points;
    private readonly List<Range> segments = [];
    private int segmentStart;

    private Polyline(int capacity) => points = new List<SKPoint>(capacity);

    public int SegmentCount => segments.Count;

    public ReadOnlySpan<SKPoint> this[int stretch] => CollectionsMarshal.AsSpan(points)[segments[stretch]];

    /// <param name="xs">The positions, in ascending order.</param>
    /// <param name="ys">Their values; one that is not finite is a gap.</param>
    /// <param name="x">The horizontal scale.</param>
    /// <param name="y">The vertical scale.</param>
    /// <param name="density">Pixel columns per chart unit.</param>
    /// <param name="stepped">Whether each value holds until the next.</param>
    public static Polyline Build(
        ReadOnlySpan<double> xs, ReadOnlySpan<double> ys, AxisScale x, AxisScale y, float density, bool stepped = false)
    {
        var line = new Polyline(Math.Min(xs.Length, 4096));
        for (var i = 0; i < xs.Length;)
        {
            var at = x.Map(xs[i]);
            var column = MathF.Floor(at * density);
            var isCrowded = i + MaxPerColumn < xs.Length && x.Map(xs[i + MaxPerColumn]) * density < column + 1;
            if (!isCrowded)
            {
                line.Add(at, ys[i++], y, stepped);
                continue;
            }

            var count = Math.Max(
                MaxPerColumn + 1, SortedSearch.CountBelowNearStart(xs[i..], x.Unmap((column + 1) / density)));
            var middle = Math.Clamp((column + 0.5f) / density, at, x.Map(xs[i + count - 1]));
            var isAtEdge = i == 0 || i + count == xs.Length || x.Map(xs[i + count]) * density >= column + 3
                || x.Map(xs[i - 1]) * density < column - 2;
            line.AddColumn(middle, ys.Slice(i, count), y, stepped, isAtEdge);
            i += count;
        }

        line.Break();
        return line;
    }

    /// <summary>The total vertical distance that the line covers.</summary>
    public float VerticalLength() => points.Zip(points.Skip(1), (from, to) => Math.Abs(to.Y - from.Y)).Sum();

    private void AddColumn(float at, ReadOnlySpan<double> values, AxisScale y, bool stepped, bool keepEnds)
    {
        var extent = Extent.Of(values);
        if (extent.IsEmpty)
        {
            Add(at, double.NaN, y, stepped);
            return;
        }

        // If the previous or next point is far away, the line to it must use the column's real first or last value.
        if (keepEnds && double.IsFinite(values[0]))
        {
            Add(at, values[0], y, stepped);
        }

        // The nearer extreme comes first, so that the line from the previous column is short.
        var last = points.Count > segmentStart ? points[^1].Y : 0;
        var lowFirst = Math.Abs(y.Map(extent.Min) - last) < Math.Abs(y.Map(extent.Max) - last);
        Add(at, lowFirst ? extent.Min : extent.Max, y, stepped);
        Add(at, lowFirst ? extent.Max : extent.Min, y, stepped: false);

        if (keepEnds)
        {
            Add(at, values[^1], y, stepped: false);
        }
    }

    private void Add(float at, double value, AxisScale y, bool stepped)
    {
        if (stepped && points.Count > segmentStart)
        {
            points.Add(new SKPoint(at, points[^1].Y));
        }

        if (double.IsFinite(value))
        {
            points.Add(new SKPoint(at, y.Map(value)));
        }
        else
        {
            Break();
        }
    }

    private void Break()
    {
        if (points.Count > segmentStart)
        {
            segments.Add(segmentStart..points.Count);
        }

        segmentStart = points.Count;
    }
}
