using System.Collections.Concurrent;

namespace Plotwire.Channels.Tests.StandIns;

/// <summary>
/// Simulates one service on loopback. It rejects what the service's documentation says is invalid, and records each
/// message as its reader would see it.
/// </summary>
internal abstract class StandIn : IAsyncDisposable
{
    private readonly ConcurrentQueue<SeenMessage> _seen = [];

    public abstract string Type { get; }

    /// <summary>The fields of a channel that sends to this stand-in.</summary>
    public abstract object Fields { get; }

    /// <summary>The credential in those fields. Error responses repeat it, as a careless server's might.</summary>
    public virtual string Secret { get; } = Guid.NewGuid().ToString("N");

    /// <summary>The failures to simulate for the next requests, one each. Later requests succeed.</summary>
    public ConcurrentQueue<ServiceFailure> Failures { get; } = [];

    /// <summary>For each request that broke a rule of the service, the rule that it broke.</summary>
    public ConcurrentQueue<string> Violations { get; } = [];

    public IReadOnlyList<SeenMessage> Seen => [.. _seen];

    public void ClearSeen() => _seen.Clear();

    public void FailWith(ServiceFailure failure, int times = 1) =>
        Enumerable.Repeat(failure, times).ToList().ForEach(Failures.Enqueue);

    public abstract ValueTask DisposeAsync();

    protected void Record(SeenMessage seen) => _seen.Enqueue(seen);
}

public enum ServiceFailure
{
    None,
    Down,
    Throttled,
    Refused,
    Gone,

    /// <summary>The service closes the connection without a response.</summary>
    Disconnected,

    /// <summary>The service sends an extremely long error response.</summary>
    OverlongReply,
}
