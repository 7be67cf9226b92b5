using Plotwire.Tests.Faults;

namespace Plotwire.Channels.Tests.Flow;

/// <summary>Failures of our own stores and topics. Failures of claims are covered by the wrapper's tests.</summary>
public sealed class FaultTests
{
    [Fact]
    public async Task Whichever_call_fails_a_jobs_notice_arrives_and_is_repeated_only_if_its_record_was_lost()
    {
        var injector = new PortFaultInjector();
        await using var server = await Server.StartAsync(injector.Install);
        await using var discord = new DiscordStandIn();
        await server.Api.AddAsync("it", discord);

        // The channel is down once in each run, so that the calls include the dead-letter path.
        async Task<int> RunAsync(string id)
        {
            discord.ClearSeen();
            discord.FailWith(ServiceFailure.Down);
            await server.Api.SubmitAsync(Samples.Job(id, server.Receiver.Url, """ "notify": "it" """));
            var sent = await server.Api.EndedAsync((await server.Api.FinishedAsync(id))["notification_id"]);
            await server.Receiver.AcceptedAsync(id);
            await server.DrainAsync();
            sent.To("it").Is("delivered");
            Assert.Single(server.Receiver.CallsFor(id));
            return discord.Seen.Count;
        }

        Assert.Equal(1, await RunAsync("unharmed"));
        var calls = injector.Calls.Where(IsOurs).ToList();
        foreach (var call in calls)
        {
            injector.FailWhen(name => name == call);

            var copies = await RunAsync(call);

            Assert.True(injector.HasInjectedFault, call);
            Assert.InRange(copies, 1, call.Split(' ') is ["SendNotification", _, "notifications", _] ? 2 : 1);
        }

        Assert.Contains("SendNotification publish dead-letter #1", calls);
    }

    [Fact]
    public async Task A_message_that_could_not_be_queued_does_not_block_the_senders_retry()
    {
        var injector = new PortFaultInjector();
        await using var server = await Server.StartAsync(injector.Install);
        await using var discord = new DiscordStandIn();
        await server.Api.AddAsync("it", discord);
        var message = new { channels = "it", subject = "Down", thread = "shop" };
        injector.FailWhen(call => call.EndsWith("publish notifications #1", StringComparison.Ordinal));

        (await server.Api.PostAsync("/v1/notifications", Requests.Json(message))).Expect(503);
        (await server.Api.DeliverAsync("it", message)).Is("delivered");

        var sent = (await server.Api.GetAsync("/v1/notifications")).Items;
        Assert.Equal(["delivered", "failed"], sent.Select(one => one.Field("status")));
    }

    [Fact]
    public async Task A_job_without_notify_makes_no_call_to_the_notify_modules_stores()
    {
        var injector = new PortFaultInjector();
        await using var server = await Server.StartAsync(injector.Install);

        await server.Api.SubmitAsync(Samples.Job(1, server.Receiver.Url));
        await server.Receiver.AcceptedAsync("1");
        await server.DrainAsync();

        Assert.Contains("NotifyCaller put jobs #1", injector.Calls);
        Assert.DoesNotContain(injector.Calls, call => IsRecord(call) || call.Contains("channels"));
    }

    private static bool IsRecord(string call) => call.Contains(" notifications ");

    private static bool IsOurs(string call) => call.Split(' ') switch
    {
        [_, _, "claims", _] => false,
        ["SendNotification", ..] => true,
        ["NotifyCaller", ..] => IsRecord(call),
        _ => false,
    };
}
