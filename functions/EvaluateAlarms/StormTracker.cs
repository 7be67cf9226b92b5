using System.Text.Json.Serialization;
using Plotwire.Alarms.Notices;
using Plotwire.Monitoring;

namespace Plotwire.Functions.EvaluateAlarms;

/// <summary>Stores which incidents belong to each storm, and which of them are resolved.</summary>
internal sealed class StormTracker(IDocumentStore documents, MonitorSettings settings)
{
    private readonly DocumentCollection<AlarmStorm> _storms = new(documents, AlarmStorm.Schema);

    /// <summary>How long a storm batches events between messages. Just under the deployed round interval.</summary>
    public static TimeSpan GroupInterval { get; } = TimeSpan.FromSeconds(45);

    /// <summary>
    /// Finds a storm, or creates it from the notices that announce it. The first writer fixes its members. An incident
    /// that arrives later gets its own notice, so every incident is reported.
    /// </summary>
    public async Task<AlarmStorm?> FindOrCreateAsync(
        string id, IReadOnlyList<AlarmNotice> announcements, CancellationToken cancellation)
    {
        var storm = await _storms.GetAsync(id, cancellation);
        if (storm is null && announcements.Count > 0)
        {
            var created = new AlarmStorm(
                id,
                announcements.ToDictionary(notice => notice.Incident.Id, notice => notice.Alarm.Name),
                StormNotice.List(announcements),
                announcements.Min(notice => notice.Incident.StartedAt),
                Ended: [],
                Channels: [],
                announcements[0].Event.Time + settings.RollupRetention);
            await _storms.PutAsync(id, created, ifVersion: null, cancellation);
            storm = await _storms.GetAsync(id, cancellation);
        }

        return storm?.Value;
    }

    /// <summary>Marks some incidents of the storm as resolved. It is idempotent.</summary>
    public async Task<AlarmStorm> EndAsync(
        AlarmStorm storm, IReadOnlyList<AlarmNotice> notices, CancellationToken cancellation) =>
        (await _storms.UpdateAsync(storm.Id, current => (current ?? storm).With(notices), cancellation))!;
}

/// <summary>Incidents announced in one message. They share a thread, which is resolved with the last one.</summary>
/// <param name="Id">The storm's ID.</param>
/// <param name="Members">Each incident's alarm, by the incident's ID.</param>
/// <param name="AnnouncementLines">
/// The lines of the first message. They are stored so that a retry sends the same text.
/// </param>
/// <param name="StartedAt">When the earliest incident began.</param>
/// <param name="Ended">The IDs of the resolved incidents.</param>
/// <param name="Channels">The channels that must get a resolved notice for those incidents.</param>
/// <param name="ExpiresAt">When the document expires.</param>
internal sealed record AlarmStorm(
    string Id,
    IReadOnlyDictionary<string, string> Members,
    [property: JsonPropertyName("opening")] IReadOnlyList<string> AnnouncementLines,
    DateTimeOffset StartedAt,
    IReadOnlyList<string> Ended,
    [property: JsonPropertyName("listeners")] IReadOnlyList<string> Channels,
    DateTimeOffset ExpiresAt)
{
    public static CollectionSchema<AlarmStorm> Schema { get; } = new("storms", 1, StormJson.Default.AlarmStorm)
    {
        ExpiresAt = storm => storm.ExpiresAt,
    };

    public bool IsOver => Ended.Count == Members.Count;

    public AlarmStorm With(IReadOnlyList<AlarmNotice> ended) => this with
    {
        Ended = [.. Ended.Union(ended.Select(notice => notice.Incident.Id))],
        Channels = [.. Channels.Union(ended.SelectMany(notice => notice.Event.Channels))],
    };
}

[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower, IgnoreReadOnlyProperties = true)]
[JsonSerializable(typeof(AlarmStorm))]
internal sealed partial class StormJson : JsonSerializerContext;
