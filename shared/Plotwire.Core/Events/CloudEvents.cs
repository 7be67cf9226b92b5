using System.Globalization;
using CloudNative.CloudEvents;
using CloudNative.CloudEvents.SystemTextJson;

namespace Plotwire.Core.Events;

/// <summary>
/// Builds and reads the two kinds of event that Eventarc sends us. Their data is always a JSON element.
/// </summary>
internal static class CloudEvents
{
    public const string MessagePublished = "google.cloud.pubsub.topic.v1.messagePublished";
    public const string ObjectFinalized = "google.cloud.storage.object.v1.finalized";

    private const string ReplayAttribute = "plotwirereplay";

    public static JsonEventFormatter Formatter { get; } = new();

    public static CloudEvent ForMessage(string project, string topic, PubsubMessage message) => new()
    {
        Id = message.MessageId,
        Type = MessagePublished,
        Source = Reference($"//pubsub.googleapis.com/projects/{Uri.EscapeDataString(project)}/topics/{topic}"),
        Time = message.PublishTime,
        DataContentType = "application/json",
        Data = JsonSerializer.SerializeToElement(
            new MessagePublishedData(message), EventJson.Default.MessagePublishedData),
    };

    public static CloudEvent ForObject(string id, StorageObjectData data) => new()
    {
        Id = id,
        Type = ObjectFinalized,
        Source = Reference($"//storage.googleapis.com/projects/_/buckets/{Uri.EscapeDataString(data.Bucket)}"),

        // An attribute may not hold the control characters that an object's name may.
        Subject = $"objects/{string.Join('/', data.Name.Split('/').Select(Uri.EscapeDataString))}",
        Time = data.TimeCreated,
        DataContentType = "application/json",
        Data = JsonSerializer.SerializeToElement(data, EventJson.Default.StorageObjectData),
    };

    public static ReadOnlyMemory<byte> Encode(this CloudEvent cloudEvent) =>
        Formatter.EncodeStructuredModeMessage(cloudEvent, out _);

    /// <exception cref="ArgumentException">The JSON is not a CloudEvent.</exception>
    /// <exception cref="JsonException">The bytes are not JSON.</exception>
    public static CloudEvent Decode(ReadOnlyMemory<byte> structured) =>
        Formatter.DecodeStructuredModeMessage(structured, null, null);

    /// <summary>The event's data, or null if it has another shape.</summary>
    public static TData? DataAs<TData>(this CloudEvent cloudEvent)
        where TData : class =>
        cloudEvent.Data is JsonElement data ? Read<TData>(data) : null;

    /// <summary>One of the message's attributes, or one entry of the object's metadata.</summary>
    public static string? AttributeOrMetadata(this CloudEvent cloudEvent, string key)
    {
        static JsonElement Child(JsonElement parent, string name) =>
            parent.ValueKind == JsonValueKind.Object && parent.TryGetProperty(name, out var child) ? child : default;

        var data = cloudEvent.Data as JsonElement? ?? default;
        var entries = cloudEvent.Type == ObjectFinalized
            ? Child(data, "metadata")
            : Child(Child(data, "message"), "attributes");
        return Child(entries, key) is { ValueKind: JsonValueKind.String } value ? value.GetString() : null;
    }

    public static TData? Read<TData>(JsonElement data)
        where TData : class
    {
        try
        {
            return (TData?)data.Deserialize(typeof(TData), EventJson.Default);
        }
        catch (JsonException)
        {
            return null;
        }
    }

    /// <summary>
    /// The claim key for one function and one event. Cloud Storage can report one write under several event IDs, so its
    /// events are identified by their object instead.
    /// </summary>
    public static string KeyFor(this CloudEvent cloudEvent, string function) =>
        cloudEvent.Type == ObjectFinalized && cloudEvent.DataAs<StorageObjectData>() is { Generation: > 0 } data
            ? Ids.Of(function, data.Bucket, data.Name, data.Generation.ToString(CultureInfo.InvariantCulture))
            : Ids.Of(function, cloudEvent.Source!.OriginalString, cloudEvent.Id!);

    /// <summary>True if RetryDeadLetter sent the event, and is waiting for the result.</summary>
    public static bool IsReplay(this CloudEvent cloudEvent) => cloudEvent[ReplayAttribute] is not null;

    /// <summary>True if a person asked for the replay, and not the schedule.</summary>
    public static bool IsRequestedReplay(this CloudEvent cloudEvent) => cloudEvent[ReplayAttribute] is "requested";

    public static void MarkAsReplay(this CloudEvent cloudEvent, bool isRequested) =>
        cloudEvent[ReplayAttribute] = isRequested ? "requested" : "scheduled";

    private static Uri Reference(string text) => new(text, UriKind.Relative);
}
