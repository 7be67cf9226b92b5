using CloudNative.CloudEvents;
using Plotwire.Core.DeadLetters;
using Plotwire.Core.Events;
using Plotwire.Core.Telemetry;

namespace Plotwire.Notifications;

/// <summary>Publishes and reads messages on the notifications topic.</summary>
internal sealed class NotificationTopic(NotificationStore store, ITopicPublisher topics, Settings settings)
    : IAbandonedMessageHandler
{
    private const string IdAttribute = "plotwire_notification";
    private const string ChannelAttribute = "plotwire_channel";

    public string Topic => Topics.Notifications;

    public static string IdFor(string workspace, Notification notification) =>
        notification.IdempotencyKey is { } key ? NotificationRecord.IdOf(workspace, key) : Ids.Random();

    /// <summary>
    /// Builds the event that delivers a notification to one channel. The ID is deterministic, so redeliveries share one
    /// claim and one dead letter.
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
        var record = await store.OpenAsync(id, workspace, notification, chart, cancellation);
        await QueueAsync(record, notification, cancellation);
        return record;
    }

    /// <summary>Queues pending deliveries. An earlier submission may have crashed before queueing them.</summary>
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
            // Without a key, the sender's retry is a new notification, which must not wait for this one.
            await store.UpdateDeliveryAsync(record.Id, channel: null, delivery =>
                delivery.State == DeliveryState.Pending
                    ? delivery with { State = DeliveryState.Failed, Answer = "It could not be queued." }
                    : delivery);
            throw;
        }
    }

    /// <exception cref="DeadLetterException">The message is not a notification.</exception>
    public ReceivedNotification Receive(CloudEvent cloudEvent, PubsubMessage message)
    {
        var workspace = message.Attributes.GetValueOrDefault(Workspaces.Attribute, Workspaces.Default);
        if (!Workspaces.IsValid(workspace))
        {
            throw DeadLetterException.Park(
                FailureReasons.Unreadable, $"The workspace attribute must be {Workspaces.Rule}.");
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

    /// <summary>Marks a dead letter's delivery as failed, so that later messages in its thread do not wait.</summary>
    public async Task AbandonAsync(CloudEvent cloudEvent, PubsubMessage message, string explanation)
    {
        try
        {
            var received = Receive(cloudEvent, message);
            await store.UpdateDeliveryAsync(received.Id, received.Channel, delivery => delivery.IsOpen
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
            // Our own messages were checked on submission. They have since gained a few fields and a nesting level.
            return isOurs || data.Length <= size.Value
                ? NotificationJson.Read(UserJson.Parse(data, isOurs ? depth with { Value = depth.Value + 1 } : depth))
                : throw new JobException(ErrorCodes.LimitExceeded, $"It has more bytes than the limit of {size}.");
        }
        catch (JobException fault)
        {
            throw DeadLetterException.Park(
                FailureReasons.Unreadable, $"The message is not a valid notification. {fault.Message}");
        }
    }
}

/// <summary>A notification from the topic. If it has a channel, it is delivered only to that channel.</summary>
internal sealed record ReceivedNotification(string Id, string Workspace, Notification Notification, string? Channel);
