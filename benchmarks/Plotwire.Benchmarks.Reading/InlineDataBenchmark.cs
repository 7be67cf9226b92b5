using System.Diagnostics;
using System.Text.Json;
using Plotwire.Data;

namespace Plotwire.Benchmarks.Reading;

/// <summary>Times the reading of a job's inline data, which every such job waits for.</summary>
internal static class InlineDataBenchmark
{
    /// <summary>The median seconds to infer the column types of parsed daily bars and find the prices.</summary>
    public static double Measure(int rows, int repeats)
    {
        var days = Enumerable.Range(0, rows).ToList();
        var prices = days.ConvertAll(day => Math.Round(100 + Math.Sin(day), 2));
        var data = JsonSerializer.SerializeToElement(new
        {
            date = days.ConvertAll(day => new DateOnly(2000, 1, 1).AddDays(day)),
            open = prices,
            high = prices,
            low = prices,
            close = prices,
            volume = days,
        });

        var seconds = new double[repeats];
        for (var repeat = 0; repeat < repeats; repeat++)
        {
            var start = Stopwatch.GetTimestamp();
            _ = PriceColumns.Find(TableJson.Read(data).Table!)
                ?? throw new InvalidOperationException("No prices were found.");
            seconds[repeat] = Stopwatch.GetElapsedTime(start).TotalSeconds;
        }

        return seconds.Order().ElementAt(repeats / 2);
    }
}
