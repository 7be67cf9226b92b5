namespace Plotwire.Core.Claims;

/// <summary>The processing state of one event in one function.</summary>
internal sealed record ClaimRecord(ClaimState State, Lease Lease, DateTimeOffset ExpiresAt)
{
    public static CollectionSchema<ClaimRecord> Schema { get; } = new("claims", 1, CoreJson.Default.ClaimRecord)
    {
        ExpiresAt = claim => claim.ExpiresAt,
    };
}

internal enum ClaimState
{
    /// <summary>The owner of the lease is working on the event, or died while it was.</summary>
    Running,

    /// <summary>The event is a dead letter. Only a replay may run it, so duplicates cannot retry it early.</summary>
    DeadLettered,

    Done,
}
