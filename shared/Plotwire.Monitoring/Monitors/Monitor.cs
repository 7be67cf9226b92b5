using System.Text.Json.Serialization;
using Plotwire.Core.Documents;
using Plotwire.Core.Naming;
using Plotwire.Monitoring.Series;

namespace Plotwire.Monitoring.Monitors;

/// <summary>A target that is probed again and again.</summary>
internal sealed record Monitor(string Workspace, string Name, string Target, string Module, TimeSpan Interval)
{
    public const string Everyone = "*";

    /// <summary>How long a deleted monitor can be restored.</summary>
    public static TimeSpan Afterlife { get; } = TimeSpan.FromDays(30);

    /// <summary>How late a result can be in good order: a tick, a probe that times out, and a silent region.</summary>
    public static TimeSpan LongestDelay { get; } = TimeSpan.FromMinutes(3);

    public static CollectionIndex<Monitor> ByWorkspace { get; } =
        new("workspace", monitor => monitor.IsDeleted ? null : monitor.Workspace, monitor => monitor.Name);

    public static CollectionIndex<Monitor> Deleted { get; } =
        new("deleted", monitor => monitor.IsDeleted ? monitor.Workspace : null, monitor => monitor.Name);

    public static CollectionIndex<Monitor> Active { get; } =
        new("active", monitor => monitor.IsActive ? Everyone : null, _ => "");

    public static CollectionSchema<Monitor> Schema { get; } = new("monitors", 1, MonitorJson.Default.Monitor)
    {
        Indexes = [ByWorkspace, Deleted, Active],
        ExpiresAt = monitor => monitor.DeletedAt + Afterlife,
    };

    public string? Description { get; init; }

    /// <summary>Takes the place of the module's.</summary>
    public TimeSpan? Timeout { get; init; }

    /// <summary>It is down when its certificate has fewer days left.</summary>
    public int? CertificateDays { get; init; }

    /// <summary>Where it is probed from. With none, from the deployment's own region.</summary>
    public IReadOnlyList<string> Regions { get; init; } = [];

    /// <summary>How many regions must find it down, if not most of them.</summary>
    public int? Quorum { get; init; }

    public bool IsDisabled { get; init; }

    public DateTimeOffset CreatedAt { get; init; }

    public DateTimeOffset UpdatedAt { get; init; }

    /// <summary>When it began to be probed as it is now. Its intervals count from here.</summary>
    public DateTimeOffset StartedAt { get; init; }

    public DateTimeOffset? DeletedAt { get; init; }

    public MonitorStatus? Standing { get; init; }

    public bool IsDeleted => DeletedAt is not null;

    public bool IsActive => !IsDisabled && !IsDeleted;

    public string Key => KeyOf(Workspace, Name);

    public SeriesKey Series => SeriesKey.OfMonitor(Workspace, Name);

    public static string KeyOf(string workspace, string name) => Ids.Of(workspace, name);

    /// <summary>Whether news of that time is too old to go by, because the probes have stopped.</summary>
    public bool IsStale(DateTimeOffset time, DateTimeOffset now) => now - time > (2 * Interval) + LongestDelay;

    /// <summary>How many of so many regions must find it down.</summary>
    public int QuorumOf(int regions) => Math.Min(Quorum ?? ((regions / 2) + 1), regions);
}

/// <summary>What a monitor's points do not say. It is written only when it changes.</summary>
/// <param name="State">What the probes have found.</param>
/// <param name="Since">When they first found that.</param>
internal sealed record MonitorStatus(MonitorState State, DateTimeOffset Since)
{
    /// <summary>Why the probes give no verdict.</summary>
    public string? Reason { get; init; }

    public DateTimeOffset? CertificateExpiresAt { get; init; }

    /// <summary>What is known once this finding is added to what was.</summary>
    public MonitorStatus After(MonitorStatus? known) => known?.Since > Since ? known : this with
    {
        Since = known?.State == State ? known.Since : Since,
        CertificateExpiresAt = CertificateExpiresAt ?? known?.CertificateExpiresAt,
    };

    public bool IsNewsTo(MonitorStatus? known) => After(known) != known;
}

internal enum MonitorState
{
    Pending,
    Up,
    Down,
    Unsupported,
    Unknown,
    Disabled,
    Deleted,
}

/// <summary>
/// Changes whenever a monitor or a module does, so that a round can tell with one read that none has.
/// </summary>
internal sealed record MonitorListVersion(string Value)
{
    public const string Id = "roster";

    public static CollectionSchema<MonitorListVersion> Schema { get; } = new("rosters", 1, MonitorJson.Default.MonitorListVersion);
}

[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower,
    DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
    IgnoreReadOnlyProperties = true,
    UseStringEnumConverter = true)]
[JsonSerializable(typeof(Monitor))]
[JsonSerializable(typeof(MonitorListVersion))]
internal sealed partial class MonitorJson : JsonSerializerContext;
