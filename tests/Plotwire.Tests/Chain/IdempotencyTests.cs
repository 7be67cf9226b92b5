using Plotwire.Core.Ports;

namespace Plotwire.Tests.Chain;

public sealed class IdempotencyTests
{
    [Theory]
    [InlineData(7)]
    [InlineData(null)]
    public async Task The_same_event_twenty_times_at_once_gives_one_chart_and_one_callback(int? jobId)
    {
        await using var server = await Server.StartAsync();
        var cloudEvent = Samples.MessageEvent("event-1", Samples.Job(jobId, server.Receiver.Url));

        var answers =
            await Task.WhenAll(Enumerable.Range(0, 20).Select(_ => server.DeliverAsync("RenderChart", cloudEvent)));
        var afterwards = await server.DeliverAsync("RenderChart", cloudEvent);
        await server.DrainAsync();

        Assert.All(answers, answer => Assert.True(answer.Status is 204 or 409, answer.ToString()));
        Assert.Equal(204, afterwards.Status);
        Assert.Equal((1, 1), (server.ChartCount, server.Receiver.Calls.Count));
    }

    [Fact]
    public async Task The_same_job_under_new_event_ids_gives_one_chart_and_one_callback()
    {
        await using var server = await Server.StartAsync();
        Task<ApiResponse> Republish(int n) => server.DeliverAsync(
            "RenderChart", Samples.MessageEvent(
                $"event-{n}", Samples.Job(7, server.Receiver.Url, $$""" "metadata": {"n": {{n}}} """)));

        var racing = await Task.WhenAll(Enumerable.Range(0, 20).Select(Republish));
        await server.DrainAsync();
        var later = await Republish(20);
        await server.DrainAsync();

        Assert.All([.. racing, later], answer => answer.Expect(204));
        Assert.Equal((1, 1), (server.ChartCount, server.Receiver.Calls.Count));
    }

    [Fact]
    public async Task One_object_announced_under_many_event_ids_gives_one_callback()
    {
        await using var server = await Server.StartAsync();
        var release = new TaskCompletionSource<int>();
        server.Receiver.ChooseStatus = (_, _) => release.Task;
        await server.Api.SubmitAsync(Samples.Job(7, server.Receiver.Url));
        var name = new Uri((await server.Api.FinishedAsync("7"))["chart_url"]).AbsolutePath[1..];
        var chart =
            Samples.Describe("charts", (await server.Get<IObjectStore>().StatAsync(Bucket.Charts, name, default))!);
        await Eventually.TrueAsync(() => server.Receiver.Calls.Count == 1);

        var during = await server.DeliverAsync("NotifyCaller", Samples.ObjectEvent("second", chart));
        release.SetResult(200);
        await server.DrainAsync();
        var after = await server.DeliverAsync("NotifyCaller", Samples.ObjectEvent("third", chart));

        Assert.Equal((409, 204), (during.Status, after.Status));
        Assert.Single(server.Receiver.Calls);
    }

    [Fact]
    public async Task Submitting_a_finished_job_again_answers_with_its_result()
    {
        await using var server = await Server.StartAsync();
        await server.Api.SubmitAsync(Samples.Job(7, server.Receiver.Url));
        var callback = await server.Receiver.AcceptedAsync("7");

        var again = await server.Api.SubmitAsync(Samples.Job("7", server.Receiver.Url));
        await server.DrainAsync();

        Assert.Equal(("completed", callback["chart_url"]), (again["status"], again["chart_url"]));
        Assert.Equal((1, 1), (server.ChartCount, server.Receiver.Calls.Count));
    }

    [Fact]
    public async Task Another_request_under_the_same_id_is_a_new_revision_and_the_last_one_sent_is_current()
    {
        await using var server = await Server.StartAsync();
        async Task<string> Send(string title)
        {
            await server.Api.SubmitAsync(Samples.Job(7, server.Receiver.Url, $""" "title": "{title}" """));
            await server.DrainAsync();
            return (await server.Api.FinishedAsync("7"))["chart_url"];
        }

        string[] urls = [await Send("First"), await Send("Second"), await Send("First")];

        Assert.NotEqual(urls[0], urls[1]);
        Assert.Equal(urls[0], urls[2]);
        Assert.Equal(2, server.Receiver.Calls.Select(call => call.WebhookId).Distinct().Count());
        Assert.Equal(2, (await server.Api.GetAsync("/v1/charts?job_id=7")).Items.Length);
        (await server.Api.GetAsync(urls[1])).Expect(200);
    }

    [Fact]
    public async Task A_failed_job_runs_again_when_it_is_sent_again_but_not_when_it_is_redelivered()
    {
        await using var server = await Server.StartAsync();
        var job = Samples.PriceJob(7, "ACME", server.Receiver.Url);
        await server.DeliverAsync("RenderChart", Samples.MessageEvent("first", job));
        await server.DrainAsync();
        await server.Api.UploadAsync("ACME.csv", Samples.Prices);

        await server.DeliverAsync("RenderChart", Samples.MessageEvent("first", job));
        await server.DrainAsync();
        Assert.Single(server.Receiver.Calls);
        await server.DeliverAsync("RenderChart", Samples.MessageEvent("second", job));
        await server.DrainAsync();

        Assert.Equal(["failed", "completed"], server.Receiver.Calls.Select(call => call["status"]));
        Assert.NotEqual(server.Receiver.Calls[0].WebhookId, server.Receiver.Calls[1].WebhookId);
        Assert.Equal("completed", (await server.Api.FinishedAsync("7"))["status"]);
    }

    [Fact]
    public async Task A_receiver_can_resend_a_failed_job_from_inside_its_callback()
    {
        await using var server = await Server.StartAsync();
        var job = Samples.PriceJob(7, "ACME", server.Receiver.Url);
        server.Receiver.ChooseStatus = async (call, _) =>
        {
            if (call["status"] == "failed")
            {
                await server.Api.UploadAsync("ACME.csv", Samples.Prices);
                await server.Api.SubmitAsync(job);
            }

            return 200;
        };

        await server.PublishAsync(Topics.ChartJobs, job);
        await server.DrainAsync();

        Assert.Equal(["failed", "completed"], server.Receiver.Calls.Select(call => call["status"]));
        Assert.Equal("completed", (await server.Api.FinishedAsync("7"))["status"]);
    }

    [Fact]
    public async Task The_revision_that_was_published_last_is_current_whichever_arrives_last()
    {
        await using var server = await Server.StartAsync();
        string Revision(string title) => Samples.MessageEvent(title, Samples.Job(7, more: $""" "title": "{title}" """));

        await server.DeliverAsync("RenderChart", Revision("Newer").Replace("10:00:00", "10:00:05"));
        await server.DeliverAsync("RenderChart", Revision("Older"));
        Assert.Contains("Newer", (await server.Api.FinishedAsync("7"))["alt_text"]);
        await server.DeliverAsync("RenderChart", Revision("Tied").Replace("10:00:00", "10:00:05"));

        Assert.Contains("Tied", (await server.Api.FinishedAsync("7"))["alt_text"]);
    }

    [Fact]
    public async Task A_completed_job_can_be_sent_again_after_its_data_has_gone()
    {
        await using var server = await Server.StartAsync();
        await server.Api.UploadAsync("ACME.csv", Samples.Prices);
        await server.Api.SubmitAsync(Samples.PriceJob(7, "ACME"));
        await server.DrainAsync();

        await server.Api.DeleteAsync("/v1/datasets/ACME");

        Assert.Equal("completed", (await server.Api.SubmitAsync(Samples.PriceJob(7, "ACME")))["status"]);
    }

    [Fact]
    public async Task Equal_jobs_without_ids_are_separate_jobs()
    {
        await using var server = await Server.StartAsync();
        var job = Samples.Job(null, server.Receiver.Url);

        await server.DeliverAsync("RenderChart", Samples.MessageEvent("first", job));
        await server.DeliverAsync("RenderChart", Samples.MessageEvent("second", job));
        await server.Api.SubmitAsync(job);
        await server.DrainAsync();

        Assert.Equal(3, server.Receiver.Calls.Select(call => call.JobId).Distinct().Count());
    }
}
