using Plotwire.Core.Notifications;

namespace Plotwire.Alarms.Notices;

internal static class AlarmNoticeSending
{
    /// <summary>
    /// Submits a notice as as many notifications as its channels need: none, one as a rule, or several once routes and
    /// escalation have added up to more than one can take.
    /// </summary>
    /// <returns>Their IDs.</returns>
    public static async Task<IReadOnlyList<string>> SubmitAsync(
        this NotificationTopic topic, string workspace, Notification notice, CancellationToken cancellation)
    {
        var ids = new List<string>();
        foreach (var (index, channels) in notice.Channels.Chunk(ChannelNames.MaxPerMessage).Index())
        {
            var part = notice with { Channels = channels, IdempotencyKey = $"{notice.IdempotencyKey}/{index}" };
            ids.Add((await topic.SubmitAsync(workspace, part, chart: null, cancellation)).Id);
        }

        return ids;
    }
}
