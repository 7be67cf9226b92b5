namespace Plotwire.Core.Events;

internal static class SchedulerTicks
{
    private static readonly TimeSpan MaxAge = TimeSpan.FromMinutes(2);

    /// <summary>
    /// True if the tick is so old that newer ticks have replaced it. Dropping stale ticks stops a backlog or a failing
    /// round from causing more retries and dead letters.
    /// </summary>
    public static bool IsStale(this PubsubMessage tick, TimeProvider clock) =>
        clock.GetUtcNow() - tick.PublishTime > MaxAge;
}
