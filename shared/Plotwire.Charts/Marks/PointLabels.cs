namespace Plotwire.Charts;

/// <summary>The values of a line, each beside its point. If they do not all fit, only the last is written.</summary>
/// <param name="series">The values.</param>
/// <param name="heights">Where the points are drawn, which differs from the values in a stack.</param>
/// <param name="unit">The unit of the values.</param>
/// <param name="color">The colour of the line, or null if it is the only line.</param>
internal sealed class PointLabels(Series series, ReadOnlyMemory<double> heights, ColumnUnit? unit, SKColor? color)
    : Mark
{
    /// <summary>No image has room for more labels along one line than this.</summary>
    private const int MaxLabels = 500;

    /// <summary>Whether the labels are drawn over fills, and so need a background to be readable.</summary>
    public bool HasBackground { get; init; }

    /// <summary>Labels a line of a panel if the job sets <c>value_labels</c>.</summary>
    public static void AddIfAsked(
        Panel panel, ChartRequest request, Series series, ReadOnlyMemory<double> heights, SKColor? color)
    {
        if (request.Spec.Shape.ValueLabels == true)
        {
            var axis = series.OnSecondAxis ? panel.Y2! : (NumberAxis)panel.Y;
            var isFilled = panel.Marks.Any(layer => layer.Mark is BandMark or BarMark);
            panel.Add(
                new PointLabels(series, heights, axis.UnitOf(series), color) { HasBackground = isFilled },
                series.OnSecondAxis);
        }
    }

    public override void Measure(Axis x, Axis y) => y.ReserveEnds(28);

    public override void Draw(PlotArea plot)
    {
    }

    public override void WriteLabels(PlotArea plot)
    {
        bool IsShown(int point) => double.IsFinite(series.Ys.Span[point])
            && plot.Y.Contains(heights.Span[point]) && plot.X.Contains(series.Xs.Span[point]);

        // The last point is labelled first, so that its label has priority.
        List<int> points = [.. Enumerable.Range(0, heights.Length).Reverse().Where(IsShown).Take(MaxLabels + 1)];
        var count = points.Count > MaxLabels ? series.Range.Count : points.Count;
        var format = ValueFormat.Of(points.Select(point => series.Ys.Span[point]), unit);
        var fitting = points.Count > MaxLabels
            ? null
            : format.AndShorter().FirstOrDefault(shorter => Fits(plot, points, shorter));
        var written = (fitting is null ? points.Take(1) : points)
            .Count(point => TryWrite(plot, point, (fitting ?? format).Write(series.Ys.Span[point])));
        if (written < count)
        {
            plot.Page.Report(OmittedText.OfValues(count - written, count, series.Name));
        }
    }

    private bool Fits(PlotArea plot, List<int> points, ValueFormat format) => points.Zip(points.Skip(1)).All(pair =>
        plot.X.Map(series.Xs.Span[pair.First]) - plot.X.Map(series.Xs.Span[pair.Second])
        >= plot.Page.TickStyle.Width(format.Write(series.Ys.Span[pair.First])) + 2);

    private bool TryWrite(PlotArea plot, int point, string text)
    {
        var (style, at) = (plot.Page.TickStyle, plot.Point(series.Xs.Span[point], heights.Span[point]));
        var textColor = color is { } own ? plot.Theme.Readable(own) : plot.Theme.Text;
        var label = new LabelRequest(text, style, textColor, at, TextAlignment.Center)
        {
            Background = HasBackground ? plot.Theme.SolidBackground : null,
        };

        // A label goes on the outside of the line's bend, where the line does not cross it.
        var ys = heights.Span;
        var neighbours = ys[Math.Max(0, point - 1)] + ys[Math.Min(ys.Length - 1, point + 1)];
        var down = ((label.Bounds.Height / 2) + plot.Page.Units(5)) * (neighbours > 2 * ys[point] ? 1 : -1);
        var sides = SKRect.Inflate(plot.Area, 0, plot.Page.Bounds.Height);
        return Array.Exists(
            [label.Moved(0, down).Within(sides), label.Moved(0, -down).Within(sides)],
            placing => placing.Box.Bottom <= plot.Area.Bottom && plot.Page.TryWrite(placing));
    }
}
