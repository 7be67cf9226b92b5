using Plotwire.Monitoring.Monitors;

namespace Plotwire.Functions.RunProbes;

/// <summary>This process's cache for one monitor. It only saves reads: the results are the same without it.</summary>
internal sealed class MonitorProgress
{
    private int _probes;

    public bool IsProbing => Volatile.Read(ref _probes) > 0;

    /// <summary>The slot of the latest probe, which may still be running.</summary>
    public ProbeSlot? Slot { get; set; }

    /// <summary>Completes when the latest probe and all earlier ones are finished. It never fails.</summary>
    public Task Work { get; set; } = Task.CompletedTask;

    /// <summary>When to retry a slot that has no verdict yet.</summary>
    public DateTimeOffset? RetryAt { get; set; }

    /// <summary>The monitor as <see cref="AssignedMonitors"/> returned it for the last probe.</summary>
    public Monitor? LastMonitor { get; set; }

    /// <summary>The last known stored status.</summary>
    public MonitorStatus? Status { get; set; }

    public async Task<T> WhileProbingAsync<T>(Func<Task<T>> probe)
    {
        Interlocked.Increment(ref _probes);
        try
        {
            return await probe();
        }
        finally
        {
            Interlocked.Decrement(ref _probes);
        }
    }
}

/// <summary>One probe of one monitor, scheduled by a round.</summary>
/// <param name="Assignment">The monitor.</param>
/// <param name="Slot">The monitor's current interval.</param>
/// <param name="Time">The time of the point.</param>
/// <param name="Progress">This process's cache for the monitor.</param>
/// <param name="Previous">The previous probe. It may still be running if the target hangs.</param>
/// <param name="FollowsPrevious">True if this process finished the previous slot and this slot has just begun.</param>
internal sealed record ScheduledProbe(
    MonitorAssignment Assignment,
    ProbeSlot Slot,
    DateTimeOffset Time,
    MonitorProgress Progress,
    Task Previous,
    bool FollowsPrevious)
{
    public Monitor Monitor => Assignment.Monitor;

    /// <summary>True if an earlier attempt at this slot ended without a verdict.</summary>
    public bool IsRetry { get; init; }
}
