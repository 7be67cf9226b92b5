using Plotwire.Core.Notifications;

namespace Plotwire.Alarms.Storage;

/// <summary>One spell of an alarm's firing.</summary>
/// <param name="Id">Also the thread of its notices.</param>
/// <param name="StartedAt">When the trouble began, which may be before it was found.</param>
/// <param name="FoundAt">The round that found it.</param>
/// <param name="Severity">The worst that it has been.</param>
/// <param name="Summary">What is wrong, in a few words.</param>
/// <param name="Details">The evidence.</param>
internal sealed record Incident(
    string Id,
    DateTimeOffset StartedAt,
    DateTimeOffset FoundAt,
    Severity Severity,
    string Summary,
    IReadOnlyList<string> Details)
{
    /// <summary>It has been slow, and never down.</summary>
    public bool IsMild { get; init; }

    /// <summary>How many events it has had, which numbers them.</summary>
    public int Events { get; init; }

    /// <summary>When people were told, or told that it is worse. The escalation counts from then.</summary>
    public IncidentAnnouncement? Announced { get; init; }

    /// <summary>Every channel that has heard of it, and so will hear of its end.</summary>
    public IReadOnlyList<string> Told { get; init; } = [];

    /// <summary>The storm in which it was announced.</summary>
    public string? Storm { get; init; }

    /// <summary>What keeps it quiet at present: a silence, or a parent.</summary>
    public AlarmEventKind? Hushed { get; init; }

    /// <summary>How many steps of the escalation are behind it.</summary>
    public int Escalations { get; init; }

    /// <summary>When the last notice that it is firing went out.</summary>
    public DateTimeOffset? LastToldAt { get; init; }

    public Acknowledgement? Acknowledged { get; init; }

    public IncidentResolution? Ended { get; init; }
}

internal sealed record IncidentAnnouncement(DateTimeOffset Time, Severity Severity, bool IsMild)
{
    public static IncidentAnnouncement Of(Incident incident, DateTimeOffset now) =>
        new(now, incident.Severity, incident.IsMild);
}

internal sealed record Acknowledgement(DateTimeOffset Time, string By);

internal sealed record IncidentResolution(DateTimeOffset Time, string Summary);

/// <summary>A step in an incident's life.</summary>
/// <param name="Kind">Which.</param>
/// <param name="Time">When it was taken.</param>
/// <param name="Incident">As that step left it.</param>
/// <param name="Channels">Who is to be told, which may be nobody.</param>
/// <param name="Note">A silence's reason, a parent's name, or the words of whoever acknowledged it.</param>
internal sealed record AlarmEvent(
    AlarmEventKind Kind, DateTimeOffset Time, Incident Incident, IReadOnlyList<string> Channels, string? Note = null)
{
    public string Key => FormattableString.Invariant($"{Incident.Id}/{Incident.Events}");
}

internal enum AlarmEventKind
{
    Triggered,
    Silenced,
    Inhibited,
    Announced,
    Worsened,
    Escalated,
    Repeated,
    Acknowledged,
    Resolved,

    /// <summary>A notice that someone asked for, of no real incident. It is never stored.</summary>
    Tested,
}
