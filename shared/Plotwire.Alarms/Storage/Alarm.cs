using System.Collections.ObjectModel;
using System.Text.Json;
using Plotwire.Alarms.Conditions;
using Plotwire.Core.Documents;
using Plotwire.Core.Naming;

namespace Plotwire.Alarms.Storage;

/// <summary>
/// An alarm and its state, in one document: a transition and the notices that it owes are one conditional write.
/// </summary>
/// <param name="Workspace">Whose it is.</param>
/// <param name="Name">Unique in its workspace.</param>
/// <param name="Definition">The fields of <see cref="AlarmRule"/>, as they were given.</param>
/// <param name="CreatedAt">When it was made.</param>
/// <param name="UpdatedAt">When a person last changed it.</param>
/// <param name="State">What the rounds have found.</param>
internal sealed record Alarm(
    string Workspace,
    string Name,
    JsonElement Definition,
    DateTimeOffset CreatedAt,
    DateTimeOffset UpdatedAt,
    AlarmState State)
{
    public const string Everyone = "*";

    private static readonly TimeSpan KeptWhenDeleted = TimeSpan.FromDays(30);

    public static CollectionIndex<Alarm> ByWorkspace { get; } =
        new("workspace", alarm => alarm.Workspace, alarm => alarm.Name);

    /// <summary>
    /// What a round looks at. An alarm that is switched off stays until its incident has been closed.
    /// </summary>
    public static CollectionIndex<Alarm> Watched { get; } = new(
        "watched",
        alarm => alarm.IsOn || alarm.State is not { Incident: null, Outbox: [] } ? Everyone : null,
        alarm => $"{alarm.Workspace} {alarm.Name}");

    public static CollectionSchema<Alarm> Schema { get; } = new("alarms", 1, AlarmJson.Default.Alarm)
    {
        Indexes = [ByWorkspace, Watched],
        ExpiresAt = alarm => alarm.DeletedAt + KeptWhenDeleted,
    };

    public bool Enabled { get; init; }

    public DateTimeOffset? DeletedAt { get; init; }

    public bool IsOn => Enabled && DeletedAt is null;

    public string Id => IdOf(Workspace, Name);

    public static string IdOf(string workspace, string name) => Ids.Of(workspace, name);
}

/// <summary>
/// It holds nothing that changes from round to round, so a round in which nothing happens writes nothing.
/// </summary>
/// <param name="WatchingSince">When the alarm was made, switched on or given its conditions.</param>
internal sealed record AlarmState(DateTimeOffset WatchingSince)
{
    public ConditionState Standing { get; init; }

    /// <summary>Why the condition cannot be judged.</summary>
    public string? Fault { get; init; }

    public IReadOnlyDictionary<string, ConditionMemory> Memos { get; init; } = ReadOnlyDictionary<string, ConditionMemory>.Empty;

    public Incident? Incident { get; init; }

    /// <summary>When the last incident ended.</summary>
    public DateTimeOffset? LastEnd { get; init; }

    /// <summary>The round that closed it, which may be some probes later.</summary>
    public DateTimeOffset? LastClosedAt { get; init; }

    /// <summary>What has happened, but has yet to be sent and written into the history.</summary>
    public IReadOnlyList<AlarmEvent> Outbox { get; init; } = [];

    /// <summary>
    /// Changes the incident, and owes a record of that, with a notice to <paramref name="channels"/>.
    /// </summary>
    public AlarmState After(
        AlarmEventKind kind, DateTimeOffset now, Incident incident, IEnumerable<string>? channels =
            null, string? note = null)
    {
        string[] told = [.. channels?.Distinct() ?? []];
        incident = incident with { Events = incident.Events + 1, Told = [.. incident.Told.Union(told)] };
        return this with { Incident = incident, Outbox = [.. Outbox, new AlarmEvent(kind, now, incident, told, note)] };
    }
}
