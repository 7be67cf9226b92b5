using Plotwire.Google.Tests.Emulators;

namespace Plotwire.Google.Tests.Deployed;

/// <summary>Counts the requests for one chart of a cached dataset, from its submission to its callback.</summary>
[Slow]
public sealed class CostTests(ITestOutputHelper output)
{
    private static readonly string[] Chain = ["RenderChart", "NotifyCaller"];

    [Fact]
    public async Task A_chart_costs_at_most_six_document_writes_one_object_write_and_no_object_read()
    {
        // A long lease, so that a slow machine does not add claim renewals to the count.
        await using var cloud = await Deployment.StartAsync(("PLOTWIRE_LEASE", "10m"));
        await Task.WhenAll(GoogleProject.AllTopics.Select(cloud.Project.PubSub.WatchAsync));
        await cloud.Api.UploadAsync("SPY.csv", Jobs.PriceFile);
        await Eventually.TrueAsync(() => cloud["ParseUpload"].Proxy.Acknowledged > 0);

        // Warm up each of the two instances of RenderChart.
        await CountAsync(cloud, "first", cloud.Api.SubmitAsync);
        await CountAsync(cloud, "second", cloud.Api.SubmitAsync);
        var byApi = await CountAsync(cloud, "by-api", cloud.Api.SubmitAsync);
        var byTopic = await CountAsync(cloud, "by-topic", cloud.PublishAsync);

        output.WriteLine($"By Api: {byApi}\nBy topic: {byTopic}");
        Assert.All([byApi, byTopic], cost => Assert.InRange(cost.DocumentWrites, 1, 6));
        Assert.All([byApi, byTopic], cost => Assert.Equal((1, 0), (cost.ObjectWrites, cost.ObjectReads)));
        if (OperatingSystem.IsLinux())
        {
            // NotifyCaller has published nothing, so it must not have loaded gRPC, the slowest part of a cold start.
            var loaded = await File.ReadAllTextAsync($"/proc/{cloud["NotifyCaller"].Instances[0]!.Process.Id}/maps");
            Assert.Contains("Plotwire.Google.dll", loaded);
            Assert.DoesNotMatch(@"PubSub|Grpc|Protobuf|Storage\.V1", loaded);
        }
    }

    private static async Task<Cost> CountAsync(Deployment cloud, string job, Func<string, Task> send)
    {
        var (firestore, storage) = (cloud.Project.FirestoreProxy.Requests, cloud.Project.StorageProxy.Requests);
        var before = Chain.ToDictionary(function => function, function => cloud[function].Proxy.Acknowledged);
        await TakeMessagesAsync(cloud);
        firestore.Clear();
        storage.Clear();

        await send(Jobs.Candlestick(job, cloud.Receiver, "SPY"));
        Assert.Equal("completed", (await cloud.Receiver.AcceptedAsync(job))["status"]);

        // Acknowledging is a function's last step, so there is nothing more to count after this.
        await Eventually.TrueAsync(() => Chain.All(function => cloud[function].Proxy.Acknowledged > before[function]));
        var documentWrites = firestore.Count(request => request.EndsWith(":commit", StringComparison.Ordinal));
        var objectReads = storage.Count(request => request.StartsWith("GET", StringComparison.Ordinal));
        return new Cost(
            documentWrites,
            firestore.Count - documentWrites,
            storage.Count - objectReads,
            objectReads,
            await TakeMessagesAsync(cloud));
    }

    private static async Task<int> TakeMessagesAsync(Deployment cloud)
    {
        var topics = await Task.WhenAll(GoogleProject.AllTopics.Select(topic => cloud.Project.PubSub.TakeAsync(topic)));
        return topics.Sum(messages => messages.Count);
    }

    private sealed record Cost(int DocumentWrites, int DocumentReads, int ObjectWrites, int ObjectReads, int Messages);
}
