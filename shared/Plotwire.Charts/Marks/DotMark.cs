using System.Buffers;
using System.Runtime.InteropServices;

namespace Plotwire.Charts;

/// <summary>
/// A dot for each pair of values. Many thousands of dots would merge into one solid shape, so each small cell of the
/// plot is then shaded by its number of points. A single point is still visible.
/// </summary>
/// <param name="series">The points, in any order.</param>
/// <param name="color">The colour.</param>
/// <param name="totalPoints">The number of points in the whole chart, which sets their size.</param>
internal sealed class DotMark(Series series, SKColor color, int totalPoints) : Mark
{
    public const int MaxDots = 20_000;

    private const int Shades = 8;
    private const double MinOpacity = 0.3;

    private readonly ReadOnlyMemory<double> xs = series.Xs;
    private readonly ReadOnlyMemory<double> ys = series.Ys;

    public override void Measure(Axis x, Axis y)
    {
        x.IncludePoints(xs.Span, Extent.Of(xs.Span));
        y.IncludePoints(ys.Span, series.Range);
        x.ReserveEnds(16);
        y.ReserveEnds(10);
    }

    public override void Draw(PlotArea plot)
    {
        if (totalPoints > MaxDots)
        {
            DrawDensity(plot);
            return;
        }

        var centers = new List<SKPoint>(xs.Length);
        for (var i = 0; i < xs.Length; i++)
        {
            if (plot.X.CanMap(xs.Span[i]) && plot.Y.CanMap(ys.Span[i]))
            {
                centers.Add(plot.Point(xs.Span[i], ys.Span[i]));
            }
        }

        var roomEach = MathF.Sqrt(plot.Area.Width * plot.Area.Height / totalPoints) / plot.Page.Zoom;
        var radius = Math.Clamp(1 + (roomEach / 14), 1.4f, 5) * plot.Page.Zoom;
        var opacity = Math.Clamp(0.45 + (roomEach / 130), 0.5, 0.9);
        plot.Canvas.FillDots(CollectionsMarshal.AsSpan(centers), radius, color.Fade(opacity));
    }

    private void DrawDensity(PlotArea plot)
    {
        var area = plot.Area;
        var cell = Math.Max(plot.Page.Units(2), MathF.Ceiling(MathF.Sqrt(area.Width * area.Height / 400_000)));
        var (columns, rows) = ((int)(area.Width / cell) + 1, (int)(area.Height / cell) + 1);
        var rented = ArrayPool<int>.Shared.Rent(columns * rows);
        var counts = rented.AsSpan(0, columns * rows);
        var most = Count(plot, cell, columns, counts);

        // The shades are on a log scale: each upper limit is a fixed multiple of the previous limit.
        Span<int> limits = stackalloc int[Shades];
        for (var shade = 0; shade < Shades; shade++)
        {
            limits[shade] = Math.Max(shade + 1, (int)Math.Ceiling(Math.Pow(most, shade / (Shades - 1.0))));
        }

        for (var shade = 0; shade < Shades; shade++)
        {
            var fill = color.Fade(double.Lerp(most < Shades ? 0.55 : MinOpacity, 1, shade / (Shades - 1.0)));
            var (least, greatest) = (shade == 0 ? 1 : limits[shade - 1] + 1, limits[shade]);
            for (var row = 0; row < rows && least <= greatest; row++)
            {
                var cells = counts.Slice(row * columns, columns);
                for (var x = 0; cells[x..].IndexOfAnyInRange(least, greatest) is >= 0 and var skipped;)
                {
                    var start = x + skipped;
                    for (x = start + 1; x < columns && cells[x] >= least && cells[x] <= greatest;)
                    {
                        x++;
                    }

                    plot.Canvas.FillRect(
                        SKRect.Create(area.Left + (start * cell), area.Top + (row * cell), (x - start) * cell, cell),
                        fill);
                }
            }
        }

        ArrayPool<int>.Shared.Return(rented);
    }

    /// <summary>Counts the points in each cell, and returns the largest count.</summary>
    private int Count(PlotArea plot, float cell, int columns, Span<int> counts)
    {
        const int Batch = 1024;

        // Slightly inside the grid, so that rounding cannot lose a point at the exact end of an axis.
        const float Inset = 0.001f;
        var across = new AxisScale(plot.X.Min, plot.X.Max, Inset, plot.Area.Width / cell, plot.X.IsLog);
        var down = new AxisScale(plot.Y.Min, plot.Y.Max, plot.Area.Height / cell, Inset, plot.Y.IsLog);

        Span<int> columnOf = stackalloc int[Batch];
        Span<int> rowOf = stackalloc int[Batch];
        var (rows, most) = (counts.Length / columns, 0);
        counts.Clear();
        for (var start = 0; start < xs.Length; start += Batch)
        {
            var length = Math.Min(Batch, xs.Length - start);
            across.MapToCells(xs.Span.Slice(start, length), columnOf);
            down.MapToCells(ys.Span.Slice(start, length), rowOf);
            for (var i = 0; i < length; i++)
            {
                if ((uint)columnOf[i] < columns && (uint)rowOf[i] < rows)
                {
                    most = Math.Max(most, ++counts[(rowOf[i] * columns) + columnOf[i]]);
                }
            }
        }

        return most;
    }
}
