using System.Text;
using System.Text.Json;
using CloudNative.CloudEvents;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.DependencyInjection.Extensions;
using Plotwire.Core.DeadLetters;
using Plotwire.Core.Functions;
using Plotwire.Core.Ports;
using Plotwire.Local;
using Plotwire.Local.Documents;
using Plotwire.Local.Queue;
using Plotwire.Tests.Uploads;

namespace Plotwire.Tests.Faults;

/// <summary>
/// Runs one scenario many times on one server. Until a fault is injected, every run makes the same port calls:
/// no lease is renewed, no event is delivered while Api handles the request, and a tick is sent only for a due letter.
/// </summary>
internal sealed class FaultScenarioRunner : IAsyncDisposable
{
    private const string Header = "Date,Open,High,Low,Close\n";

    private readonly PortFaultInjector _injector = new();
    private readonly FaultScenario _scenario;
    private readonly PausableInvoker _invoker;
    private readonly Loopback _priceSource = new(http =>
    {
        http.Response.StatusCode = 503;
        return Task.CompletedTask;
    });

    private Server _server = null!;

    private FaultScenarioRunner(FaultScenario scenario)
    {
        _scenario = scenario;
        _invoker = new PausableInvoker(_injector);
    }

    /// <summary>The port calls of the latest run.</summary>
    public string[] Calls { get; private set; } = [];

    public static async Task<FaultScenarioRunner> StartAsync(FaultScenario scenario)
    {
        var runner = new FaultScenarioRunner(scenario);
        runner._server = await Server.StartAsync(
            runner.Install,
            "LEASE=600ms",
            "RETRY_SCHEDULE=1ms,1ms,1ms",
            $"PRICE_URL={runner._priceSource.Url}{{symbol}}");
        return runner;
    }

    public async Task<FaultOutcome> RunAsync(PortFault? fault)
    {
        try
        {
            var id = $"{Guid.NewGuid():N}";
            await PrepareAsync(id);
            var chartsBefore = _server.ChartCount;

            _injector.FailWhen(call => call == fault?.Call, fault?.IsAfter ?? false);
            var firstStatus = await _invoker.PauseDuringAsync(() => SendWithOneRetryAsync(id));
            await FinishAllWorkAsync();
            Calls = [.. _injector.Calls];
            _injector.FailWhen(_ => false);

            return await ReadOutcomeAsync(id, fault, firstStatus, _server.ChartCount - chartsBefore);
        }
        catch (Exception failure)
        {
            throw new InvalidOperationException($"{_scenario}, {fault?.ToString() ?? "no fault"}", failure);
        }
    }

    public async ValueTask DisposeAsync()
    {
        await _server.DisposeAsync();
        await _priceSource.DisposeAsync();
    }

    private static string ResultOf(JsonElement report) =>
        report.TryGetProperty("error_code", out var code) ? $"{report.Field("status")} {code}" : report.Field("status");

    private void Install(IServiceCollection services)
    {
        _injector.Install(services);
        services.RemoveAll<IPeriodicTask>()
            .AddSingleton<TimeProvider, ClockWithoutLeaseRenewals>()
            .AddSingleton<IFunctionInvoker>(_invoker);
    }

    private async Task PrepareAsync(string id)
    {
        var receiver = _server.Receiver;
        if (_scenario == FaultScenario.LargeJobWhoseReceiverFailsOnce)
        {
            receiver.ChooseStatus = (_, _) => Task.FromResult(receiver.CallsFor(id).Count == 1 ? 500 : 200);
        }
        else if (_scenario == FaultScenario.MergedUploadWithAChart)
        {
            await _server.Api.UploadAsync($"{id}.csv", $"{Header}2025-01-13,1,2,1,2\n2025-01-14,2,3,2,3\n");
            await _server.DrainAsync();
        }
    }

    private async Task<int?> SendWithOneRetryAsync(string id)
    {
        var first = await SendAsync(id);
        if (first?.Status == 503)
        {
            (await SendAsync(id))!.Expect(202);
        }

        return first?.Status;
    }

    private async Task<ApiResponse?> SendAsync(string id)
    {
        var (api, url) = (_server.Api, _server.Receiver.Url);
        switch (_scenario)
        {
            case FaultScenario.LargeJobWhoseReceiverFailsOnce:
                return await api.PostAsync("/v1/charts", Samples.Job(id, url) + new string(' ', 300_000));
            case FaultScenario.JobWhosePriceSourceStaysDown:
                // The spaces make its dead letter large enough to be stored in the data bucket.
                return await api.PostAsync("/v1/charts", Samples.PriceJob(id, "DOWN", url) + new string(' ', 40_000));
            case FaultScenario.MergedUploadWithAChart:
                return await api.PutAsync(
                    $"/v1/uploads/{id}.txt?mode=merge&publish_rows=true&job_id={id}&callback_url={url}",
                    $"{Header}2025-01-14,1,2,1,2\n2025-01-15,2,3,2,3\n");
            default:
                var invalid = new TopicMessage(Encoding.UTF8.GetBytes(Samples.Job(id, url, """ "width": -1 """)));
                await _server.Get<QueuePublisher>().PublishAsync(Topics.ChartJobs, [invalid], default);
                return null;
        }
    }

    /// <summary>Drains the queue and replays due letters until none is waiting. Its own calls get no fault.</summary>
    private Task<int> FinishAllWorkAsync()
    {
        var services = _server.Get<IServiceProvider>();
        var documents = _server.Get<SqliteDocumentStore>();
        var queues = ActivatorUtilities.CreateInstance<ReplayQueueStore>(services, documents);
        var ticker = ActivatorUtilities.CreateInstance<ReplayTicker>(services, queues, _server.Get<QueuePublisher>());
        var query = new DocumentQuery(DeadLetter.Schema.Name, DeadLetter.ByQueue.Name, DeadLetter.AllWorkspaces, 1);
        return Eventually.GetAsync(
            async () =>
            {
                await _server.DrainAsync();
                var waiting = await documents.QueryAsync(query, default);
                await ticker.RunAsync(default);
                return waiting.Count;
            },
            waitingLetters => waitingLetters == 0);
    }

    private async Task<FaultOutcome> ReadOutcomeAsync(string id, PortFault? fault, int? firstStatus, long newCharts)
    {
        var callbacks = _server.Receiver.CallsFor(id);
        var webhookIds = callbacks.Select(call => call.WebhookId).Distinct().Order().ToList();
        var revisions = (await _server.Api.GetAsync($"/v1/charts?job_id={id}")).Items;
        Assert.Equal(revisions.Select(job => job.Field("webhook_id")).Order(), webhookIds);
        Assert.All(revisions, job => Assert.Equal("delivered", job.Field("callback_status")));

        var results = revisions.Concat(callbacks.Select(call => call.Body)).Select(ResultOf);
        return new FaultOutcome
        {
            InjectedFaults = Calls.Count(call => call == fault?.Call),
            FirstHttpStatus = firstStatus,
            Revisions = revisions.Length,
            StoredOutcomes = newCharts,
            DistinctCallbacks = webhookIds.Count,
            RepeatedCallbacks = callbacks.Count - webhookIds.Count,
            Result = string.Join(" and ", results.Distinct()),
            Upload = _scenario == FaultScenario.MergedUploadWithAChart ? await ReadUploadAsync(id) : null,
        };
    }

    private async Task<UploadOutcome> ReadUploadAsync(string id)
    {
        int CountPublished(string topic, string idField) => UploadTests.Published(_server, topic)
            .Where(message => message.Field("file") == $"{id}.txt")
            .DistinctBy(message => message.Field(idField))
            .Count();

        var dataset = await _server.Api.GetAsync($"/v1/datasets/{id}");
        return new UploadOutcome(
            dataset.Json.GetProperty("rows").GetInt32(),
            CountPublished(Topics.ProcessedRows, "row_id"),
            CountPublished(Topics.ProcessedFiles, "generation"));
    }

    /// <summary>
    /// Periodic timers never fire. The number of lease renewals depends on the machine's speed, so they have a test of
    /// their own. A lease that expires during the work is harmless here, as no event is delivered twice at once.
    /// </summary>
    private sealed class ClockWithoutLeaseRenewals : TimeProvider
    {
        public override ITimer CreateTimer(TimerCallback callback, object? state, TimeSpan dueTime, TimeSpan period) =>
            base.CreateTimer(callback, state, period > TimeSpan.Zero ? Timeout.InfiniteTimeSpan : dueTime, period);
    }

    /// <summary>Without the pause, Api and ParseUpload race to write the receipt, and their calls vary.</summary>
    private sealed class PausableInvoker(IFunctionInvoker inner) : IFunctionInvoker
    {
        private volatile Task _resumed = Task.CompletedTask;

        public async Task<T> PauseDuringAsync<T>(Func<Task<T>> work)
        {
            var pause = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
            _resumed = pause.Task;
            try
            {
                return await work();
            }
            finally
            {
                pause.SetResult();
            }
        }

        public async Task<EventDelivery> InvokeAsync(
            string functionName, CloudEvent cloudEvent, CancellationToken cancellation)
        {
            await _resumed;
            return await inner.InvokeAsync(functionName, cloudEvent, cancellation);
        }
    }
}
