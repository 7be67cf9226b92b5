using Plotwire.Monitoring;
using Plotwire.Notifications;

namespace Plotwire.Alarms.Storage;

/// <summary>Keeps a record of each incident.</summary>
internal sealed class IncidentStore(IDocumentStore documents, MonitorSettings settings)
{
    // An incident can repeat every minute for weeks, so only its first and last events are kept.
    private const int KeptAtEachEnd = 50;

    private readonly DocumentCollection<IncidentRecord> _records = new(documents, IncidentRecord.Schema);

    /// <summary>Adds entries to an incident's record. Duplicates are ignored.</summary>
    public Task AddAsync(
        Alarm alarm, Incident incident, IReadOnlyList<IncidentEvent> entries, CancellationToken cancellation) =>
        _records.UpdateAsync(incident.Id, record => Merge(record, alarm, incident, entries), cancellation);

    /// <summary>A workspace's incidents, or those of one of its alarms, newest first.</summary>
    public Task<Page<Stored<IncidentRecord>>> ListAsync(
        string workspace, string? alarm, PageRequest page, CancellationToken cancellation) => alarm is null
            ? _records.ListAsync(IncidentRecord.ByWorkspace, workspace, page, cancellation)
            : _records.ListAsync(IncidentRecord.ByAlarm, Alarm.IdOf(workspace, alarm), page, cancellation);

    private IncidentRecord Merge(
        IncidentRecord? record, Alarm alarm, Incident incident, IReadOnlyList<IncidentEvent> entries)
    {
        var all = (record?.Entries ?? [])
            .UnionBy(entries, entry => entry.Number)
            .OrderBy(entry => entry.Number)
            .ToList();
        return new IncidentRecord(
            alarm.Workspace,
            alarm.Name,
            record?.Incident.Events > incident.Events ? record.Incident : incident,
            [.. all.Where((_, index) => index < KeptAtEachEnd || index >= all.Count - KeptAtEachEnd)],
            all[^1].Time + settings.RollupRetention);
    }
}

/// <summary>The latest state of an incident, and its events.</summary>
internal sealed record IncidentRecord(
    string Workspace,
    string AlarmName,
    Incident Incident,
    IReadOnlyList<IncidentEvent> Entries,
    DateTimeOffset ExpiresAt)
{
    public static CollectionIndex<IncidentRecord> ByWorkspace { get; } =
        new("workspace", record => record.Workspace, record => IndexPosition.NewestFirst(record.Incident.FoundAt));

    public static CollectionIndex<IncidentRecord> ByAlarm { get; } = new(
        "alarm",
        record => Alarm.IdOf(record.Workspace, record.AlarmName),
        record => IndexPosition.NewestFirst(record.Incident.FoundAt));

    public static CollectionSchema<IncidentRecord> Schema { get; } =
        new("incidents", 1, AlarmJson.Default.IncidentRecord)
        {
            Indexes = [ByWorkspace, ByAlarm],
            ExpiresAt = record => record.ExpiresAt,
        };
}

/// <summary>An event, with the IDs of the <see cref="NotificationRecord"/>s that hold its delivery results.</summary>
internal sealed record IncidentEvent(
    int Number, AlarmEventKind Kind, DateTimeOffset Time, IReadOnlyList<string> Notifications, string? Note = null)
{
    public static IncidentEvent Of(AlarmEvent alarmEvent, IReadOnlyList<string> notifications) =>
        new(alarmEvent.Incident.Events, alarmEvent.Kind, alarmEvent.Time, notifications, alarmEvent.Note);
}
