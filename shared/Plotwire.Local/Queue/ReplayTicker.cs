using Plotwire.Core.DeadLetters;

namespace Plotwire.Local.Queue;

/// <summary>
/// Replaces Cloud Scheduler. It polls the store, so it ticks promptly, and only when a dead letter may be due.
/// </summary>
internal sealed class ReplayTicker(ReplayQueueStore queues, ITopicPublisher topics) : IPeriodicTask
{
    public TimeSpan Interval => TimeSpan.FromMilliseconds(500);

    public async Task RunAsync(CancellationToken cancellation)
    {
        if (await queues.MigratePageAsync(cancellation)
            || await queues.DueQueuesAsync(cancellation).AnyAsync(cancellation))
        {
            await topics.PublishAsync(Topics.DeadLetter, [DeadLetterMessages.Tick], cancellation);
        }
    }
}
