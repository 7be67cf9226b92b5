using System.Text.Json;
using System.Text.Json.Nodes;

namespace Plotwire.Google.Tests.Deployed;

/// <summary>Sample jobs and data, as an application would send them.</summary>
internal static class Jobs
{
    public const int PriceRows = 60;

    public static string PriceFile { get; } = "Date,Open,High,Low,Close,Volume\n" + string.Concat(
        Enumerable.Range(0, PriceRows).Select(day =>
            $"{new DateOnly(2017, 1, 2).AddDays(day):O},{100 + day},{103 + day},{99 + day},{101 + day},{900 + day}\n"));

    /// <summary>A job that carries its own data. Its metadata holds its name, in case it has no ID.</summary>
    public static string Scatter(string name, Receiver receiver, bool hasId = true) => Job(name, receiver, hasId, new
    {
        plot_type = "scatter",
        width = 400,
        height = 300,
        data = new { x = new[] { 1, 2, 3 }, y = new[] { 2, 4, 5 } },
    });

    public static string Candlestick(string name, Receiver receiver, string symbol) => Job(name, receiver, true, new
    {
        chart_type = "financial_candlestick",
        data_source_params = new { symbol },
    });

    public static string NameIn(Callback call) => call.Body.GetProperty("metadata").Text("name");

    private static string Job(string name, Receiver receiver, bool hasId, object request)
    {
        var job = JsonSerializer.SerializeToNode(request)!;
        job["callback_url"] = receiver.Url;
        job["metadata"] = new JsonObject { ["name"] = name };
        if (hasId)
        {
            job["job_id"] = name;
        }

        return job.ToJsonString();
    }
}
