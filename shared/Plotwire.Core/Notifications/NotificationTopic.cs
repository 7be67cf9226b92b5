using CloudNative.CloudEvents;
using Plotwire.Core.Configuration;
using Plotwire.Core.DeadLetters;
using Plotwire.Core.Events;
using Plotwire.Core.Jobs;
using Plotwire.Core.Naming;
using Plotwire.Core.Ports;
using Plotwire.Core.Telemetry;

namespace Plotwire.Core.Notifications;

/// <summary>Both ends of the notifications topic.</summary>
internal sealed class NotificationTopic(NotificationStore dispatches, ITopicPublisher topics, Settings settings)
{
    private const string IdAttribute = "plotwire_notification";
    private const string ChannelAttribute = "plotwire_channel";

    public static string IdFor(string workspace, Notification notification) =>
        notification.IdempotencyKey is { } key ? NotificationRecord.IdOf(workspace, key) : Ids.Random();

    /// <summary>
    /// One channel's share of a notification, as an event of its own. Its ID is always the same, so that it has one
    /// claim, and one dead letter, however often the notification comes.
    /// </summary>
    public static CloudEvent EventFor(NotificationRecord record, Notification notification, string channel)
    {
        var attributes = AttributesOf(record);
        attributes[ChannelAttribute] = channel;
        var data = NotificationJson.Write(notification with { Channels = [channel], Chart = null }).ToArray();
        var id = Ids.Of(record.Id, $"{record.CreatedAt:O}", channel);
        return CloudEvents.ForMessage("_", Topics.Notifications, new(id, data, attributes, record.CreatedAt));
    }

    /// <summary>
    /// Records a notification and queues it. It is durable once this returns, and with an idempotency key it is safe to
    /// call again.
    /// </summary>
    public async Task<NotificationRecord> SubmitAsync(
        string workspace, Notification notification, StoredChart? chart, CancellationToken cancellation)
    {
        var id = IdFor(workspace, notification);
        var record = await dispatches.OpenAsync(id, workspace, notification, chart, cancellation);
        await QueueAsync(record, notification, cancellation);
        return record;
    }

    /// <summary>Queues what is still pending, since an earlier submission may have died before it did.</summary>
    public async Task QueueAsync(NotificationRecord record, Notification notification, CancellationToken cancellation)
    {
        if (record.Deliveries.All(delivery => delivery.State != DeliveryState.Pending))
        {
            return;
        }

        var message = new TopicMessage(NotificationJson.Write(notification)) { Attributes = AttributesOf(record) };
        try
        {
            await topics.PublishAsync(Topics.Notifications, [message], cancellation);
        }
        catch (BackendException) when (notification.IdempotencyKey is null)
        {
            // Without a key the sender's next try is another notification, which must not wait for this one.
            await dispatches.UpdateDeliveryAsync(record.Id, channel: null, delivery => delivery.State == DeliveryState.Pending
                ? delivery with { State = DeliveryState.Failed, Answer = "It could not be queued." }
                : delivery);
            throw;
        }
    }

    /// <exception cref="DeadLetterException">The message is no notification.</exception>
    public ReceivedNotification Receive(CloudEvent cloudEvent, PubsubMessage message)
    {
        var workspace = message.Attributes.GetValueOrDefault(Workspaces.Attribute, Workspaces.Default);
        if (!Workspaces.IsValid(workspace))
        {
            throw DeadLetterException.Park(FailureReasons.Unreadable, $"The workspace attribute must be {Workspaces.Rule}.");
        }

        var recorded = message.Attributes.GetValueOrDefault(IdAttribute) is { } id && Ids.IsValid(id) ? id : null;
        var notification = Read(message.Data, isOurs: recorded is not null);
        var key = notification.IdempotencyKey ?? Ids.Of(cloudEvent.Source!.OriginalString, cloudEvent.Id!);
        return new ReceivedNotification(
            recorded ?? NotificationRecord.IdOf(workspace, key),
            workspace,
            notification,
            recorded is null ? null : message.Attributes.GetValueOrDefault(ChannelAttribute));
    }

    /// <summary>Notes that a letter will not be replayed again, so that its thread does not wait for it.</summary>
    public async Task AbandonAsync(CloudEvent cloudEvent, PubsubMessage message, string explanation)
    {
        try
        {
            var received = Receive(cloudEvent, message);
            await dispatches.UpdateDeliveryAsync(received.Id, received.Channel, delivery => delivery.IsOpen
                ? delivery with { State = DeliveryState.Failed, Answer = explanation }
                : delivery);
        }
        catch (DeadLetterException)
        {
            // It was never recorded.
        }
    }

    private static Dictionary<string, string> AttributesOf(NotificationRecord record) =>
        new Dictionary<string, string> { [Workspaces.Attribute] = record.Workspace, [IdAttribute] = record.Id }
            .WithTraceParent(Tracing.MessageAttribute);

    private Notification Read(byte[] data, bool isOurs)
    {
        var (size, depth) = (settings.Limits.MessageBytes, settings.Limits.JsonDepth);
        try
        {
            // What we publish was within the limits when we took it, and has since gained a few fields and a level.
            return isOurs || data.Length <= size.Value
                ? NotificationJson.Read(UserJson.Parse(data, isOurs ? depth with { Value = depth.Value + 1 } : depth))
                : throw new JobException(ErrorCodes.LimitExceeded, $"It has more bytes than the limit of {size}.");
        }
        catch (JobException fault)
        {
            throw DeadLetterException.Park(FailureReasons.Unreadable, $"The message is no notification. {fault.Message}");
        }
    }
}

/// <summary>A notification from the topic. With a channel, it is only that channel's share.</summary>
internal sealed record ReceivedNotification(string Id, string Workspace, Notification Notification, string? Channel);
