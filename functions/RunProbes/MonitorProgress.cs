using Plotwire.Monitoring.Monitors;

namespace Plotwire.Functions.RunProbes;

/// <summary>
/// What this process remembers of a monitor. It only saves reads: with none of it, the store gives the same answers.
/// </summary>
internal sealed class MonitorProgress
{
    private int _probes;

    public bool IsProbing => Volatile.Read(ref _probes) > 0;

    /// <summary>The slot of the latest visit, which may still be under way.</summary>
    public ProbeSlot? Slot { get; set; }

    /// <summary>Ends when that visit and all before it have. It never fails.</summary>
    public Task Work { get; set; } = Task.CompletedTask;

    /// <summary>When to come back to a slot that was left without a verdict.</summary>
    public DateTimeOffset? RevisitAt { get; set; }

    /// <summary>The roster's copy of the monitor at the last visit.</summary>
    public Monitor? Copy { get; set; }

    /// <summary>What we believe that the store has.</summary>
    public MonitorStatus? Standing { get; set; }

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

/// <summary>One turn of a round at one monitor.</summary>
/// <param name="Duty">The monitor.</param>
/// <param name="Slot">Its present interval.</param>
/// <param name="Time">The time of the point.</param>
/// <param name="Track">What we remember of it.</param>
/// <param name="Earlier">The visit before, which a target that hangs may make last into this slot.</param>
/// <param name="FollowsOn">We saw to the slot before, and this one has only just begun.</param>
internal sealed record ScheduledProbe(MonitorAssignment Duty, ProbeSlot Slot, DateTimeOffset Time, MonitorProgress Track, Task Earlier, bool FollowsOn)
{
    public Monitor Monitor => Duty.Monitor;

    /// <summary>We have been to this slot before, and left it without a verdict.</summary>
    public bool IsRevisit { get; init; }
}
