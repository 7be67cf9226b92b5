using Plotwire.Core.Claims;
using Plotwire.Core.DeadLetters;
using Plotwire.Core.Ports;

namespace Plotwire.Local.Queue;

/// <summary>
/// Stands in for Cloud Scheduler. It can look for itself, so it ticks promptly, and only when a letter is due.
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
