namespace Plotwire.Charts;

/// <summary>A grid of coloured cells, with their values where those fit.</summary>
internal sealed class HeatmapChart() : ChartType("heatmap", "matrix")
{
    protected override string[] Options =>
    [
        .. OptionSets.Annotations,
        "x", "y", "value", "aggregate", "bins", "value_labels", "interval", "timezone", "x_label", "y_label",
        "y_prefix", "y_suffix",
    ];

    public override Figure Compose(ChartRequest request)
    {
        var grid = new HeatmapGridReader(request).Read();
        var ((x, y, values, meaning), unit) = (grid, request.Spec.Axes.Y.UnitOr(grid.Unit));
        var extent = Extent.Of(values);
        if (extent.IsEmpty)
        {
            throw ChartException.InvalidData("data", "The data has no values to draw.");
        }

        x.Axis.Title = request.Spec.Axes.X.Label ?? x.Axis.Title;
        y.Axis.Title = request.Spec.Axes.Y.Label ?? y.Axis.Title;
        x.Axis.HasGrid = y.Axis.HasGrid = false;

        var shape = $"{NumberWriter.Count(y.Count, "row")} and {NumberWriter.Count(x.Count, "column")}";
        var figure = new AxisFigure(x.Axis, y.Axis)
        {
            Kind = "Heatmap",
            Title = request.DataName,
            Subtitle = meaning is null ? null : PlainText.Capitalize(meaning),
            Summary = $"{meaning ?? "values"} in {shape}, {NumberWriter.Range(extent.Min, extent.Max, unit)}",
        };

        var ramp = new ColorRamp(request.Theme, extent);
        var (format, asked) = (ValueFormat.Of(values, unit), request.Spec.Shape.ValueLabels);
        figure.Main.Add(new CellMark(x.Edges, y.Edges, values, ramp) { Format = asked == false ? null : format });
        figure.Legend.Add(new LegendEntry(
            format.Write(extent.Min), default, LegendSwatch.None, format.Write(extent.Max))
        {
            Ramp = share => ramp.ColorOf(double.Lerp(extent.Min, extent.Max, Math.Min(1, share))),
        });
        return figure;
    }
}
