using System.Text.Json.Serialization;
using Plotwire.Alarms.Notices;
using Plotwire.Core.Configuration;
using Plotwire.Core.Documents;
using Plotwire.Core.Ports;

namespace Plotwire.Functions.EvaluateAlarms;

/// <summary>Keeps track of which incidents a storm's message has named, and which of them are over.</summary>
internal sealed class StormTracker(IDocumentStore documents, Settings settings)
{
    private readonly DocumentCollection<AlarmStorm> _storms = new(documents, AlarmStorm.Schema);

    /// <summary>How long a storm gathers news before it sends more. Just under a deployed round.</summary>
    public static TimeSpan Pause { get; } = TimeSpan.FromSeconds(45);

    /// <summary>
    /// Finds a storm, or founds it with the notices that announce it. Its members are fixed by
    /// whoever is first. An incident that comes too late for that is told of on its own, so none goes unnamed.
    /// </summary>
    public async Task<AlarmStorm?> FindAsync(string id, IReadOnlyList<AlarmNotice> founders, CancellationToken cancellation)
    {
        var storm = await _storms.GetAsync(id, cancellation);
        if (storm is null && founders.Count > 0)
        {
            var founded = new AlarmStorm(
                id,
                founders.ToDictionary(notice => notice.Incident.Id, notice => notice.Alarm.Name),
                StormNotice.List(founders),
                founders.Min(notice => notice.Incident.StartedAt),
                Ended: [],
                Listeners: [],
                founders[0].Event.Time + settings.RollupRetention);
            await _storms.PutAsync(id, founded, ifVersion: null, cancellation);
            storm = await _storms.GetAsync(id, cancellation);
        }

        return storm?.Value;
    }

    /// <summary>Notes that some members are over. A repeat changes nothing.</summary>
    public async Task<AlarmStorm> EndAsync(AlarmStorm storm, IReadOnlyList<AlarmNotice> notices, CancellationToken cancellation) =>
        (await _storms.UpdateAsync(storm.Id, current => (current ?? storm).With(notices), cancellation))!;
}

/// <summary>
/// Incidents that were announced in one message. They share its thread, which ends with the last of them.
/// </summary>
/// <param name="Id">Its ID.</param>
/// <param name="Members">Each incident's alarm, by the incident's ID.</param>
/// <param name="Opening">What its first message lists, kept so that a second try says the same.</param>
/// <param name="StartedAt">When the first of them began.</param>
/// <param name="Ended">The incidents that are over.</param>
/// <param name="Listeners">The channels that those owed a notice of their end.</param>
/// <param name="ExpiresAt">When it is forgotten.</param>
internal sealed record AlarmStorm(
    string Id,
    IReadOnlyDictionary<string, string> Members,
    IReadOnlyList<string> Opening,
    DateTimeOffset StartedAt,
    IReadOnlyList<string> Ended,
    IReadOnlyList<string> Listeners,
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
        Listeners = [.. Listeners.Union(ended.SelectMany(notice => notice.Event.Channels))],
    };
}

[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower, IgnoreReadOnlyProperties = true)]
[JsonSerializable(typeof(AlarmStorm))]
internal sealed partial class StormJson : JsonSerializerContext;
