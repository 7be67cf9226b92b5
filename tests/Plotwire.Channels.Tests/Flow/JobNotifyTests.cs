using Plotwire.Core.Ports;

namespace Plotwire.Channels.Tests.Flow;

public sealed class JobNotifyTests(SharedServer shared) : WorkspaceTest(shared)
{
    private const string Notify = """ "notify": ["it"], "title": "Fit *1*", "metadata": {"team": "shop"} """;

    [Fact]
    public async Task A_jobs_chart_reaches_its_channel_once_even_if_its_callback_is_retried()
    {
        await using var discord = new DiscordStandIn();
        await using var receiver = new Receiver();
        await Api.AddAsync("it", discord);
        receiver.ChooseStatus = (_, _) => Task.FromResult(receiver.Calls.Count < 3 ? 503 : 200);

        await Api.SubmitAsync(Samples.Job(1, receiver.Url, Notify));
        var callback = await receiver.AcceptedAsync("1");
        var again = await Api.SubmitAsync(Samples.Job(1, receiver.Url, Notify));
        var sent = await Api.EndedAsync(again["notification_id"]);

        var seen = Assert.Single(discord.Seen);
        Assert.Equal((callback["chart_url"], "[]"), (sent["chart_url"], callback["warnings"]));
        Assert.Equal((await Api.GetAsync(callback["chart_url"])).Bytes, seen.Upload);
        Assert.Equal($"Fit *1*\n{callback["alt_text"]}\n", seen.Text);
    }

    [Fact]
    public async Task A_channel_can_have_its_own_template_for_job_notices()
    {
        await using var slack = new SlackWebhookStandIn();
        var job = new { subject = "For {{metadata.team}}", body = "Job **{{job_id}}** is {{status}}." };
        await Api.AddAsync("it", slack, new { templates = new { job } });

        await Api.SubmitAsync(Samples.Job(7, more: Notify));
        await Api.EndedAsync((await Api.FinishedAsync("7"))["notification_id"]);

        Assert.StartsWith("For shop\n\nJob 7 is completed.", Assert.Single(slack.Seen).Text);
    }

    [Fact]
    public async Task A_failed_job_from_the_topic_sends_its_error_to_its_channel()
    {
        await using var slack = new SlackWebhookStandIn();
        await Api.AddAsync("it", slack);

        var job = Samples.Job(2, more: """ "notify": "it", "plot_type": "spiral" """);
        await Server.PublishAsync(Topics.ChartJobs, job, ("workspace", Workspace));
        await Api.EndedAsync((await Api.FinishedAsync("2"))["notification_id"]);

        Assert.StartsWith("Job 2 failed", Assert.Single(slack.Seen).Text);
        Assert.Contains("unknown_chart_type", slack.Seen[0].Text);
    }

    [Theory]
    [InlineData("""["nobody"]""", "channel_not_found")]
    [InlineData("""{"to": "it"}""", "invalid_job")]
    public async Task Api_refuses_a_job_whose_notify_names_no_channel(string notify, string code)
    {
        var refusal = (await Api.PostAsync("/v1/charts", Samples.Job(1, more: $"\"notify\": {notify}"))).Expect(422);

        Assert.Equal((code, "notify"), (refusal["code"], refusal["field"]));
    }

    [Fact]
    public async Task Without_the_module_a_job_is_drawn_with_a_warning_and_the_routes_say_what_is_missing()
    {
        await using var server = await Server.StartAsync("MODULES=core");

        await server.Api.SubmitAsync(Samples.Job(1, server.Receiver.Url, Notify));
        var callback = await server.Receiver.AcceptedAsync("1");
        await server.DrainAsync();

        Assert.Contains("module is not deployed", callback["warnings"]);
        Assert.DoesNotContain("SendNotification", server.Logs);
        Assert.Equal("module_not_deployed", (await server.Api.GetAsync("/v1/channels")).Expect(501)["code"]);
        (await server.Api.PostAsync("/v1/notifications", """{"channels": ["it"]}""")).Expect(501);
    }
}
