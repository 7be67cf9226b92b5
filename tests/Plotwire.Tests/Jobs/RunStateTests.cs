using System.Text.Json;
using CsCheck;
using Plotwire.Core.Documents;
using Plotwire.Core.Jobs;
using Plotwire.Core.Ports;

namespace Plotwire.Tests.Jobs;

public sealed class RunStateTests
{
    private static readonly JobRun Started = new("submission", "charts/default/a.png", null, []);

    private static readonly Dictionary<string, RunEvent> Events = new()
    {
        ["unqueued"] = new RunEvent.QueueingFailed(DateTimeOffset.UnixEpoch),
        ["received"] = new RunEvent.Received(),
        ["drawn"] = new RunEvent.OutcomeFound(JobOutcome.Success(DateTimeOffset.UnixEpoch, [], "A chart")),
        ["failed"] = new RunEvent.OutcomeFound(JobOutcome.Failure(default, new JobException("invalid_job", "No"))),
        ["200"] = new RunEvent.CallbackAttempted(new CallbackAttempt(default, 1, 200)),
        ["410"] = new RunEvent.CallbackAttempted(new CallbackAttempt(default, 1, 410, "Gone")),
        ["500"] = new RunEvent.CallbackAttempted(new CallbackAttempt(default, 1, 500, "Down")),
        ["published"] = new RunEvent.PublishedToModel(),
    };

    [Theory]
    [InlineData("unqueued", nameof(RunState.NotQueued))]
    [InlineData("unqueued received", nameof(RunState.Pending))]
    [InlineData("unqueued drawn", nameof(RunState.Ended))]
    [InlineData("200 published", nameof(RunState.Pending))]
    [InlineData("drawn unqueued 500", nameof(RunState.Ended))]
    [InlineData("failed 500 200", nameof(RunState.CalledBack))]
    [InlineData("drawn 410 received", nameof(RunState.CalledBack))]
    public void Events_lead_to_their_state(string events, string state) => Assert.Equal(
        state, events.Split(' ').Aggregate(Started, (run, name) => run.After(Events[name])).State.ToString());

    [Fact]
    public void A_run_keeps_its_first_outcome_and_its_state_survives_storage() => Assert.All(
        Gen.Int[0, Events.Count - 1].Select(Events.Values.ElementAt).Array[0, 60].Cases(300),
        events =>
        {
            var run = events.Aggregate(Started, (before, happened) => before.After(happened));

            var stored = JsonSerializer.Serialize(run, CoreJson.Default.JobRun);
            Assert.Equal(events.OfType<RunEvent.OutcomeFound>().FirstOrDefault()?.Outcome, run.Outcome);
            Assert.Equal(run.State, JsonSerializer.Deserialize(stored, CoreJson.Default.JobRun)!.State);
            Assert.DoesNotContain("\"state\"", stored);
        });

    [Fact]
    public async Task A_write_that_always_conflicts_ends_in_an_error_that_names_the_document()
    {
        var (retry, attempts) = (new ConflictRetry("jobs/a"), 0);

        var error = await Assert.ThrowsAsync<BackendException>(async () =>
        {
            for (; ++attempts <= ConflictRetry.MaxAttempts; await retry.PauseAsync(default))
            {
            }
        });

        Assert.Equal(ConflictRetry.MaxAttempts, attempts);
        Assert.Contains("jobs/a", error.Message);
    }
}
