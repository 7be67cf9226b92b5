namespace Plotwire.Charts;

/// <summary>The cells of a heatmap, row by row. A cell without a value stays empty.</summary>
internal sealed class CellMark(double[] xEdges, double[] yEdges, double[] values, ColorRamp ramp) : Mark
{
    private const int MaxLabels = 1500;

    /// <summary>How the cells' values are written. Null leaves them out.</summary>
    public ValueFormat? Format { get; init; }

    private int Columns => xEdges.Length - 1;

    public override void Measure(Axis x, Axis y)
    {
        x.Include(Extent.Of(xEdges));
        y.Include(Extent.Of(yEdges));
    }

    public override void Draw(PlotArea plot)
    {
        var canvas = plot.Canvas;
        var isRoomy = plot.Area.Width / Columns >= 8 && plot.Area.Height / (yEdges.Length - 1) >= 8;
        var gap = isRoomy ? canvas.Thickness(1) : 0;
        foreach (var cell in Filled())
        {
            var box = BoxOf(plot, cell);
            canvas.FillRect(box with { Right = box.Right - gap, Top = box.Top + gap }, ramp.ColorOf(values[cell]));
        }
    }

    public override void WriteLabels(PlotArea plot)
    {
        if (Format is null || values.Length > MaxLabels)
        {
            return;
        }

        var style = plot.Page.TickStyle;
        var cells = Filled().Select(cell => (Value: values[cell], Box: BoxOf(plot, cell))).ToList();
        var format = Format.AndShorter().FirstOrDefault(format => cells.TrueForAll(cell =>
            style.Height + 1 <= cell.Box.Height && style.Width(format.Write(cell.Value)) + 4 <= cell.Box.Width));
        foreach (var (value, box) in format is null ? [] : cells)
        {
            plot.Page.TryWrite(new LabelRequest(
                format!.Write(value),
                style,
                Colors.TextOn(ramp.ColorOf(value)),
                new(box.MidX, box.MidY),
                TextAlignment.Center));
        }
    }

    private IEnumerable<int> Filled() =>
        Enumerable.Range(0, values.Length).Where(cell => double.IsFinite(values[cell]));

    private SKRect BoxOf(PlotArea plot, int cell)
    {
        var (row, column) = Math.DivRem(cell, Columns);
        return plot.Box(
            plot.X.Map(xEdges[column]),
            plot.X.Map(xEdges[column + 1]),
            plot.Y.Map(yEdges[row]),
            plot.Y.Map(yEdges[row + 1]));
    }
}
