using Microsoft.Extensions.Hosting;
using Plotwire.Core.Ports;

namespace Plotwire.Tests.DeadLetters;

/// <summary>Dead letters as Pub/Sub forwards them: the original data, a new ID and four more attributes.</summary>
public sealed class ForwardedDeadLetterTests
{
    [Theory]
    [InlineData("eventarc-us-central1-plotwire-render-chart-123456-sub-789", 0)]
    [InlineData("chart-jobs-push", 0)]
    [InlineData("a-name-that-says-nothing", 0)]
    [InlineData("chart-jobs-push", 100_000)]
    public async Task A_forwarded_job_is_stored_once_and_run_in_its_workspace(string subscription, int padding)
    {
        await using var server = await Server.StartAsync();
        var shop = await server.Api.ForWorkspaceAsync("shop");
        var job = Samples.Job(1, server.Receiver.Url) + new string(' ', padding);

        await server.PublishAsync(
            Topics.DeadLetter, job, [("workspace", "shop"), .. Forwarded(subscription, count: 5)]);
        await server.PublishAsync(
            Topics.DeadLetter, job, [("workspace", "shop"), .. Forwarded(subscription, count: 6)]);
        await shop.DeadLettersAsync("state=replayed");
        await server.DrainAsync();

        Assert.Equal("RenderChart", Assert.Single(await shop.DeadLettersAsync("state=replayed")).Field("function"));
        Assert.Empty((await shop.GetAsync("/v1/dead-letters")).Items);
        Assert.Equal((await shop.FinishedAsync("1"))["chart_url"], Assert.Single(server.Receiver.Calls)["chart_url"]);
    }

    [Theory]
    [InlineData(null, "scatter")]
    [InlineData(1, "scatter")]
    [InlineData(1, "spiral")]
    public async Task A_forwarded_job_that_had_in_fact_finished_is_not_run_again(int? id, string type)
    {
        await using var server = await Server.StartAsync();
        var job = Samples.Job(id, server.Receiver.Url, $""" "plot_type": "{type}" """);
        await server.DeliverAsync("RenderChart", Samples.MessageEvent("first", job));

        await server.PublishAsync(Topics.DeadLetter, job, Forwarded("render-chart"));
        await server.Api.DeadLettersAsync("state=replayed");
        await server.DrainAsync();

        Assert.Equal((1, 1), (server.ChartCount, server.Receiver.Calls.Count));
    }

    [Fact]
    public async Task Forwarded_bucket_notifications_reach_the_function_that_watches_their_bucket()
    {
        // The subscriptions are removed, so the functions get only the events that this test delivers.
        await using var server = await Server.StartAsync(services =>
            services.Where(
                service => service.ServiceType == typeof(IHostedService) && service.ImplementationFactory is not null)
                .ToList().ForEach(service => services.Remove(service)));
        var objects = server.Get<IObjectStore>();
        async Task ForwardAsync(Bucket bucket, string name)
        {
            var real = $"shop-plotwire-{bucket.Name()}";
            var data = Samples.Describe(real, (await objects.StatAsync(bucket, name, default))!);
            (string, string)[] attributes =
                [("eventType", "OBJECT_FINALIZE"), ("bucketId", real), .. Forwarded("opaque")];
            await server.Api.PostAsync("/functions/RetryDeadLetter", Samples.Push($"{bucket}", data, attributes));
            await Eventually.GetAsync(
                async () =>
                {
                    await server.Api.PostAsync(
                        "/functions/RetryDeadLetter",
                        Samples.Push($"{Guid.NewGuid()}", "tick", ("plotwire_tick", "1")));
                    return await server.Api.GetAsync("/v1/dead-letters");
                },
                open => open.Items.Length == 0);
        }

        await server.Api.PutAsync("/v1/uploads/ACME.csv", Samples.Prices);
        Assert.Equal("pending", (await server.Api.GetAsync("/v1/uploads/ACME.csv"))["status"]);
        await ForwardAsync(Bucket.Uploads, "workspaces/default/ACME.csv");
        await server.DeliverAsync(
            "RenderChart", Samples.MessageEvent("1", Samples.PriceJob(1, "ACME", server.Receiver.Url)));
        Assert.Empty(server.Receiver.Calls);
        await ForwardAsync(
            Bucket.Charts, new Uri((await server.Api.FinishedAsync("1"))["chart_url"]).AbsolutePath[1..]);

        Assert.Equal("completed", Assert.Single(server.Receiver.Calls)["status"]);
    }

    [Theory]
    [InlineData("who knows", "a", "b")]
    [InlineData("{}", "plotwire_letter", "1")]
    [InlineData("not a tick", "plotwire_tick", "1")]
    [InlineData("{", "eventType", "OBJECT_FINALIZE")]
    public async Task An_unreadable_dead_letter_is_parked_with_its_data_and_attributes(
        string data, string name, string value)
    {
        await using var server = await Server.StartAsync();

        await server.PublishAsync(Topics.DeadLetter, data, (name, value), ("bucketId", "uploads"));
        var id = Assert.Single(await server.Api.DeadLettersAsync("state=parked&reason=unreadable")).Field("id");
        var letter = await server.Api.GetAsync($"/v1/dead-letters/{id}");

        Assert.Equal(
            (data, value), (letter["payload"], letter.Json.GetProperty("event").GetProperty("attributes").Field(name)));
        Assert.Equal(
            "not_replayable", (await server.Api.PostAsync($"/v1/dead-letters/{id}/replay")).Expect(409)["code"]);
    }

    private static (string, string)[] Forwarded(string subscription, int count = 5) =>
    [
        ("CloudPubSubDeadLetterSourceSubscription", subscription),
        ("CloudPubSubDeadLetterSourceSubscriptionProject", "shop"),
        ("CloudPubSubDeadLetterSourceDeliveryCount", $"{count}"),
        ("CloudPubSubDeadLetterSourceTopicPublishTime", "2026-01-05T10:00:00.123+00:00"),
    ];
}
