using Plotwire.Core.Configuration;
using Plotwire.Core.Notifications;

namespace Plotwire.Functions.SendNotification;

/// <summary>
/// Keeps a thread's messages to one channel in order. Pub/Sub keeps none, and a resolution that overtook its trigger
/// would leave the incident open for good.
/// </summary>
internal sealed class NotificationThreadOrder(NotificationStore dispatches, Settings settings, TimeProvider clock)
{
    private const int Polls = 12;

    private static readonly TimeSpan Poll = TimeSpan.FromMilliseconds(250);

    // Longer than Pub/Sub's longest backoff. What is still untried by then was recorded, but never published.
    private static readonly TimeSpan PatienceWithUntried = TimeSpan.FromMinutes(15);

    /// <returns>The earlier deliveries, newest first, or null if one of them has yet to end.</returns>
    public async Task<IReadOnlyList<ChannelDelivery>?> AwaitTurnAsync(
        NotificationRecord record, ChannelDelivery mine, CancellationToken cancellation)
    {
        for (var polls = 0; ; polls++)
        {
            var earlier = await dispatches.EarlierAsync(record, mine.Channel, cancellation);
            var ahead = earlier
                .TakeWhile(other => other.State != DeliveryState.Delivered)
                .FirstOrDefault(other => IsAhead(other, mine));
            if (ahead is null)
            {
                return earlier;
            }

            // One that is under way usually ends in a moment, which is quicker than a replay.
            if (ahead.State == DeliveryState.Retrying || polls == Polls)
            {
                return null;
            }

            await Task.Delay(Poll, clock, cancellation);
        }
    }

    private bool IsAhead(ChannelDelivery other, ChannelDelivery mine) => other.State switch
    {
        DeliveryState.Pending => !(clock.GetUtcNow() - mine.HeldSince > PatienceWithUntried),
        DeliveryState.Retrying => clock.GetUtcNow() - other.UpdatedAt < settings.ReplayWindow,
        _ => false,
    };
}
