namespace Plotwire.Charts.Tests;

/// <summary>The values that a chart of lines or bars draws, by the name of their series.</summary>
internal static class DrawnValues
{
    public static ChartData Csv(string text) => new(
        TableReader.ReadAsync(new MemoryStream(System.Text.Encoding.UTF8.GetBytes(text)), "data.csv")
            .GetAwaiter().GetResult().Table ?? throw TableException.NoUsableRows("The text is no table."));

    public static SeriesSet Set(string job, ChartData data)
    {
        var request = new ChartRequest(Spec(job), [data]);
        return ChartTypes.Choose(request) is BarChart
            ? new GroupedSeriesReader(request, SeriesColumns.Choose(request, countsRows: true))
            {
                Default = Aggregation.Sum,
            }.Read()
            : LineChart.Read(request);
    }

    /// <summary>Such as "East: 355 90; West: 170 110".</summary>
    public static string Of(string job, ChartData data) => string.Join("; ", Set(job, data).Series.Select(
        series => $"{series.Name}: {string.Join(' ', series.Ys.ToArray().Select(value => Math.Round(value, 6)))}"));
}
