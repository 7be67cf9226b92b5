using System.Collections.Concurrent;
using CloudNative.CloudEvents;
using Microsoft.Extensions.Logging.Abstractions;
using Plotwire.Core.Events;
using Plotwire.Core.Functions;
using Plotwire.Core.Ports;
using Plotwire.Google.Bridge;
using Plotwire.Google.Tests.Emulators;

namespace Plotwire.Google.Tests.Bridge;

[Slow]
public sealed class EmulatorPullerTests
{
    [Fact]
    public async Task A_message_that_could_not_be_queued_comes_again_as_the_same_event()
    {
        var (emulator, project) = (await SharedEmulators.PubSubAsync(), GoogleProject.NewId());
        var environment = new Dictionary<string, string>
        {
            ["PUBSUB_EMULATOR_HOST"] = emulator.Authority,
            ["GOOGLE_CLOUD_PROJECT"] = project,
            ["PLOTWIRE_STORE_TIMEOUT"] = "40s",
        };
        var topics = new EmulatorTopics(new GoogleSettings(environment.GetValueOrDefault));
        await topics.CreateMissingAsync(default);
        var attributes = new Dictionary<string, string> { ["workspace"] = "acme" };
        var messageId = await new PubSubProject(emulator, project).PublishAsync(Topics.ChartJobs, "{}", attributes);
        var inbox = new InboxThatFailsOnce();

        using var puller = new EmulatorPuller(topics, inbox, NullLogger<EmulatorPuller>.Instance);
        await puller.StartAsync(default);
        await Eventually.TrueAsync(() => inbox.Offered.Count == 2);
        await puller.StopAsync(default);

        Assert.Single(inbox.Offered.DistinctBy(offer => (offer.Event.KeyFor(offer.Function), offer.Event.Time)));
        var (function, cloudEvent) = inbox.Offered.Last();
        var message = cloudEvent.DataAs<MessagePublishedData>()!.Message;
        Assert.Equal(("RenderChart", messageId), (function, message.MessageId));
        Assert.Equal(attributes, message.Attributes);
    }

    private sealed class InboxThatFailsOnce : IEventInbox
    {
        public ConcurrentQueue<(string Function, CloudEvent Event)> Offered { get; } = [];

        public Task AcceptAsync(string functionName, IReadOnlyList<CloudEvent> events)
        {
            Offered.Enqueue((functionName, events.Single()));
            return Offered.Count == 1 ? throw new BackendException("The disk is full.") : Task.CompletedTask;
        }
    }
}
