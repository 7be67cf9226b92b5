using System.Net.Sockets;

namespace Plotwire.Tests.Faults;

/// <summary>
/// Sends many jobs to the real <c>serve</c> process while it is killed at random, events are duplicated and reordered,
/// and the receiver fails a third of its calls. PLOTWIRE_FAULT_JOBS and PLOTWIRE_FAULT_SEED choose the run.
/// </summary>
[Slow]
public sealed class FaultRun(ITestOutputHelper output)
{
    private const int JobsPerKill = 100;

    private static readonly int JobCount =
        int.Parse(Environment.GetEnvironmentVariable("PLOTWIRE_FAULT_JOBS") ?? "300");
    private static readonly int Seed = int.Parse(Environment.GetEnvironmentVariable("PLOTWIRE_FAULT_SEED") ?? "1");
    private static readonly TimeSpan RunTimeout =
        Eventually.DefaultTimeout + (JobCount * TimeSpan.FromMilliseconds(100));

    private Client _api = null!;
    private int _sent;

    [Fact]
    public async Task Every_accepted_job_ends_with_one_outcome_called_back_under_one_webhook_id()
    {
        await using var receiver = new Receiver();
        var statusRandom = new Random(Seed);
        receiver.ChooseStatus = (_, _) =>
        {
            lock (statusRandom)
            {
                return Task.FromResult(statusRandom.Next(3) == 0 ? 500 : 200);
            }
        };
        using var tool =
            new CliRunner($"RETRY_SCHEDULE={string.Join(',', Enumerable.Repeat("100ms", 30))}", "LOG_LEVEL=error");
        var random = new Random(Seed);
        var sends = Plan(random, receiver.Url);
        var killPoints = Enumerable.Range(0, Math.Max(1, JobCount / JobsPerKill))
            .Select(_ => random.Next(sends.Length))
            .Order()
            .ToList();

        (var serve, _api) = await tool.ServeAsync();
        try
        {
            var sending = Parallel.ForEachAsync(
                sends, new ParallelOptions { MaxDegreeOfParallelism = 16 }, (send, _) => SendAsync(send));
            foreach (var point in killPoints)
            {
                await Eventually.TrueAsync(() => _sent >= point || sending.IsFaulted, RunTimeout);
                await Task.Delay(random.Next(300));
                await serve.DisposeAsync();
                (serve, _api) = await tool.ServeAsync();
            }

            await sending;
            await Eventually.TrueAsync(
                () => receiver.Calls.Where(call => call.IsAccepted).DistinctBy(call => call.JobId).Count() == JobCount,
                RunTimeout);
            await Eventually.GetAsync(
                () => _api.GetAsync("/v1/dead-letters?limit=1"), open => open.Items.Length == 0, RunTimeout);
            await CheckAsync(receiver, sends.Length, killPoints.Count);
        }
        finally
        {
            await serve.DisposeAsync();
        }
    }

    private static bool IsFaulty(int id) => id % 10 == 0;

    private static (string Path, string Body)[] Plan(Random random, string callbackUrl)
    {
        var sends = new List<(string, string)>();
        for (var id = 0; id < JobCount; id++)
        {
            // An invalid job always keeps its event ID. With a new ID, it would correctly run and fail again.
            var job = Samples.Job(id, callbackUrl, IsFaulty(id) ? """ "plot_type": "spiral" """ : "");
            for (var copies = random.Next(1, 4); copies > 0; copies--)
            {
                var way = IsFaulty(id) ? 0 : random.Next(3);
                sends.Add(
                    way == 2 ? ("/v1/charts", job) : ("/functions/RenderChart", Samples.Push($"{id}-{way}", job)));
            }
        }

        return [.. sends.Index().OrderBy(send => send.Index + random.Next(200)).Select(send => send.Item)];
    }

    /// <summary>Repeats a request until it is acknowledged, as an application or Pub/Sub does.</summary>
    private async ValueTask SendAsync((string Path, string Body) send)
    {
        await Eventually.GetAsync(
            async () =>
            {
                try
                {
                    return (await _api.PostAsync(send.Path, send.Body)).Status;
                }
                catch (Exception fault) when (fault is HttpRequestException or IOException or SocketException)
                {
                    await Task.Delay(200);
                    return 0;
                }
            },
            status => status is 202 or 204);
        Interlocked.Increment(ref _sent);
    }

    private async Task CheckAsync(Receiver receiver, int sends, int kills)
    {
        var calls = receiver.Calls.ToLookup(call => call.JobId);
        await Parallel.ForAsync(0, JobCount, async (id, _) =>
        {
            var job = Assert.Single((await _api.GetAsync($"/v1/charts?job_id={id}")).Items);
            Assert.Equal(IsFaulty(id) ? "failed" : "completed", job.Field("status"));
            Assert.All(
                calls[$"{id}"],
                call => Assert.Equal((job.Field("webhook_id"), job.Field("status")), (call.WebhookId, call["status"])));
            if (!IsFaulty(id))
            {
                var path =
                    Assert.Single(calls[$"{id}"].Select(call => new Uri(call["chart_url"]).AbsolutePath).Distinct());
                (await _api.GetAsync(path)).Expect(200);
            }
        });

        var accepted = receiver.Calls.Count(call => call.IsAccepted);
        output.WriteLine($"seed {Seed}: {JobCount} jobs in {sends} sends, {kills} kills, {receiver.Calls.Count} calls, "
            + $"{receiver.Calls.Count - accepted} refused, {accepted - JobCount} repeated after acceptance");
    }
}
