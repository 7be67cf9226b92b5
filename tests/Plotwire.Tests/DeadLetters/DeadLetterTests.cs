using Plotwire.Core.Ports;

namespace Plotwire.Tests.DeadLetters;

public sealed class DeadLetterTests
{
    [Fact]
    public async Task An_event_that_keeps_failing_has_one_dead_letter_that_is_parked_after_the_last_try()
    {
        await using var server = await Server.StartAsync();
        server.Receiver.ChooseStatus = (_, _) => Task.FromResult(500 + server.Receiver.Calls.Count);

        await server.Api.SubmitAsync(Samples.Job(1, server.Receiver.Url));
        await server.Api.DeadLettersAsync("state=parked");

        var letter = Assert.Single(await server.Api.DeadLettersAsync(""));
        Assert.Equal(
            ("NotifyCaller", "receiver_failed", "1"),
            (letter.Field("function"), letter.Field("reason"), letter.Field("job_id")));
        Assert.Equal(("3", 4), (letter.Field("tries"), server.Receiver.Calls.Count));
        Assert.EndsWith("answered 504.", letter.Field("detail"));
        var job = await server.Api.GetAsync("/v1/charts/1");
        Assert.Equal(("completed", "failing"), (job["status"], job["callback_status"]));
    }

    [Fact]
    public async Task Replaying_a_parked_dead_letter_many_times_calls_back_once()
    {
        await using var server = await Server.StartAsync("RETRY_SCHEDULE=1ms");
        server.Receiver.ChooseStatus = (_, _) => Task.FromResult(server.Receiver.Calls.Count <= 2 ? 500 : 200);
        await server.Api.SubmitAsync(Samples.Job(1, server.Receiver.Url));
        var replay =
            $"/v1/dead-letters/{Assert.Single(await server.Api.DeadLettersAsync("state=parked")).Field("id")}/replay";

        var racing = await Task.WhenAll(Enumerable.Range(0, 10).Select(_ => server.Api.PostAsync(replay)));
        await server.Api.DeadLettersAsync("state=replayed");
        var afterwards = await server.Api.PostAsync(replay);
        await server.DrainAsync();

        Assert.All([.. racing, afterwards], answer => answer.Expect(202));
        Assert.Equal(("replayed", 3), (afterwards["state"], server.Receiver.Calls.Count));
        Assert.Contains(
            (await server.Api.GetAsync("/v1/audit")).Items, entry => entry.Field("action") == "letter.replay");
    }

    [Fact]
    public async Task Dead_letters_are_selected_by_filter_and_a_dry_run_changes_nothing()
    {
        await using var server = await Server.StartAsync("RETRY_SCHEDULE=1h");
        server.Receiver.ChooseStatus = (_, _) => Task.FromResult(500);
        await Task.WhenAll(
            Enumerable.Range(0, 3).Select(id => server.Api.SubmitAsync(Samples.Job(id, server.Receiver.Url))));
        await server.PublishAsync(Topics.ChartJobs, "broken");
        await server.Api.DeadLettersAsync("", count: 4);
        async Task<int> Count(string filter) => (await server.Api.GetAsync($"/v1/dead-letters?{filter}")).Items.Length;

        int[] counts =
        [
            await Count("function=notifycaller"), await Count("reason=unreadable&limit=1"), await Count("job_id=2"),
            await Count("older_than=1h"), await Count("newer_than=1h"), await Count("state=waiting"),
        ];
        var dry = await server.Api.PostAsync("/v1/dead-letters/discard?reason=receiver_failed&dry_run=true");
        Assert.Equal((3, 4), (dry.Items.Length, await Count("")));
        await server.Api.PostAsync("/v1/dead-letters/discard?job_id=2");
        server.Receiver.ChooseStatus = (_, _) => Task.FromResult(200);
        await server.Api.PostAsync("/v1/dead-letters/replay?reason=receiver_failed");
        await server.Api.DeadLettersAsync("state=replayed", count: 2);

        Assert.Equal([3, 1, 1, 0, 4, 3], counts);
        Assert.Equal(
            ["0", "1"], server.Receiver.Calls.Where(call => call.IsAccepted).Select(call => call.JobId).Order());
        var discarded = Assert.Single(await server.Api.DeadLettersAsync("state=discarded")).Field("id");
        (await server.Api.PostAsync($"/v1/dead-letters/{discarded}/replay")).Expect(409);
    }

    [Fact]
    public async Task A_duplicate_event_does_not_cause_an_early_retry()
    {
        await using var server = await Server.StartAsync("RETRY_SCHEDULE=1h");
        server.Receiver.ChooseStatus = (_, _) => Task.FromResult(429);
        await server.Api.SubmitAsync(Samples.Job(1, server.Receiver.Url));
        await server.Api.DeadLettersAsync("");
        var name = new Uri(server.Receiver.Calls[0]["chart_url"]).AbsolutePath[1..];
        var data =
            Samples.Describe("charts", (await server.Get<IObjectStore>().StatAsync(Bucket.Charts, name, default))!);

        (await server.DeliverAsync("NotifyCaller", Samples.ObjectEvent("again", data))).Expect(204);
        await server.DrainAsync();

        Assert.Single(server.Receiver.Calls);
        Assert.Single(await server.Api.DeadLettersAsync(""));
    }

    [Fact]
    public async Task Waiting_dead_letters_are_replayed_after_a_restart()
    {
        await using var server = await Server.StartAsync("RETRY_SCHEDULE=1s,1s,1s,1s,1s,1s");
        server.Receiver.ChooseStatus = (_, _) => Task.FromResult(500);
        await server.Api.SubmitAsync(Samples.Job(1, server.Receiver.Url));
        await server.Api.DeadLettersAsync("");

        await server.StopAsync();
        server.Receiver.ChooseStatus = (_, _) => Task.FromResult(200);
        await server.RestartAsync();

        Assert.Equal(server.Receiver.Calls[0].WebhookId, (await server.Receiver.AcceptedAsync("1")).WebhookId);
    }
}
