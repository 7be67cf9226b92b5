using CloudNative.CloudEvents;
using Google.Cloud.PubSub.V1;
using Grpc.Core;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Plotwire.Core.Events;
using Plotwire.Core.Functions;
using PubsubMessage = Plotwire.Core.Events.PubsubMessage;

namespace Plotwire.Google.Bridge;

/// <summary>Moves messages from the emulator's topics to the local queue. If the emulator is down, it waits.</summary>
internal sealed partial class EmulatorPuller(EmulatorTopics topics, IEventInbox inbox, ILogger<EmulatorPuller> logger)
    : BackgroundService
{
    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(500);

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        var inbound = string.Join(", ", EmulatorTopics.Inbound);
        var outbound = string.Join(", ", EmulatorTopics.Outbound);
        var hasWarned = false;
        while (!stoppingToken.IsCancellationRequested)
        {
            try
            {
                // The emulator loses everything when it restarts, so each new connection creates the topics again.
                await topics.CreateMissingAsync(stoppingToken);
                LogJoined(topics.Host.Authority, topics.Project, inbound, outbound);
                hasWarned = false;
                await PullUntilOneFailsAsync(stoppingToken);
            }
            catch (Exception fault) when (fault is RpcException or OperationCanceledException)
            {
                if (!hasWarned && !stoppingToken.IsCancellationRequested)
                {
                    LogWaiting(topics.Host.Authority, (fault as RpcException)?.StatusCode ?? StatusCode.Cancelled);
                    hasWarned = true;
                }

                await Task.Delay(Pause, stoppingToken).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            }
        }
    }

    private async Task PullUntilOneFailsAsync(CancellationToken stopping)
    {
        using var contact = CancellationTokenSource.CreateLinkedTokenSource(stopping);
        var pulls = EmulatorTopics.Inbound.Select(topic => PullAsync(topic, contact.Token)).ToList();
        var failed = await Task.WhenAny(pulls);
        await contact.CancelAsync();
        await Task.WhenAll(pulls).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await failed;
    }

    private async Task PullAsync(string topic, CancellationToken cancellation)
    {
        var function = Topology.SubscribedTo(topic)!.Name;
        while (true)
        {
            var messages = await topics.PullAsync(topic, cancellation);
            if (messages.Count == 0)
            {
                continue;
            }

            try
            {
                await inbox.AcceptAsync(function, [.. messages.Select(message => EventOf(topic, message))]);
                await topics.AcknowledgeAsync(topic, messages);
            }
            catch (BackendException fault)
            {
                LogNotQueued(topic, fault.Message);
            }
        }
    }

    private CloudEvent EventOf(string topic, ReceivedMessage received)
    {
        var sent = received.Message;
        var time = sent.PublishTime.ToDateTimeOffset();
        var message = new PubsubMessage(sent.MessageId, sent.Data.ToByteArray(), sent.Attributes, time);
        var cloudEvent = CloudEvents.ForMessage(topics.Project, topic, message);

        // A restarted emulator counts IDs from 1 again. Without the time, a new message would look like a duplicate.
        cloudEvent.Id = FormattableString.Invariant($"{sent.MessageId}-{time.ToUnixTimeMilliseconds()}");
        return cloudEvent;
    }

    [LoggerMessage(
        LogLevel.Information,
        "Pub/Sub emulator at {Host}, project {Project} (set GOOGLE_CLOUD_PROJECT to your application's): "
        + "taking {Inbound}; publishing {Outbound}")]
    private partial void LogJoined(string host, string project, string inbound, string outbound);

    [LoggerMessage(LogLevel.Warning, "Waiting for the Pub/Sub emulator at {Host} ({Status})")]
    private partial void LogWaiting(string host, StatusCode status);

    [LoggerMessage(LogLevel.Warning, "Messages on {Topic} stay with the emulator, which will send them again. {Cause}")]
    private partial void LogNotQueued(string topic, string cause);
}
