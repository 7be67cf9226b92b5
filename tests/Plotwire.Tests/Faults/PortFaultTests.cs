using System.Text;
using Microsoft.Extensions.DependencyInjection.Extensions;
using Plotwire.Core.DeadLetters;
using Plotwire.Core.Ports;
using Plotwire.Local;
using Plotwire.Local.Documents;
using Plotwire.Local.Queue;
using Plotwire.Tests.Uploads;

namespace Plotwire.Tests.Faults;

/// <summary>
/// Runs a story once to learn its port calls, and then again with a failure before and after each of them.
/// </summary>
public sealed class PortFaultTests(ITestOutputHelper output)
{
    private const int Lanes = 6;
    private const string Header = "Date,Open,High,Low,Close\n";

    [Theory]
    [InlineData("a large job whose receiver fails once", "completed", "RenderChart NotifyCaller RetryDeadLetter")]
    [InlineData("a faulty job from the topic", "failed", "RenderChart NotifyCaller")]
    [InlineData("a job whose price source stays down", "failed", "RenderChart NotifyCaller RetryDeadLetter")]
    [InlineData("an upload that merges and asks for a chart", "completed", "ParseUpload RenderChart NotifyCaller")]
    public async Task One_outcome_is_called_back_whichever_port_call_fails(
        string story, string status, string functions)
    {
        List<string> calls;
        await using (var rehearsal = await Stage.StartAsync())
        {
            calls = await rehearsal.PlayAsync(story, status, _ => false, failsAfter: false);
        }

        var cases = calls.SelectMany(call => new[] { (call, false), (call, true) }).ToList();
        var missed = 0;
        await Task.WhenAll(cases.Chunk((cases.Count / Lanes) + 1).Select(async lane =>
        {
            await using var stage = await Stage.StartAsync();
            foreach (var (call, failsAfter) in lane)
            {
                var seen = await stage.PlayAsync(story, status, name => name == call, failsAfter);
                Interlocked.Add(ref missed, seen.Contains(call) ? 0 : 1);
            }
        }));

        output.WriteLine($"{story}: {cases.Count - missed} failures injected");
        Assert.All(
            functions.Split(' '),
            function => Assert.Contains(calls, call => call.StartsWith(function, StringComparison.Ordinal)));

        // A few calls, such as the renewal of a lease, happen in one run and not in the next.
        Assert.InRange(missed, 0, cases.Count / 3);
    }

    [Theory]
    [InlineData("Api put")]
    [InlineData("Api publish|Api write")]
    public async Task Api_answers_503_while_a_store_is_unreachable(string calls)
    {
        var saboteur = new Saboteur();
        await using var server = await Server.StartAsync(saboteur.Install);
        saboteur.Aim(call => calls.Split('|').Any(call.StartsWith));

        Answer[] answers =
        [
            await server.Api.PostAsync("/v1/charts", Samples.Job(1)),
            await server.Api.PutAsync("/v1/uploads/a.csv", Header),
        ];

        Assert.All(
            answers,
            answer => Assert.Equal(("unavailable", "5"), (answer.Expect(503)["code"], answer.Header("Retry-After"))));
    }

    [Fact]
    public async Task An_upload_that_always_fails_ends_parked_with_a_failed_receipt_and_callback()
    {
        var saboteur = new Saboteur();
        await using var server = await Server.StartAsync(saboteur.Install, "RETRY_SCHEDULE=1ms");
        saboteur.Aim(call => call.StartsWith("ParseUpload open", StringComparison.Ordinal));

        var receipt =
            await server.Api.UploadAsync("a.csv", Samples.Prices, $"?job_id=1&callback_url={server.Receiver.Url}");

        Assert.Equal(
            ("failed", "retries_exhausted"),
            (receipt["status"], (await server.Receiver.AcceptedAsync("1"))["error_code"]));
        Assert.Contains("Sabotaged", Assert.Single(await server.Api.LettersAsync("state=parked")).Field("detail"));
        Assert.Equal(
            LocalSubscription.MaxDeliveries + 1,
            saboteur.Calls.Count(call => call.StartsWith("ParseUpload open", StringComparison.Ordinal)));
        var member = await server.Api.ForWorkspaceAsync("default");
        Assert.DoesNotContain("Sabotaged", Assert.Single(await member.LettersAsync("")).Field("detail"));

        saboteur.Aim(_ => false);
        await member.PostAsync("/v1/dead-letters/replay?all=true");
        await Eventually.TrueAsync(() => server.Receiver.Calls is [_, { } second] && second["status"] == "completed");
    }

    [Fact]
    public async Task An_upload_that_is_retried_after_a_newer_one_still_has_one_outcome()
    {
        var saboteur = new Saboteur();
        await using var server = await Server.StartAsync(saboteur.Install, "RETRY_SCHEDULE=1h");
        saboteur.Aim(call => call.StartsWith("ParseUpload publish processed-files", StringComparison.Ordinal));
        await server.Api.PutAsync($"/v1/uploads/a.csv?job_id=1&callback_url={server.Receiver.Url}", Samples.Prices);
        await server.Api.LettersAsync("state=waiting");
        saboteur.Aim(_ => false);

        await server.Api.UploadAsync("a.csv", Samples.Prices);
        await server.Api.PostAsync("/v1/dead-letters/replay?all=true");
        await server.Api.LettersAsync("state=replayed");
        await server.DrainAsync();

        Assert.Equal("completed", Assert.Single(server.Receiver.Calls)["status"]);
    }

    private sealed class Stage(Server server, Saboteur saboteur, Loopback downSource) : IAsyncDisposable
    {
        public static async Task<Stage> StartAsync()
        {
            var saboteur = new Saboteur();
            var source = new Loopback(http =>
            {
                http.Response.StatusCode = 503;
                return Task.CompletedTask;
            });

            // Without chores, the only ticks are those that SettleAsync sends.
            var server = await Server.StartAsync(
                services => saboteur.Install(services.RemoveAll<IPeriodicTask>()),
                "LEASE=600ms", "RETRY_SCHEDULE=1ms,1ms,1ms", $"PRICE_URL={source.Url}{{symbol}}");
            return new Stage(server, saboteur, source);
        }

        /// <returns>The port calls that were made.</returns>
        public async Task<List<string>> PlayAsync(
            string story, string status, Func<string, bool> isTarget, bool failsAfter)
        {
            var id = $"{Guid.NewGuid():N}";
            var start = await PrepareAsync(story, id);
            saboteur.Aim(isTarget, failsAfter);
            await Eventually.GetAsync(start, answer => answer != 503);
            await SettleAsync();
            var calls = saboteur.Calls.ToList();
            saboteur.Aim(_ => false);

            // An upload that is sent again after a 503 is a second upload, with a chart of its own.
            var callbacks = server.Receiver.CallsFor(id);
            var revisions = (await server.Api.GetAsync($"/v1/charts?job_id={id}")).Items;
            Assert.True(revisions.Length == 1 || calls.Contains("Api write Uploads #2"), string.Join('\n', calls));
            Assert.Equal(
                revisions.Select(job => job.Field("webhook_id")).Order(),
                callbacks.Select(call => call.WebhookId).Distinct().Order());
            Assert.All(
                revisions,
                job => Assert.Equal((status, "delivered"), (job.Field("status"), job.Field("callback_status"))));
            Assert.All(callbacks, call => Assert.Equal(status, call["status"]));
            if (story.Contains("upload"))
            {
                var rows = UploadTests.Published(server, Topics.ProcessedRows).Where(row => row.Field("dataset") == id);
                Assert.Equal("3", (await server.Api.GetAsync($"/v1/datasets/{id}"))["rows"]);
                Assert.Equal(2 * revisions.Length, rows.DistinctBy(row => row.Field("row_id")).Count());
                Assert.Contains(
                    UploadTests.Published(server, Topics.ProcessedFiles),
                    summary => summary.Field("file") == $"{id}.txt");
            }

            return calls;
        }

        public async ValueTask DisposeAsync()
        {
            await server.DisposeAsync();
            await downSource.DisposeAsync();
        }

        private async Task<Func<Task<int>>> PrepareAsync(string story, string id)
        {
            var url = server.Receiver.Url;
            async Task<int> Submit(string job) => (await server.Api.PostAsync("/v1/charts", job)).Status;
            switch (story.Split(' ')[1])
            {
                case "large":
                    server.Receiver.Answer = (_, _) =>
                        Task.FromResult(server.Receiver.CallsFor(id).Count == 1 ? 500 : 200);
                    return () => Submit(Samples.Job(id, url) + new string(' ', 300_000));
                case "job":
                    return () => Submit(Samples.PriceJob(id, "DOWN", url) + new string(' ', 40_000));
                case "faulty":
                    var faulty = new TopicMessage(Encoding.UTF8.GetBytes(Samples.Job(id, url, """ "width": -1 """)));
                    return async () =>
                    {
                        await server.Get<QueuePublisher>().PublishAsync(Topics.ChartJobs, [faulty], default);
                        return 202;
                    };
                default:
                    await server.Api.UploadAsync($"{id}.csv", $"{Header}2025-01-13,1,2,1,2\n2025-01-14,2,3,2,3\n");
                    await server.DrainAsync();
                    var target = $"/v1/uploads/{id}.txt?mode=merge&publish_rows=true&job_id={id}&callback_url={url}";
                    return async () =>
                        (await server.Api.PutAsync(target, $"{Header}2025-01-14,1,2,1,2\n2025-01-15,2,3,2,3\n")).Status;
            }
        }

        private async Task SettleAsync()
        {
            var waiting =
                new DocumentQuery(DeadLetter.Schema.Name, DeadLetter.ByDueTime.Name, DeadLetter.AllWorkspaces, 1);
            await Eventually.GetAsync(
                async () =>
                {
                    await server.DrainAsync();
                    var letters = await server.Get<SqliteDocumentStore>().QueryAsync(waiting, default);
                    await server.Get<QueuePublisher>().PublishAsync(
                        Topics.DeadLetter, [.. letters.Select(_ => DeadLetterMessages.Tick)], default);
                    return letters.Count;
                },
                count => count == 0);
        }
    }
}
