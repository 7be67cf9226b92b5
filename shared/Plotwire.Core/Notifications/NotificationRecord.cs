using Plotwire.Core.Documents;
using Plotwire.Core.Naming;

namespace Plotwire.Core.Notifications;

/// <summary>What has become of one notification, channel by channel. Its text is not kept.</summary>
/// <param name="Id">The notification's ID.</param>
/// <param name="Workspace">Whose it is.</param>
/// <param name="Fingerprint">A hash of the request, which tells a repeat from a key that is used again.</param>
/// <param name="Deliveries">One for each channel that it names.</param>
/// <param name="CreatedAt">When it was first recorded, which gives its place in its thread.</param>
/// <param name="ExpiresAt">When it is forgotten.</param>
internal sealed record NotificationRecord(
    string Id,
    string Workspace,
    string Fingerprint,
    IReadOnlyList<ChannelDelivery> Deliveries,
    DateTimeOffset CreatedAt,
    DateTimeOffset ExpiresAt)
{
    public static CollectionIndex<NotificationRecord> ByWorkspace { get; } =
        new("workspace", record => record.Workspace, record => IndexPosition.NewestFirst(record.CreatedAt));

    public static CollectionIndex<NotificationRecord> ByThread { get; } = new(
        "thread",
        record => record.Thread is null ? null : Ids.Of(record.Workspace, record.Thread),
        record => IndexPosition.NewestFirst(record.CreatedAt));

    public static CollectionSchema<NotificationRecord> Schema { get; } = new("notifications", 1, CoreJson.Default.NotificationRecord)
    {
        Indexes = [ByWorkspace, ByThread],
        ExpiresAt = record => record.ExpiresAt,
    };

    public NotificationKind Kind { get; init; }

    public string? Thread { get; init; }

    public StoredChart? Chart { get; init; }

    /// <summary>Why the chart is missing.</summary>
    public string? ChartError { get; init; }

    /// <summary>When Api failed to queue it, if its sender has not sent it again since.</summary>
    public DateTimeOffset? UnqueuedAt { get; init; }

    /// <summary>Counted before each drawing, so that a chart that kills the process cannot stop its message.</summary>
    public int Drawings { get; init; }

    public static string IdOf(string workspace, string idempotencyKey) => Ids.Of(workspace, idempotencyKey);

    public ChannelDelivery? DeliveryTo(string channel) => Deliveries.FirstOrDefault(delivery => delivery.Channel == channel);
}

/// <summary>A picture in the charts bucket.</summary>
internal sealed record StoredChart(string ObjectName, string AltText);

/// <summary>One notification's way to one channel.</summary>
internal sealed record ChannelDelivery(string Channel, DeliveryState State, DateTimeOffset UpdatedAt)
{
    /// <summary>What the channel last answered, or why it was not asked. It holds no secret.</summary>
    public string? Answer { get; init; }

    /// <summary>The HTTP or SMTP status of that answer.</summary>
    public int? Status { get; init; }

    public int Attempts { get; init; }

    /// <summary>When it first had to wait for an earlier message of its thread.</summary>
    public DateTimeOffset? HeldSince { get; init; }

    /// <summary>The revision of the channel that was last tried. What follows holds for that one alone.</summary>
    public string? ChannelRevision { get; init; }

    /// <summary>The service's own name for the thread, for the next message to reply to.</summary>
    public string? ThreadReference { get; init; }

    /// <summary>How many of the delivery's steps are behind it, so that a retry repeats none.</summary>
    public int StepsDone { get; init; }

    public bool IsOpen => State is DeliveryState.Pending or DeliveryState.Retrying;
}

internal enum DeliveryState
{
    Pending,

    /// <summary>It is a dead letter, and will be replayed.</summary>
    Retrying,

    Delivered,
    Failed,

    /// <summary>The channel is disabled or unverified.</summary>
    Skipped,
}
