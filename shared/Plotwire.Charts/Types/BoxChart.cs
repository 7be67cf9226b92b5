namespace Plotwire.Charts;

/// <summary>
/// Quartiles as a box, whiskers to the last values within 1.5 times its height, and dots for the rest.
/// </summary>
internal sealed class BoxChart() : ChartType("box", "box_and_whisker", "box_whisker", "horizontal_box")
{
    private const int MaxBoxes = 1000;

    protected override string[] Options =>
        [.. OptionSets.Axes, .. OptionSets.Columns, "horizontal", "interval", "timezone"];

    public override Figure Compose(ChartRequest request)
    {
        var (spec, choice, rows) = (request.Spec, request.Columns, request.Rows);
        var x = choice.X ?? choice.Group
            ?? (spec.Time.Interval is null ? null : choice.Unused<TimeColumn>().FirstOrDefault())
            ?? (Column?)(choice.Y.Count > 1 ? null : choice.Unused<TextColumn>().FirstOrDefault());
        var group = choice.Group == x ? null : choice.Group;
        var values = choice.Y is { Count: > 0 } named
            ? named
            : x is null ? choice.UnusedNumbers() : [choice.UnusedNumbers(x, group)[0]];
        DistributionSample.Check(request, values);

        // Without a column to split the rows by, each column is a category. Otherwise each column is a series.
        var columns = new SeriesColumns(x, x is null ? [values[0]] : values, [], group)
        {
            XIsGroup = x == choice.Group,
        };
        var slots = x is null ? null : columns.GroupByX(request, rows);
        slots?.WarnOfMissingKeys(x, rows, request.Warnings);
        var names = slots?.Names("x") ?? values.ConvertAll(column => PlainText.Label(column.Name));
        var series = slots is null
            ? [("", values.ConvertAll(column => BoxStatistics.Of(rows, column)))]
            : ByCategory(request, columns, slots);
        var boxes = series.SelectMany(one => one.Boxes.Index()).Where(pair => pair.Item is not null).ToList();
        if (boxes.Count == 0)
        {
            throw SeriesColumns.NoValues(x!);
        }

        var y = new NumberAxis(spec.Axes.Y, values is [var only] && x is not null ? ColumnChoice.TitleOf(only) : null)
        {
            Unit = UnitLabels.Shared(values),
            IsInteger = values.TrueForAll(column => NumberWriter.AreWhole(column.Values.Span)),
        };
        var figure = new AxisFigure(new CategoryAxis(names, slots?.IsOrdered ?? false) { Title = spec.Axes.X.Label }, y)
        {
            Kind = "Box plot",
            Title = request.DataName,
            ValuesAt = position => boxes.Where(pair => pair.Index == Math.Round(position))
                .Aggregate(Extent.Empty, (extent, pair) => extent.With(pair.Item!.FullRange)),
            Rotated = spec.Shape.Horizontal ?? false,
            Summary = $"{PlainText.List(values.Select(column => column.Name), values.Count)}, with medians of "
                + PlainText.List(
                    boxes.Select(pair => $"{NumberWriter.Brief(pair.Item!.Median, y.Unit)} for {names[pair.Index]}"),
                    boxes.Count),
        };

        foreach (var (index, (label, ofSeries)) in series.Index())
        {
            figure.Main.Add(new BoxMark(ofSeries, request.Theme.Color(index), (index, series.Count)));
            if (series.Count > 1)
            {
                figure.Legend.Add(new LegendEntry(label, request.Theme.Color(index), LegendSwatch.Box));
            }
        }

        return figure;
    }

    private static List<(string Name, List<BoxStatistics?> Boxes)> ByCategory(
        ChartRequest request, SeriesColumns columns, RowGroups slots)
    {
        var groups = columns.Groups(request, request.Rows);
        var count = (long)slots.Count * groups.Count * columns.Y.Count;
        if (count > MaxBoxes)
        {
            throw ChartException.Limit("x", $"{NumberWriter.Count(count)} boxes", MaxBoxes, "boxes");
        }

        var series = new List<(string, List<BoxStatistics?>)>();
        for (var group = 0; group < groups.Count; group++)
        {
            var categories = slots.Split(request.Rows, place => groups.OfRow[place] == group);
            foreach (var column in columns.Y)
            {
                var name = columns.NameOf(groups.NameOf(group), column);
                series.Add((name, [.. categories.Select(rows => BoxStatistics.Of(rows, column))]));
            }
        }

        return series;
    }
}
