using System.Diagnostics;
using System.Text;
using Microsoft.Extensions.DependencyInjection;
using Plotwire.Cli.Server;
using Plotwire.Core.Events;
using Plotwire.Core.Naming;
using Plotwire.Core.Ports;
using Plotwire.Datasets;
using Plotwire.Datasets.Live;
using Plotwire.Local.Queue;
using Plotwire.ModelSync;

namespace Plotwire.Benchmarks;

/// <summary>Loads one live dataset into a running <c>serve</c>, changes it and charts it.</summary>
internal sealed class LiveBenchmark(LocalServer server, string klass, int rows, TextWriter report)
{
    public const string Key = "benchmark";

    private const int TopicChanges = 10_000;
    private const int ListChanges = 25_000;
    private const int ChangesInAList = 500;
    private const int Charts = 41;

    private static readonly HttpClient Http = new() { DefaultRequestHeaders = { Authorization = new("Bearer", Key) } };

    private readonly Orders _orders = new(klass, rows);

    public async Task RunAsync()
    {
        var export = _orders.Export();
        await SendAsync(HttpMethod.Put, $"uploads/{klass}-export.csv", export);
        await SendAsync(HttpMethod.Post, "changes", _orders.NextChange());
        await DrainAsync();
        var load = await TimeAsync(async () =>
        {
            await SendAsync(HttpMethod.Put, $"uploads/{klass}.csv", export);
            await DrainAsync();
        });
        report.WriteLine($"First load from CSV: {load:F0} ms");

        report.WriteLine($"Through the topic: {TopicChanges * 1_000 / await TimeTopicAsync():N0} changes/s");
        report.WriteLine($"Through Api, in lists: {ListChanges * 1_000 / await TimeListsAsync():N0} changes/s");

        var model = await FillLogAsync();
        var log = await Get<LiveDatasetChangeLog>().ReadAsync(model.Id, long.MaxValue, default);
        var file = await Get<IObjectStore>().StatAsync(Bucket.Data, model.Generation!.Snapshot!, default);
        report.WriteLine(
            $"Snapshot: {model.Generation.Rows:N0} rows, {file!.Size / 1e6:F1} MB stored, "
            + $"{model.Generation.Bytes / 1e6:F0} MB in "
            + $"the cache; {log.Count} changes in the log");

        await ReportChartsAsync("The same rows as an upload", $"{klass}-export", () => Task.CompletedTask);
        await ReportChartsAsync("Unchanged", klass, () => Task.CompletedTask);
        await ReportChartsAsync("Snapshot not in the cache", klass, () =>
        {
            Get<TableCache>().Remove(model.Generation.Snapshot!);
            return Task.CompletedTask;
        });
        await ReportChartsAsync(
            "Just changed", klass, () => SendAsync(HttpMethod.Post, "changes", _orders.NextChange()));
    }

    private static async Task<double> TimeAsync(Func<Task> work)
    {
        var started = Stopwatch.GetTimestamp();
        await work();
        return Stopwatch.GetElapsedTime(started).TotalMilliseconds;
    }

    private T Get<T>()
        where T : notnull => server.Services.GetRequiredService<T>();

    /// <summary>
    /// Queues changes 100 at a time, as the emulator's bridge does. Each change is handled under its own claim.
    /// </summary>
    private Task<double> TimeTopicAsync()
    {
        var attributes = new Dictionary<string, string> { [ModelSyncTopic.RequiredAttribute] = "true" };
        var events = Enumerable.Range(0, TopicChanges)
            .Select(_ => Encoding.UTF8.GetBytes(_orders.NextChange()))
            .Select(data => new PubsubMessage(Ids.Random(), data, attributes, DateTimeOffset.UtcNow))
            .Select(message => CloudEvents.ForMessage("local", Topics.ModelSync, message))
            .ToList();
        return TimeAsync(async () =>
        {
            foreach (var batch in events.Chunk(100))
            {
                await Get<EventQueue>().AcceptAsync("SyncModel", batch);
            }

            await DrainAsync();
        });
    }

    private Task<double> TimeListsAsync()
    {
        var lists = Enumerable.Range(0, ListChanges).Select(_ => _orders.NextChange()).Chunk(ChangesInAList)
            .Select(list => $"[{string.Join(',', list)}]")
            .ToList();
        return TimeAsync(async () =>
        {
            foreach (var list in lists)
            {
                await SendAsync(HttpMethod.Post, "changes", list);
            }
        });
    }

    /// <summary>Fills the log to its average length: half of the length that triggers a compaction.</summary>
    private async Task<SyncedModel> FillLogAsync()
    {
        async Task<SyncedModel> ChangeAsync()
        {
            await SendAsync(HttpMethod.Post, "changes", _orders.NextChange());
            return (await Get<SyncedModelStore>().FindAsync(Workspaces.Default, klass, default))!;
        }

        async Task<int> ChangeUntilCompactedAsync()
        {
            var (before, changes) = ((await ChangeAsync()).Generation!.Snapshot, 2);
            while ((await ChangeAsync()).Generation!.Snapshot == before)
            {
                changes++;
            }

            return changes;
        }

        await ChangeUntilCompactedAsync();
        for (var left = await ChangeUntilCompactedAsync() / 2; left > 1; left--)
        {
            await ChangeAsync();
        }

        return await ChangeAsync();
    }

    private async Task ReportChartsAsync(string name, string dataset, Func<Task> prepare)
    {
        var job = $$"""
            {"chart_type": "bar", "data_source_params": {"dataset": "{{dataset}}"}, "filter": {"state": "paid"},
             "x": "created_at", "interval": "1w", "y": "total", "aggregate": "sum"}
            """;
        var times = new List<double>();
        while (times.Count < Charts)
        {
            await prepare();
            times.Add(await TimeAsync(() => SendAsync(HttpMethod.Post, "render", job)));
        }

        report.WriteLine($"Chart, {name}: {times.Order().ElementAt(Charts / 2):F1} ms");
    }

    private async Task SendAsync(HttpMethod method, string path, string body)
    {
        using var request = new HttpRequestMessage(method, $"{server.Url}/v1/{path}")
        {
            Content = new StringContent(body),
        };
        using var answer = await Http.SendAsync(request);
        answer.EnsureSuccessStatusCode();
    }

    private async Task DrainAsync()
    {
        while (Get<EventQueue>().Count() > 0)
        {
            await Task.Delay(10);
        }
    }
}
