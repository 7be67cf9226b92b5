using Plotwire.Channels.Sending;
using Plotwire.Channels.Storage;
using Plotwire.Channels.Templates;
using Plotwire.Channels.Text;
using Plotwire.Notifications;

namespace Plotwire.Functions.Api.Notifications;

/// <summary>
/// Shows what a notification would say on its channels, or on every type. It draws and sends nothing.
/// </summary>
internal sealed class NotificationPreviewRoutes(
    NotificationValidator validator, MessageComposer composer, ChannelTypes types) : IRouteGroup
{
    private const string Id = "preview";

    public void Map(Router router)
    {
        router.Add(NotificationRoutes.Section, "POST /v1/notifications/preview", "previewNotification", "Preview")
            .Body<NotificationRequest>()
            .Returns(PreviewAsync);
    }

    /// <summary>Hides a shared channel's templates from other workspaces, like its other settings.</summary>
    private static Channel? AsSeenBy(string workspace, Channel? channel) =>
        channel is null || channel.Workspace == workspace
            ? channel
            : channel with { Templates = new Dictionary<string, ChannelTemplates>() };

    private async Task<NotificationPreviewResponse> PreviewAsync(ApiRequest request)
    {
        var notification = NotificationJson.Read(await request.ReadObjectAsync(), needsChannels: false);
        var channels =
            await validator.FindChannelsAsync(request.Workspace, notification.Channels, "channels", request.Aborted);
        var chart = notification.Chart is null ? null : new StoredChart($"{JobOutcomeStore.Folder}/{Id}.png", "Chart");
        ChannelMessage For(Channel? channel) =>
            composer.Compose(Id, request.Workspace, notification, AsSeenBy(request.Workspace, channel), chart);

        var plain = For(null);
        List<(string? Channel, ChannelType Type, ChannelMessage Message)> previews = channels.Length > 0
            ? [.. channels.Select(channel => (channel.Name, types.Of(channel), For(channel)))]
            : [.. types.All.Select(type => (default(string), type, plain))];
        return new NotificationPreviewResponse(
            plain.Headline,
            PlainTextWriter.Write(plain.Body),
            HtmlWriter.Write(plain.Body),
            [
                .. previews.Select(preview => new ChannelPreviewResponse(
                    preview.Channel,
                    preview.Type.Name,
                    preview.Message.Headline,
                    preview.Type.Preview(preview.Message))),
            ]);
    }
}
