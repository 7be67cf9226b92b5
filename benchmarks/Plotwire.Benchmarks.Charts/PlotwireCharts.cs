using System.Text.Json;
using Plotwire.Charts;
using Plotwire.Data;

namespace Plotwire.Benchmarks;

/// <summary>
/// The benchmark's charts as Plotwire draws them. Each run parses its job and returns the PNG's size.
/// </summary>
internal static class PlotwireCharts
{
    public static Func<int> Candles(Bar[] bars)
    {
        NumberColumn Column(string name, Func<Bar, double> value) => new(name, bars.Select(value).ToArray());

        return Job(
            "candlestick",
            new TimeColumn("date", Array.ConvertAll(bars, bar => bar.Date.Ticks), TimeKind.Date),
            Column("open", bar => bar.Open),
            Column("high", bar => bar.High),
            Column("low", bar => bar.Low),
            Column("close", bar => bar.Close),
            Column("volume", bar => bar.Volume));
    }

    public static Func<int> Line(int points) => Job(
        "line",
        new NumberColumn("x", Enumerable.Range(0, points).Select(i => (double)i).ToArray()),
        new NumberColumn("y", Workloads.Walk(points)));

    public static Func<int> Scatter(int points)
    {
        var (xs, ys) = Workloads.Cloud(points);
        return Job("scatter", new NumberColumn("x", xs), new NumberColumn("y", ys));
    }

    private static Func<int> Job(string type, params Column[] columns) => () =>
    {
        // A new table each time, so that no cached analysis of the table is reused.
        using var job = JsonDocument.Parse($$"""{"chart_type": "{{type}}", "title": "Benchmark"}""");
        return ChartRenderer.Render(ChartSpec.Parse(job.RootElement), new ChartData(new Table(columns))).Bytes.Length;
    };
}
