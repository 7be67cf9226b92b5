using Plotwire.Core.Claims;
using Plotwire.Core.DeadLetters;

namespace Plotwire.Local.Queue;

/// <summary>
/// Replaces Cloud Scheduler. It polls the store, so it ticks promptly, and only when a dead letter is due.
/// </summary>
internal sealed class ReplayTicker(DeadLetterStore letters, Leases leases, ITopicPublisher topics) : IPeriodicTask
{
    public TimeSpan Interval => TimeSpan.FromMilliseconds(500);

    public async Task RunAsync(CancellationToken cancellation)
    {
        if (await letters.DueAsync(cancellation).AnyAsync(letter => !leases.IsValid(letter.Value.Lease), cancellation))
        {
            await topics.PublishAsync(Topics.DeadLetter, [DeadLetterMessages.Tick], cancellation);
        }
    }
}
