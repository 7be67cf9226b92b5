using System.Text.Json;

namespace Plotwire.Benchmarks;

/// <summary>The reference chart as a job: the last 250 bars of a dataset, with volume and two averages.</summary>
internal sealed class ReferenceJob(string pricesPath)
{
    public const string Symbol = "BENCH";

    private readonly string _start = File.ReadAllLines(pricesPath)[^Workloads.ReferenceBars].Split(',')[0];

    public string PricesPath => pricesPath;

    /// <summary>Each job has its own title, so no two charts are equal.</summary>
    public string Json(int id, string? callbackUrl = null) => JsonSerializer.Serialize(new
    {
        job_id = id,
        callback_url = callbackUrl,
        chart_type = "financial_candlestick",
        title = $"Benchmark {id}",
        data_source_params = new { symbol = Symbol, start_date = _start },
    });
}

internal static class Samples
{
    public static double Percentile(this IEnumerable<double> samples, int percent)
    {
        var sorted = samples.Order().ToList();
        return sorted[(int)Math.Ceiling(sorted.Count * percent / 100.0) - 1];
    }
}
