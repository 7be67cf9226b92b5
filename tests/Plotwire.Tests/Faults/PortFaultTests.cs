using System.Collections.Concurrent;
using Plotwire.Core.Functions;
using Plotwire.Local;
using Plotwire.Local.Queue;

namespace Plotwire.Tests.Faults;

/// <summary>
/// Runs a scenario once to learn its port calls, and then again with a failure before and after each of them.
/// </summary>
public sealed class PortFaultTests(ITestOutputHelper output)
{
    private const int ParallelServers = 6;
    private const string Header = "Date,Open,High,Low,Close\n";

    [Theory]
    [InlineData(FaultScenario.LargeJobWhoseReceiverFailsOnce, "Api RenderChart NotifyCaller RetryDeadLetter")]
    [InlineData(FaultScenario.InvalidJobFromTheTopic, "RenderChart NotifyCaller")]
    [InlineData(FaultScenario.JobWhosePriceSourceStaysDown, "Api RenderChart RetryDeadLetter NotifyCaller")]
    [InlineData(FaultScenario.MergedUploadWithAChart, "Api ParseUpload RenderChart NotifyCaller")]
    public async Task Each_failed_port_call_has_its_exact_outcome(FaultScenario scenario, string functions)
    {
        var calls = await CallsWithoutAFaultAsync(scenario);
        Assert.Equal(functions.Split(' ').Order(), calls.Select(call => call.Split(' ')[0]).Distinct().Order());

        var faults = new ConcurrentQueue<PortFault>(
            calls.SelectMany(call => new PortFault[] { new(call, IsAfter: false), new(call, IsAfter: true) }));
        var mismatches = new ConcurrentQueue<string>();
        output.WriteLine($"{scenario}: {faults.Count} faults");
        await Task.WhenAll(Enumerable.Range(0, ParallelServers).Select(async _ =>
        {
            await using var runner = await FaultScenarioRunner.StartAsync(scenario);
            while (faults.TryDequeue(out var fault))
            {
                var (expected, actual) = (Expected(scenario, fault), await runner.RunAsync(fault));
                if (actual != expected)
                {
                    mismatches.Enqueue($"{scenario}, {fault}:\n  expected {expected}\n  actual   {actual}");
                }
            }
        }));

        Assert.True(mismatches.IsEmpty, string.Join('\n', mismatches));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_failed_lease_renewal_does_not_interrupt_or_repeat_the_work(bool failsAfter)
    {
        var injector = new PortFaultInjector();
        await using var server = await Server.StartAsync(injector.Install, "LEASE=600ms");
        var deliveries = new ConcurrentQueue<(string Function, EventDeliveryStatus Status)>();
        server.Get<LocalFunctions>().Delivered +=
            (function, _, delivery, _) => deliveries.Enqueue((function, delivery.Status));

        // The first write takes the claim. The receiver keeps the work running, so the next two are renewals.
        injector.FailWhen(call => call == "NotifyCaller put claims #2", failsAfter);
        server.Receiver.ChooseStatus = async (_, _) =>
        {
            await Eventually.TrueAsync(() => injector.Calls.Contains("NotifyCaller put claims #3"));
            return 200;
        };
        await server.Api.SubmitAsync(Samples.Job(1, server.Receiver.Url));
        await server.DrainAsync();

        Assert.True(Assert.Single(server.Receiver.Calls).IsAccepted);
        Assert.Equal(
            [("NotifyCaller", EventDeliveryStatus.Handled), ("RenderChart", EventDeliveryStatus.Handled)],
            deliveries.Order());
    }

    [Theory]
    [InlineData("Api put")]
    [InlineData("Api publish|Api overwrite")]
    public async Task Api_answers_503_while_a_store_is_unreachable(string calls)
    {
        var injector = new PortFaultInjector();
        await using var server = await Server.StartAsync(injector.Install);
        injector.FailWhen(call => calls.Split('|').Any(call.StartsWith));

        ApiResponse[] answers =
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
        var injector = new PortFaultInjector();
        await using var server = await Server.StartAsync(injector.Install, "RETRY_SCHEDULE=1ms");
        injector.FailWhen(call => call.StartsWith("ParseUpload open", StringComparison.Ordinal));

        var receipt =
            await server.Api.UploadAsync("a.csv", Samples.Prices, $"?job_id=1&callback_url={server.Receiver.Url}");

        Assert.Equal(
            ("failed", "retries_exhausted"),
            (receipt["status"], (await server.Receiver.AcceptedAsync("1"))["error_code"]));
        Assert.Contains("Sabotaged", Assert.Single(await server.Api.DeadLettersAsync("state=parked")).Field("detail"));
        Assert.Equal(
            LocalSubscription.MaxDeliveries + 1,
            injector.Calls.Count(call => call.StartsWith("ParseUpload open", StringComparison.Ordinal)));
        var member = await server.Api.ForWorkspaceAsync("default");
        Assert.DoesNotContain("Sabotaged", Assert.Single(await member.DeadLettersAsync("")).Field("detail"));

        injector.FailWhen(_ => false);
        await member.PostAsync("/v1/dead-letters/replay?all=true");
        await Eventually.TrueAsync(() => server.Receiver.Calls is [_, { } second] && second["status"] == "completed");
    }

    [Fact]
    public async Task An_upload_that_is_retried_after_a_newer_one_still_has_one_outcome()
    {
        var injector = new PortFaultInjector();
        await using var server = await Server.StartAsync(injector.Install, "RETRY_SCHEDULE=1h");
        injector.FailWhen(call => call.StartsWith("ParseUpload publish processed-files", StringComparison.Ordinal));
        await server.Api.PutAsync($"/v1/uploads/a.csv?job_id=1&callback_url={server.Receiver.Url}", Samples.Prices);
        await server.Api.DeadLettersAsync("state=waiting");
        injector.FailWhen(_ => false);

        await server.Api.UploadAsync("a.csv", Samples.Prices);
        await server.Api.PostAsync("/v1/dead-letters/replay?all=true");
        await server.Api.DeadLettersAsync("state=replayed");
        await server.DrainAsync();

        Assert.Equal("completed", Assert.Single(server.Receiver.Calls)["status"]);
    }

    /// <summary>Every run has one job, one outcome and one callback, with the exceptions that are named here.</summary>
    private static FaultOutcome Expected(FaultScenario scenario, PortFault? fault)
    {
        var isUpload = scenario == FaultScenario.MergedUploadWithAChart;

        // If Api answers 503 after it has stored the file, the file that is sent again is a second upload with its own
        // job. A job that is sent again is the same job.
        var jobs = fault is ("Api overwrite Uploads #1", true) or ("Api get receipts #1" or "Api put receipts #1", _)
            ? 2
            : 1;

        // A callback is repeated if the receiver accepted it and the fault kept that from being recorded. Each
        // delivery to NotifyCaller reads the job, calls back, reads the job again and writes it.
        var refused = scenario == FaultScenario.LargeJobWhoseReceiverFailsOnce ? 1 : 0;
        var acceptedDelivery = refused + 1;
        var isUnrecorded = fault?.Call == $"NotifyCaller get jobs #{2 * acceptedDelivery}"
            || fault == new PortFault($"NotifyCaller put jobs #{acceptedDelivery}", IsAfter: false);

        // Api retries no port call itself.
        var firstStatus = fault?.Call.StartsWith("Api ", StringComparison.Ordinal) == true ? 503 : 202;

        return new FaultOutcome
        {
            InjectedFaults = fault is null ? 0 : 1,
            FirstHttpStatus = scenario == FaultScenario.InvalidJobFromTheTopic ? null : firstStatus,
            Revisions = jobs,
            StoredOutcomes = jobs,
            DistinctCallbacks = jobs,
            RepeatedCallbacks = refused + (isUnrecorded ? 1 : 0),
            Result = scenario switch
            {
                FaultScenario.InvalidJobFromTheTopic => "failed invalid_job",
                FaultScenario.JobWhosePriceSourceStaysDown => "failed retries_exhausted",
                _ => "completed",
            },

            // An upload has two rows, and one of them replaces one of the dataset's two.
            Upload = isUpload ? new UploadOutcome(DatasetRows: 3, PublishedRows: 2 * jobs, Summaries: jobs) : null,
        };
    }

    private static async Task<string[]> CallsWithoutAFaultAsync(FaultScenario scenario)
    {
        await using var runner = await FaultScenarioRunner.StartAsync(scenario);
        Assert.Equal(Expected(scenario, fault: null), await runner.RunAsync(fault: null));
        return runner.Calls;
    }
}
