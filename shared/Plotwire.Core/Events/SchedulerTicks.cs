namespace Plotwire.Core.Events;

internal static class SchedulerTicks
{
    private static readonly TimeSpan MaxAge = TimeSpan.FromMinutes(2);

    /// <summary>
    /// True once later ticks have taken this one's place. Dropping it keeps a backlog, or a round that fails, from
    /// multiplying into retries and dead letters.
    /// </summary>
    public static bool IsStale(this PubsubMessage tick, TimeProvider clock) =>
        clock.GetUtcNow() - tick.PublishTime > MaxAge;
}
