using Plotwire.Notifications;


namespace Plotwire.Alarms.Notices;

internal static class AlarmNoticeSending
{
    /// <summary>
    /// Submits a notice as one notification, or as none if it has no channels. If routes and escalation add up to more
    /// channels than one notification allows, the notice is split into several.
    /// </summary>
    /// <returns>The IDs of the notifications.</returns>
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
