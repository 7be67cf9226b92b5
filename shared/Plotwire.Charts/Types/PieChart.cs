namespace Plotwire.Charts;

/// <summary>Shares of a whole. With more than ten slices, the smallest are combined into one.</summary>
internal sealed class PieChart() : ChartType("pie", "donut", "doughnut")
{
    private const int MaxSlices = 10;

    protected override string[] Options =>
        ["x", "y", "value", "group", "donut", "aggregate", "sort", "interval", "timezone", "y_prefix", "y_suffix"];

    public override Figure Compose(ChartRequest request)
    {
        var columns = SeriesColumns.Choose(request, countsRows: true);
        var labels = request.Columns.X ?? request.Columns.Group ?? columns.X;
        columns = new SeriesColumns(labels, [.. columns.Y.Take(1)], [], null);
        var set = new GroupedSeriesReader(request, columns) { Default = Aggregation.Sum, AsCategories = true }.Read();

        var values = set.Series[0].Ys.ToArray();
        if (Array.FindIndex(values, value => value < 0) is >= 0 and var negative)
        {
            var slice = $"{NumberWriter.Brief(values[negative])} for {PlainText.Quote(set.NameOf!(negative))}";
            throw ChartException.InvalidData("data", $"A pie cannot show {slice}. A bar chart can.");
        }

        var parts = values.Select((value, slot) => (Name: set.NameOf!(slot), Value: value))
            .Where(part => part.Value > 0)
            .ToList();
        var total = Aggregation.RequireFinite(parts.Sum(part => part.Value));
        if (parts.Count == 0)
        {
            throw ChartException.InvalidData("data", "A pie needs at least one value above zero.");
        }

        var kept = parts.OrderByDescending(part => part.Value)
            .Take(parts.Count > MaxSlices ? MaxSlices - 1 : MaxSlices)
            .ToHashSet();
        var slices = parts.Where(kept.Contains)
            .Select((part, i) => new PieSlice(part.Name, part.Value / total, request.Theme.Color(i)))
            .ToList();
        if (parts.Count > slices.Count)
        {
            var rest = parts.Where(part => !kept.Contains(part)).Sum(part => part.Value);
            slices.Add(
                new PieSlice(
                    $"{NumberWriter.Count(parts.Count - slices.Count)} others", rest / total, request.Theme.AxisLine));
        }

        var largest = slices.OrderByDescending(slice => slice.Share).Select(slice => $"{slice.Name} {slice.Percent}");
        var whole = NumberWriter.Brief(total, request.Spec.Axes.Y.UnitOr(set.Series[0].Unit));
        return new PieFigure(slices, request.Spec.Shape.Donut ? whole : null)
        {
            Kind = request.Spec.Shape.Donut ? "Donut chart" : "Pie chart",
            Title = request.DataName,
            Summary = $"shares of {whole}: {PlainText.List(largest, slices.Count)}",
        };
    }
}
