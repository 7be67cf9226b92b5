using System.Text.Json;
using Plotwire.Core.Configuration;
using Plotwire.Core.Ports;
using Plotwire.Google.Tests.Deployed;
using Plotwire.Google.Tests.Emulators;
using Plotwire.Google.Tests.Network;

namespace Plotwire.Google.Tests.Bridge;

/// <summary>The real <c>plotwire serve</c>, fed by Google's own publisher client.</summary>
[Slow]
public sealed class ServeOnEmulatorTests : IAsyncDisposable
{
    private readonly string _project = GoogleProject.NewId();
    private readonly TempFolder _state = new();
    private readonly Receiver _receiver = new();

    public async ValueTask DisposeAsync()
    {
        await _receiver.DisposeAsync();
        _state.Dispose();
    }

    [Fact]
    public async Task A_published_job_is_called_back_and_an_upload_is_announced_on_the_emulator()
    {
        var application = new PubSubProject(await SharedEmulators.PubSubAsync(), _project);
        await using var serve = await ServeAsync(application.Emulator.Port);
        using var api = new ApiClient(serve.Url);
        await JoinedAsync(serve, times: 1);
        await application.WatchAsync(Topics.ProcessedFiles);

        await api.UploadAsync("SPY.csv", Jobs.PriceFile);
        await application.PublishAsync(Topics.ChartJobs, Jobs.Candlestick("spy", _receiver, "SPY"));

        Assert.Equal("completed", (await _receiver.AcceptedAsync("spy"))["status"]);
        var announced = Assert.Single(await application.TakeAsync(Topics.ProcessedFiles, count: 1));
        Assert.Equal("SPY", JsonElement.Parse(announced.Data.Span).Text("dataset"));
    }

    [Fact]
    public async Task Model_changes_arrive_on_the_sync_topic_and_their_chart_is_published_back_to_it()
    {
        var application = new PubSubProject(await SharedEmulators.PubSubAsync(), _project);
        await using var serve = await ServeAsync(application.Emulator.Port);
        using var api = new ApiClient(serve.Url);
        await JoinedAsync(serve, times: 1);

        await application.PublishAsync(
            Topics.ModelSync,
            """{"data": {"id": 7, "state": "paid"}, "info": {"klass": "Order", "action": "create"}, "headers": {}}""",
            new() { ["service_model_sync"] = "true" });
        await Eventually.GetAsync(() => api.GetAsync("v1/datasets"), list => $"{list}".Contains("\"rows\":1"));
        await application.WatchAsync(Topics.ModelSync);
        await application.PublishAsync(Topics.ChartJobs, """
            {"job_id": 3, "model_sync": "Report", "data_source_params": {"dataset": "Order"}, "aggregate": "count"}
            """);

        var update = Assert.Single(await application.TakeAsync(Topics.ModelSync, count: 1));
        Assert.Equal("true", update.Attributes["service_model_sync"]);
        Assert.Contains("paid", JsonElement.Parse(update.Data.Span).GetProperty("data").Text("alt_text"));
    }

    [Fact]
    public async Task The_emulator_may_start_late_and_be_restarted_although_its_message_IDs_then_repeat()
    {
        var port = ServerProcess.FreePort();
        await using var serve = await ServeAsync(port);
        using var api = new ApiClient(serve.Url);
        Assert.Equal("processed", (await api.UploadAsync("SPY.csv", Jobs.PriceFile)).Text("status"));
        await Eventually.TrueAsync(() => serve.Log.Contains("but not on the emulator"));

        List<string> messageIds = [];
        foreach (var run in new[] { 1, 2 })
        {
            await using var emulator = await Emulator.StartPubSubAsync(port);
            await JoinedAsync(serve, run);
            var application = new PubSubProject(emulator.Url, _project);
            messageIds.Add(await application.PublishAsync(Topics.ChartJobs, Jobs.Scatter($"{run}", _receiver)));
            await _receiver.AcceptedAsync($"{run}");
        }

        Assert.Single(messageIds.Distinct());
    }

    private Task JoinedAsync(ServerProcess serve, int times) =>
        Eventually.TrueAsync(() => serve.Log.Split('\n').Count(line => line.Contains($"project {_project}")) >= times);

    private Task<ServerProcess> ServeAsync(int emulatorPort) => ServerProcess.StartAsync(port => new ChildProcess(
        "dotnet",
        [ChildProcess.BuiltAssembly("cli", "plotwire"), "serve", "--port", $"{port}", "--state", _state.Root],
        new Dictionary<string, string>
        {
            ["PUBSUB_EMULATOR_HOST"] = $"127.0.0.1:{emulatorPort}",
            ["PUBSUB_PROJECT_ID"] = _project,
            ["PLOTWIRE_STORE_TIMEOUT"] = "40s",
            [Settings.AdminKeyName] = ApiClient.AdminKey,
            [Settings.WebhookSecretName] = Receiver.Secret,
        }));
}
