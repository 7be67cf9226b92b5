using CloudNative.CloudEvents;

namespace Plotwire.Core.Events;

/// <summary>
/// A bucket's events travel as Pub/Sub messages. Eventarc unwraps them; a plain push or a dead letter does not.
/// </summary>
internal static class BucketNotifications
{
    public static bool IsBucketNotification(PubsubMessage message) =>
        message.Attributes.ContainsKey("eventType") && message.Attributes.ContainsKey("bucketId");

    /// <summary>Converts the message as Eventarc would. Returns null unless it is a finalize notification.</summary>
    public static CloudEvent? ToFinalizeEvent(PubsubMessage message, string eventId)
    {
        if (message.Attributes.GetValueOrDefault("eventType") != "OBJECT_FINALIZE")
        {
            return null;
        }

        try
        {
            return CloudEvents.Read<StorageObjectData>(JsonElement.Parse(message.Data)) is { } data
                ? CloudEvents.ForObject(eventId, data)
                : null;
        }
        catch (JsonException)
        {
            return null;
        }
    }
}
