using System.Net;
using System.Text.Json;
using Plotwire.Core.Configuration;
using Plotwire.Core.Ports;
using Plotwire.Google.Tests.Deployed;

namespace Plotwire.Google.Tests.Faults;

/// <summary>
/// Small by default. <c>PLOTWIRE_FAULT_JOBS</c> makes it large, and <c>PLOTWIRE_FAULT_SEED</c> varies it.
/// </summary>
[Slow]
public sealed class FaultRunTests(ITestOutputHelper output)
{
    private const int MinKills = 5;

    // Longer than the emulator waits before it pushes a refused message again.
    private static readonly TimeSpan QuietPeriod = TimeSpan.FromSeconds(4);

    private enum Kind
    {
        ByApi,
        ByTopic,
        PublishedTwice,
        WithoutId,
        Doomed,
    }

    [Fact]
    public async Task Every_accepted_job_ends_with_one_outcome_called_back_under_one_webhook_ID()
    {
        var read = new SettingsReader(Environment.GetEnvironmentVariable);
        var (count, seed) = (read.Count("PLOTWIRE_FAULT_JOBS", 30), read.Count("PLOTWIRE_FAULT_SEED", 1));
        read.ThrowIfInvalid();
        var kinds = new Random(seed).GetItems(Enum.GetValues<Kind>(), count);
        await using var cloud = await Deployment.StartAsync(("PLOTWIRE_LEASE", "3s"));
        var injector = new FaultInjector(cloud, seed);
        injector.Begin();
        cloud.StartTicking();

        try
        {
            await RunAsync(cloud, injector, kinds);
            await ReportAsync(cloud, injector, kinds, seed);
            await VerifyAsync(cloud, kinds);
        }
        catch
        {
            output.WriteLine(string.Concat(cloud.Functions.Select(function => function.Log)));
            throw;
        }
    }

    private static async Task RunAsync(Deployment cloud, FaultInjector injector, Kind[] kinds)
    {
        var sending = SendAllAsync(cloud, injector, kinds);
        await Task.WhenAll(sending, injector.KillWhileAsync(() => !sending.IsCompleted || injector.Kills < MinKills));
        await Eventually.TrueAsync(() => CalledBack(cloud) == kinds.Length);
        await Eventually.GetAsync(() => HasSettledAsync(cloud), hasSettled => hasSettled);
    }

    private static int CalledBack(Deployment cloud) =>
        cloud.Receiver.Calls.Where(call => call.IsAccepted).DistinctBy(Jobs.NameIn).Count();

    // A late duplicate could still create a second outcome, so the checks wait until no more events arrive.
    private static async Task<bool> HasSettledAsync(Deployment cloud)
    {
        int Deliveries() => cloud["RenderChart"].Proxy.Requests.Count + cloud["NotifyCaller"].Proxy.Requests.Count;
        var before = Deliveries();
        await Task.Delay(QuietPeriod);
        return await cloud.LettersAsync() is [] && Deliveries() == before;
    }

    // The number of jobs in progress is limited, so that the kills are spread over all of the work.
    private static async Task SendAllAsync(Deployment cloud, FaultInjector injector, Kind[] kinds)
    {
        var window = Math.Clamp(kinds.Length / 2, 1, 60);
        foreach (var (number, kind) in kinds.Index())
        {
            await Eventually.TrueAsync(() => number - CalledBack(cloud) < window);
            var job = kind == Kind.Doomed
                ? Jobs.Candlestick($"{number}", cloud.Receiver, "UNKNOWN")
                : Jobs.Scatter($"{number}", cloud.Receiver, hasId: kind != Kind.WithoutId);
            await (kind switch
            {
                Kind.ByApi => SubmitUntilAcceptedAsync(cloud, injector, job),
                Kind.PublishedTwice => Task.WhenAll(cloud.PublishAsync(job), cloud.PublishAsync(job)),
                _ => cloud.PublishAsync(job),
            });
        }
    }

    private static async Task SubmitUntilAcceptedAsync(Deployment cloud, FaultInjector injector, string job)
    {
        var tries = 0;
        async Task<HttpStatusCode> SubmitAsync()
        {
            tries++;
            using var answer = await cloud.Api.TrySubmitAsync(job);
            return answer.StatusCode;
        }

        await Eventually.GetAsync(SubmitAsync, status => status == HttpStatusCode.Accepted);
        if (tries > 1)
        {
            injector.Count("jobs sent again because Api was down");
        }
    }

    private static async Task VerifyAsync(Deployment cloud, Kind[] kinds)
    {
        var calls = cloud.Receiver.Calls.ToLookup(Jobs.NameIn);
        var listed = await cloud.Api.ListAsync("/v1/charts");
        var stored = listed.ToLookup(job => job.GetProperty("metadata").Text("name"));
        Assert.All(kinds, (kind, number) =>
        {
            var (id, body) = Assert.Single(calls[$"{number}"].Select(call => (call.WebhookId, call.Text)).Distinct());
            var job = Assert.Single(stored[$"{number}"]);
            var status = kind == Kind.Doomed ? "failed" : "completed";
            Assert.Equal((status, id), (job.Text("status"), job.Text("webhook_id")));
            Assert.Equal(status, JsonElement.Parse(body).Text("status"));
        });

        Assert.Equal(kinds.Length, cloud.Project.Storage[Bucket.Charts].Objects.Count);
        Assert.Equal(kinds.Length, cloud.Receiver.Calls.DistinctBy(call => call.WebhookId).Count());
    }

    private async Task ReportAsync(Deployment cloud, FaultInjector injector, Kind[] kinds, int seed)
    {
        var calls = cloud.Receiver.Calls;
        var letters = await cloud.LettersAsync("replayed");
        KeyValuePair<string, int>[] counts =
        [
            new("seed", seed),
            new("jobs", kinds.Length),
            .. kinds.Order().CountBy(kind => $"jobs {kind}"),
            .. injector.Counts,
            .. letters.CountBy(letter => $"letters replayed to {letter.Text("function")}, {letter.Text("reason")}"),
            new("outcome objects", cloud.Project.Storage[Bucket.Charts].Objects.Count),
            new("callbacks", calls.Count),
            new("callbacks accepted", calls.Count(call => call.IsAccepted)),
            new("jobs called back", CalledBack(cloud)),
            new("webhook IDs", calls.DistinctBy(call => call.WebhookId).Count()),
        ];
        output.WriteLine(string.Join('\n', counts.Select(count => $"{count.Value,8:N0}  {count.Key}")));
    }
}
