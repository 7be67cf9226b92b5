using System.Text.Json.Serialization;
using Plotwire.Monitoring.Series;

namespace Plotwire.Monitoring.Monitors;

/// <summary>A target that is probed at a fixed interval.</summary>
internal sealed record Monitor(string Workspace, string Name, string Target, string Module, TimeSpan Interval)
{
    public const string AllWorkspaces = "*";

    /// <summary>How long a deleted monitor can be restored.</summary>
    public static TimeSpan RestorePeriod { get; } = TimeSpan.FromDays(30);

    /// <summary>The longest normal delay of a result: a tick, a probe timeout and the wait for votes.</summary>
    public static TimeSpan MaxResultDelay { get; } = TimeSpan.FromMinutes(3);

    public static CollectionIndex<Monitor> ByWorkspace { get; } =
        new("workspace", monitor => monitor.IsDeleted ? null : monitor.Workspace, monitor => monitor.Name);

    public static CollectionIndex<Monitor> Deleted { get; } =
        new("deleted", monitor => monitor.IsDeleted ? monitor.Workspace : null, monitor => monitor.Name);

    public static CollectionIndex<Monitor> Active { get; } =
        new("active", monitor => monitor.IsActive ? AllWorkspaces : null, _ => "");

    public static CollectionSchema<Monitor> Schema { get; } = new("monitors", 1, MonitorJson.Default.Monitor)
    {
        Indexes = [ByWorkspace, Deleted, Active],
        ExpiresAt = monitor => monitor.DeletedAt + RestorePeriod,
    };

    public string? Description { get; init; }

    /// <summary>Overrides the module's timeout.</summary>
    public TimeSpan? Timeout { get; init; }

    /// <summary>The monitor is down when the certificate expires in fewer than this many days.</summary>
    public int? CertificateDays { get; init; }

    /// <summary>The regions that probe the target. If empty, the deployment's own region is used.</summary>
    public IReadOnlyList<string> Regions { get; init; } = [];

    /// <summary>How many regions must find the target down. The default is a majority.</summary>
    public int? Quorum { get; init; }

    public bool IsDisabled { get; init; }

    public DateTimeOffset CreatedAt { get; init; }

    public DateTimeOffset UpdatedAt { get; init; }

    /// <summary>When probing began with the current settings. Intervals are counted from this time.</summary>
    public DateTimeOffset StartedAt { get; init; }

    public DateTimeOffset? DeletedAt { get; init; }

    [JsonPropertyName("standing")]
    public MonitorStatus? Status { get; init; }

    public bool IsDeleted => DeletedAt is not null;

    public bool IsActive => !IsDisabled && !IsDeleted;

    public string Key => KeyOf(Workspace, Name);

    public SeriesKey Series => SeriesKey.OfMonitor(Workspace, Name);

    public static string KeyOf(string workspace, string name) => Ids.Of(workspace, name);

    /// <summary>Whether a result from that time is too old to use, which means that probing has stopped.</summary>
    public bool IsStale(DateTimeOffset time, DateTimeOffset now) => now - time > (2 * Interval) + MaxResultDelay;

    /// <summary>How many of the given number of regions must find the target down.</summary>
    public int QuorumOf(int regions) => Math.Min(Quorum ?? ((regions / 2) + 1), regions);
}

/// <summary>The facts about a monitor that its points do not contain. It is written only when it changes.</summary>
/// <param name="State">What the probes have found.</param>
/// <param name="Since">When the probes first found this state.</param>
internal sealed record MonitorStatus(MonitorState State, DateTimeOffset Since)
{
    /// <summary>Why the probes give no verdict.</summary>
    public string? Reason { get; init; }

    public DateTimeOffset? CertificateExpiresAt { get; init; }

    /// <summary>Merges this new status with the previously known status.</summary>
    public MonitorStatus MergedWith(MonitorStatus? known) => known?.Since > Since ? known : this with
    {
        Since = known?.State == State ? known.Since : Since,
        CertificateExpiresAt = CertificateExpiresAt ?? known?.CertificateExpiresAt,
    };

    public bool Changes(MonitorStatus? known) => MergedWith(known) != known;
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

/// <summary>Changes whenever a monitor or a module changes, so a round can check for changes with one read.</summary>
internal sealed record MonitorListVersion(string Value)
{
    public const string Id = "roster";

    public static CollectionSchema<MonitorListVersion> Schema { get; } =
        new("rosters", 1, MonitorJson.Default.MonitorListVersion);
}

[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower,
    DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
    IgnoreReadOnlyProperties = true,
    UseStringEnumConverter = true)]
[JsonSerializable(typeof(Monitor))]
[JsonSerializable(typeof(MonitorListVersion))]
internal sealed partial class MonitorJson : JsonSerializerContext;
