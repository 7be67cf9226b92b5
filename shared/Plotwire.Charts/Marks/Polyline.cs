using System.Runtime.InteropServices;

namespace Plotwire.Charts;

/// <summary>
/// A series as points on the page, in stretches parted by its gaps. Where many values share a column of pixels, only
/// the lowest and the highest are kept: the line looks the same, and every spike survives.
/// </summary>
internal sealed class Polyline
{
    private const int MostPerColumn = 2;

    private readonly List<SKPoint> points;
    private readonly List<Range> stretches = [];
    private int stretchStart;

    private Polyline(int capacity) => points = new List<SKPoint>(capacity);

    public int StretchCount => stretches.Count;

    public ReadOnlySpan<SKPoint> this[int stretch] => CollectionsMarshal.AsSpan(points)[stretches[stretch]];

    /// <param name="xs">Rising positions.</param>
    /// <param name="ys">Their values; one that is not finite is a gap.</param>
    /// <param name="x">The horizontal scale.</param>
    /// <param name="y">The vertical scale.</param>
    /// <param name="density">Columns of pixels to the unit.</param>
    /// <param name="stepped">Whether each value holds until the next.</param>
    public static Polyline Trace(
        ReadOnlySpan<double> xs, ReadOnlySpan<double> ys, AxisScale x, AxisScale y, float density, bool stepped = false)
    {
        var line = new Polyline(Math.Min(xs.Length, 4096));
        for (var i = 0; i < xs.Length;)
        {
            var at = x.Map(xs[i]);
            var column = MathF.Floor(at * density);
            var isCrowded = i + MostPerColumn < xs.Length && x.Map(xs[i + MostPerColumn]) * density < column + 1;
            if (!isCrowded)
            {
                line.Add(at, ys[i++], y, stepped);
                continue;
            }

            var count = Math.Max(MostPerColumn + 1, SortedSearch.CountFewBelow(xs[i..], x.Unmap((column + 1) / density)));
            var middle = Math.Clamp((column + 0.5f) / density, at, x.Map(xs[i + count - 1]));
            var isAtEdge = i == 0 || i + count == xs.Length || x.Map(xs[i + count]) * density >= column + 3
                || x.Map(xs[i - 1]) * density < column - 2;
            line.AddColumn(middle, ys.Slice(i, count), y, stepped, isAtEdge);
            i += count;
        }

        line.Break();
        return line;
    }

    /// <summary>How far the line runs up and down in all.</summary>
    public float Travel() => points.Zip(points.Skip(1), (from, to) => Math.Abs(to.Y - from.Y)).Sum();

    private void AddColumn(float at, ReadOnlySpan<double> values, AxisScale y, bool stepped, bool keepEnds)
    {
        var extent = Extent.Of(values);
        if (extent.IsEmpty)
        {
            Add(at, double.NaN, y, stepped);
            return;
        }

        // A line that arrives from afar, or leaves for it, must do so at the true first and last values.
        if (keepEnds && double.IsFinite(values[0]))
        {
            Add(at, values[0], y, stepped);
        }

        // The nearer extreme comes first, so that the hop from the last column is short.
        var last = points.Count > stretchStart ? points[^1].Y : 0;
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
        if (stepped && points.Count > stretchStart)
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
        if (points.Count > stretchStart)
        {
            stretches.Add(stretchStart..points.Count);
        }

        stretchStart = points.Count;
    }
}
