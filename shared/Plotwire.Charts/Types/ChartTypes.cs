namespace Plotwire.Charts;

/// <summary>Every kind of chart, and the choice among them for a job that names none.</summary>
internal static class ChartTypes
{
    public static IReadOnlyList<ChartType> All { get; } =
    [
        CandleChart.Filled,
        CandleChart.Hollow,
        CandleChart.Ohlc,
        new HeikinAshiChart(),
        new RenkoChart(),
        new PointAndFigureChart(),
        new ComparisonChart(),
        new LineChart(LineStyle.Line, "line", "time_series", "price_line", "multi_line"),
        new LineChart(LineStyle.Area, "area", "stacked_area", "area_stacked", "price_area", "mountain"),
        new LineChart(LineStyle.Step, "step", "step_line", "stairs"),
        new BarChart(),
        new ScatterChart(),
        new HistogramChart(),
        new BoxChart(),
        new HeatmapChart(),
        new PieChart(),
        new SparklineChart(),
    ];

    /// <summary>The type that an option names, or null for "auto".</summary>
    public static ChartType? Find(JobOption option)
    {
        var name = NameMatcher.Fold(option.Text());
        if (name == "auto")
        {
            return null;
        }

        return Named(name) ?? Named(Stem(name)) ?? throw ChartException.UnknownType(
            option.Field,
            $"'{option.Field}' names the unknown type {PlainText.Quote(option.Text())}."
            + NameMatcher.DidYouMean(Stem(name), All.Select(type => type.Name))
            + $" The types are {string.Join(", ", All.Select(type => type.Name))}.");
    }

    public static ChartType Choose(ChartRequest request)
    {
        var asked = request.Spec.Type;
        if (request.Data.Count == 1)
        {
            return request.Recommendation is { } chart
                ? asked ?? Named(chart.Kind.ToString())!
                : (asked ?? Named(FallbackChartTypeChooser.Name(request))!).For(request);
        }

        if (asked is not (null or ComparisonChart or LineChart))
        {
            request.Warnings.Add($"Several symbols are drawn as a comparison, not as a {asked.Name} chart.");
        }

        return Named("comparison")!;
    }

    public static ChartType? Named(string name) => All.FirstOrDefault(type => NameMatcher.Matches(name, type.Names));

    /// <summary>Reduces "financial_line", "line_chart" and "lines" to "line".</summary>
    private static string Stem(string name)
    {
        name = name.StartsWith("financial", StringComparison.Ordinal) ? name["financial".Length..] : name;
        var ending = Array.Find(["chart", "plot", "graph", "s"], word => name.EndsWith(word, StringComparison.Ordinal));
        return name[..^(ending?.Length ?? 0)];
    }
}
