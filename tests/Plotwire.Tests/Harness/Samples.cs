using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using Plotwire.Cli.Demo;
using Plotwire.Core.Ports;
using StbImageSharp;

namespace Plotwire.Tests.Harness;

/// <summary>Jobs, events and prices that were written or generated for these tests.</summary>
internal static class Samples
{
    public static string Prices { get; } = Encoding.UTF8.GetString(SamplePrices.Csv());

    /// <summary>A small scatter job. <paramref name="more"/> has extra fields, which override the defaults.</summary>
    public static string Job(object? id, string? callbackUrl = null, string more = "")
    {
        var job = JsonNode.Parse("""
            {"plot_type": "scatter", "width": 320, "height": 200, "data": {"x": [1, 2, 3], "y": [2, 4, 5]}}
            """)!.AsObject();
        job["job_id"] = JsonSerializer.SerializeToNode(id);
        job["callback_url"] = callbackUrl;
        foreach (var (name, value) in JsonNode.Parse($"{{{more}}}")!.AsObject())
        {
            job[name] = value?.DeepClone();
        }

        return new JsonObject(job.Where(field => field.Value is not null)
            .Select(field => KeyValuePair.Create(field.Key, field.Value?.DeepClone()))).ToJsonString();
    }

    public static string PriceJob(object? id, string symbol, string? callbackUrl = null, string dates = "") => Job(
        id, callbackUrl, $$"""
        "plot_type": "candlestick", "data": null, "data_source_params": {"symbol": "{{symbol}}" {{dates}}}
        """);

    /// <summary>The body of a Pub/Sub push, which is also the data of its CloudEvent.</summary>
    public static string Push(string id, string data, params (string Name, string Value)[] attributes) =>
        JsonSerializer.Serialize(new
        {
            subscription = "projects/shop/subscriptions/jobs",
            message = new
            {
                messageId = id,
                publishTime = "2026-01-05T10:00:00.123Z",
                data = Encoding.UTF8.GetBytes(data),
                attributes = attributes.ToDictionary(),
            },
        });

    public static string MessageEvent(string id, string data, params (string Name, string Value)[] attributes) => $$"""
        {"specversion": "1.0", "id": "{{id}}", "type": "google.cloud.pubsub.topic.v1.messagePublished",
         "source": "//pubsub.googleapis.com/projects/shop/topics/chart-jobs", "datacontenttype": "application/json",
         "data": {{Push(id, data, attributes)}}}
        """;

    public static string ObjectEvent(string id, string objectJson) => $$"""
        {"specversion": "1.0", "id": "{{id}}", "type": "google.cloud.storage.object.v1.finalized",
         "source": "//storage.googleapis.com/projects/_/buckets/b", "datacontenttype": "application/json",
         "data": {{objectJson}}}
        """;

    /// <summary>An object as Cloud Storage describes it.</summary>
    public static string Describe(string bucket, StoredObject stored) => JsonSerializer.Serialize(new
    {
        kind = "storage#object",
        bucket,
        name = stored.Name,
        generation = $"{stored.Generation}",
        size = $"{stored.Size}",
        timeCreated = stored.CreatedAt,
        metadata = stored.Metadata,
    });

    /// <summary>Decodes an image with a third-party decoder.</summary>
    public static (int Width, int Height) SizeOf(byte[] png)
    {
        var image = ImageResult.FromMemory(png);
        Assert.True(image.Data.Distinct().Count() > 16, "The picture is blank.");
        return (image.Width, image.Height);
    }
}
