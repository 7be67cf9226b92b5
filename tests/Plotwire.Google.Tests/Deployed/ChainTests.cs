using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using Plotwire.Core.Ports;
using Plotwire.Google.Tests.Network;
using Plotwire.Google.Tests.StandIn;

namespace Plotwire.Google.Tests.Deployed;

/// <summary>End-to-end tests, with each function in its own process.</summary>
[Slow]
public sealed class ChainTests(SharedDeployment shared) : IClassFixture<SharedDeployment>
{
    private static readonly byte[] PngSignature = [0x89, .. "PNG"u8];

    [Fact]
    public async Task A_job_sent_to_Api_is_called_back_with_a_chart_that_needs_no_key()
    {
        var cloud = await shared.GetAsync();

        await cloud.Api.SubmitAsync(Jobs.Scatter("by-api", cloud.Receiver));

        var call = await cloud.Receiver.AcceptedAsync("by-api");
        using var anyone = new HttpClient();
        Assert.Equal(PngSignature, (await anyone.GetByteArrayAsync(call["chart_url"]))[..4]);
        Assert.Equal(call["chart_url"], (await cloud.Api.GetAsync("/v1/charts/by-api")).Text("chart_url"));
    }

    [Fact]
    public async Task A_job_that_is_published_many_times_at_two_instances_has_one_chart_and_one_callback()
    {
        const int Copies = 6;
        var cloud = await shared.GetAsync();
        var proxy = cloud["RenderChart"].Proxy;
        var (charts, answered) = (cloud.Project.Storage[Bucket.Charts].Objects.Count, proxy.Acknowledged);
        var job = Jobs.Scatter("repeated", cloud.Receiver);

        await Task.WhenAll(Enumerable.Repeat(job, Copies).Select(cloud.PublishAsync));

        await cloud.Receiver.AcceptedAsync("repeated");
        await Eventually.TrueAsync(() => proxy.Acknowledged >= answered + Copies);
        Assert.Equal(charts + 1, cloud.Project.Storage[Bucket.Charts].Objects.Count);
        Assert.Single(cloud.Receiver.CallsFor("repeated"));
    }

    [Fact]
    public async Task A_job_too_large_for_a_message_travels_through_the_data_bucket()
    {
        var cloud = await shared.GetAsync();
        var job = JsonNode.Parse(Jobs.Scatter("large", cloud.Receiver))!;
        var numbers = Enumerable.Range(0, 40_000);
        job["data"] = JsonSerializer.SerializeToNode(new { x = numbers, y = numbers });

        await cloud.Api.SubmitAsync(job.ToJsonString());

        Assert.Equal("completed", (await cloud.Receiver.AcceptedAsync("large"))["status"]);
        Assert.Single(cloud.Project.Storage[Bucket.Data].Objects, stored => stored.Name.Split('/')[0] == "jobs");
    }

    [Fact]
    public async Task An_upload_becomes_a_dataset_that_is_announced_and_can_be_drawn()
    {
        var cloud = await shared.GetAsync();
        await cloud.Project.PubSub.WatchAsync(Topics.ProcessedFiles);

        var receipt = await cloud.Api.UploadAsync("SPY.csv", Jobs.PriceFile);
        await cloud.PublishAsync(Jobs.Candlestick("spy", cloud.Receiver, "SPY"));

        Assert.Equal("processed", receipt.Text("status"));
        Assert.Equal("completed", (await cloud.Receiver.AcceptedAsync("spy"))["status"]);
        var announced = await cloud.Project.PubSub.TakeAsync(Topics.ProcessedFiles, count: 1);
        Assert.Contains(announced, message => JsonElement.Parse(message.Data.Span).Text("file") == "SPY.csv");
    }

    [Fact]
    public async Task A_gzip_encoded_file_that_is_copied_into_the_bucket_becomes_a_dataset()
    {
        var cloud = await shared.GetAsync();
        var uploads = cloud.Project.Storage[Bucket.Uploads];
        var given = new JsonObject { ["name"] = "QQQ.csv", ["contentEncoding"] = "gzip" };
        var content = Gzip.Of(Encoding.UTF8.GetBytes(Jobs.PriceFile));

        await uploads.WriteAsync(new StandInObject(uploads.Name, given, content), ifGenerationMatch: null);

        var datasets = await Eventually.GetAsync(
            () => cloud.Api.ListAsync("/v1/datasets"), all => all.Any(dataset => dataset.Text("name") == "QQQ"));
        Assert.Equal($"{Jobs.PriceRows}", datasets.Single(dataset => dataset.Text("name") == "QQQ").Text("rows"));
    }

    [Fact]
    public async Task A_callback_that_fails_is_replayed_under_the_same_ID_until_it_is_accepted()
    {
        var cloud = await shared.GetAsync();
        cloud.Receiver.ChooseStatus = (call, _) =>
            Task.FromResult(call.JobId == "flaky" && cloud.Receiver.CallsFor("flaky").Count < 3 ? 500 : 200);

        await cloud.Api.SubmitAsync(Jobs.Scatter("flaky", cloud.Receiver));

        var letter = await ReplayedLetterAsync(cloud, "flaky");
        var attempts = (await cloud.Api.GetAsync("/v1/charts/flaky")).GetProperty("attempts").EnumerateArray();
        Assert.Equal(("NotifyCaller", "receiver_failed"), (letter.Text("function"), letter.Text("reason")));
        Assert.Equal(["500", "500", "200"], attempts.Select(attempt => attempt.Text("status")));
        Assert.Single(cloud.Receiver.CallsFor("flaky").DistinctBy(call => call.WebhookId));
    }

    [Theory]
    [InlineData("RenderChart")]
    [InlineData("NotifyCaller")]
    public async Task A_message_that_PubSub_dead_letters_is_replayed_to_its_original_function(string function)
    {
        var cloud = await shared.GetAsync();
        var job = $"forwarded-{function}";

        // Pub/Sub's pushes are refused. A replay is a CloudEvent, and gets through.
        cloud[function].Proxy.DefaultFault = (http, body, forward) => http.Request.ContentType!.Contains("cloudevents")
            ? NetworkFaults.None(http, body, forward)
            : new Reply(503, []).WriteAsync(http.Response);
        try
        {
            await cloud.PublishAsync(Jobs.Scatter(job, cloud.Receiver));

            var letter = await ReplayedLetterAsync(cloud, job);
            Assert.Equal($"Pub/Sub gave up on {function} after 5 deliveries.", letter.Text("detail"));
            Assert.Equal("completed", (await cloud.Receiver.AcceptedAsync(job))["status"]);
            Assert.Single(cloud.Receiver.CallsFor(job));
        }
        finally
        {
            cloud[function].Proxy.DefaultFault = null;
        }
    }

    private static async Task<JsonElement> ReplayedLetterAsync(Deployment cloud, string job) => Assert.Single(
        await Eventually.GetAsync(
            () => cloud.Api.ListAsync("/v1/dead-letters", $"state=replayed&job_id={job}"),
            letters => letters.Count > 0));
}
