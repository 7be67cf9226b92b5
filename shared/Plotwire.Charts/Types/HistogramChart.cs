namespace Plotwire.Charts;

/// <summary>How many values fall in each bin. Several columns or groups share their bins.</summary>
internal sealed class HistogramChart() : ChartType("histogram", "hist", "distribution")
{
    protected override string[] Options => [.. OptionSets.Axes, .. OptionSets.Columns, "bins"];

    public override Figure Compose(ChartRequest request)
    {
        var (spec, columns) = (request.Spec, Choose(request));
        var samples = Read(request, columns);
        var extent = samples.Aggregate(Extent.Empty, (all, sample) => all.With(Extent.Of(sample.Values)));
        if (extent.IsEmpty)
        {
            throw SeriesColumns.NoValues(columns.Y[0]);
        }

        var areWhole = samples.TrueForAll(sample => NumberWriter.AreWhole(sample.Values));
        var unit = UnitLabels.Shared(columns.Y);
        var bins = spec.Shape.BinEdges is { } edges ? new HistogramBins(edges)
            : spec.Shape.BinCount is { } count ? HistogramBins.Even(extent, count)
            : HistogramBins.Round(extent, areWhole, areDurations: unit is { IsDuration: true });

        var x = new NumberAxis(spec.Axes.X with { Log = false }, ColumnChoice.TitleOf(columns.Y))
        {
            HasGrid = false,
            Unit = unit,
            IsInteger = areWhole,
            Padding = bins.Count == 1 ? 0.25 : 0.02,
        };
        var y = new NumberAxis(spec.Axes.Y, "Count") { FromZero = true, IsInteger = true };
        var figure = new AxisFigure(x, y) { Kind = "Histogram", Title = request.DataName };

        var (totals, heights) = (new double[bins.Count], new double[bins.Count]);
        foreach (var (index, sample) in samples.Index())
        {
            var (counts, color) = (bins.CountValues(sample.Values), request.Theme.Color(index));
            totals = [.. totals.Zip(counts, (a, b) => a + b)];
            heights = [.. heights.Zip(counts, Math.Max)];
            figure.Main.Add(new BinMark(bins, counts, color, isOverlaid: samples.Count > 1));
            if (samples.Count > 1 || spec.Legend == true)
            {
                figure.Legend.Add(new LegendEntry(sample.Name, color, LegendSwatch.Box));
            }
        }

        if (extent.Count - (long)totals.Sum() is > 0 and var outside)
        {
            request.Warnings.Add($"The edges in 'bins' leave out {NumberWriter.Count(outside, "value")}.");
        }

        figure.ValuesAt = value =>
        {
            var height = bins.Find(value) is >= 0 and var bin ? heights[bin] : 0;
            return height == 0 && spec.Axes.Y.Log ? Extent.Empty : Extent.Of([height]);
        };
        figure.Summary = Summarize(extent, bins, totals, unit);
        return figure;
    }

    /// <summary>The values may be named as x, y or value. By default they are the first column of numbers.</summary>
    private static SeriesColumns Choose(ChartRequest request)
    {
        var choice = request.Columns;
        NumberColumn Usual() => request.Spec.Columns.X is { } x
            ? choice.Numbers(x)
            : choice.FindByName<NumberColumn>("values")
                ?? PriceColumns.Find(request.Table)?.Close
                ?? choice.UnusedNumbers(choice.Group)[0];

        return new SeriesColumns(null, choice.Y is { Count: > 0 } named ? named : [Usual()], [], choice.Group);
    }

    private static List<DistributionSample> Read(ChartRequest request, SeriesColumns columns)
    {
        DistributionSample.Check(request, columns.Y);
        var groups = columns.Groups(request, request.Rows);
        return
        [
            .. from part in groups.Split(request.Rows).Index()
               from column in columns.Y
               select DistributionSample.Of(columns.NameOf(groups.NameOf(part.Index), column), part.Item, column),
        ];
    }

    private static string Summarize(Extent extent, HistogramBins bins, double[] totals, ColumnUnit? unit)
    {
        var fullest = Array.IndexOf(totals, totals.Max());
        return $"{NumberWriter.Count(extent.Count, "value")} {NumberWriter.Range(extent.Min, extent.Max, unit)} "
            + $"in {NumberWriter.Count(bins.Count, "bin")}; the fullest, "
            + $"{NumberWriter.Range(bins.Edges[fullest], bins.Edges[fullest + 1], unit)}, "
            + $"holds {NumberWriter.Count((long)totals[fullest])}";
    }
}
