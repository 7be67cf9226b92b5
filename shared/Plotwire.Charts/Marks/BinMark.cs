namespace Plotwire.Charts;

/// <summary>The bars of a histogram. Overlaid ones are translucent, with a solid top to tell them apart.</summary>
internal sealed class BinMark(HistogramBins bins, double[] counts, SKColor color, bool isOverlaid) : Mark
{
    public double[] Counts => counts;

    public override void Measure(Axis x, Axis y)
    {
        x.Include(Extent.Of(bins.Edges));
        y.IncludeValid(counts);
    }

    public override void Draw(PlotArea plot)
    {
        var canvas = plot.Canvas;
        var gap = plot.Area.Width / bins.Count >= 5 ? canvas.Thickness(1) : 0;
        var floor = Math.Max(0, plot.Y.Min);
        foreach (var bin in Enumerable.Range(0, bins.Count).Where(bin => counts[bin] > floor))
        {
            var left = canvas.Snap(plot.X.Map(bins.Edges[bin]));
            var right = Math.Max(left + canvas.Thickness(0), canvas.Snap(plot.X.Map(bins.Edges[bin + 1])) - gap);
            var (top, bottom) = plot.SnappedRange(floor, counts[bin]);

            canvas.FillRect(new SKRect(left, top, right, bottom), isOverlaid ? color.Fade(0.35) : color);
            if (isOverlaid)
            {
                canvas.FillRect(new SKRect(left, top, right, Math.Min(bottom, top + plot.Page.Units(2))), color);
            }
        }
    }
}
