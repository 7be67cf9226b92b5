using CloudNative.CloudEvents;
using Microsoft.Extensions.DependencyInjection;
using Plotwire.Core.DeadLetters;
using Plotwire.Core.Events;
using Plotwire.Core.Functions;
using Plotwire.Notifications;

namespace Plotwire.Functions.NotifyBuild;

/// <summary>Receives each status change of a Cloud Build, and passes the final one to SendNotification.</summary>
internal sealed class NotifyBuildFunction(BuildNotices notices, NotificationTopic topic, Settings settings)
    : ICloudEventFunction<MessagePublishedData>
{
    public static EventFunction Definition { get; } = EventFunction.Define<NotifyBuildFunction, MessagePublishedData>(
        "NotifyBuild", services => services.AddNotifications().AddSingleton<BuildNotices>());

    public async Task HandleAsync(CloudEvent cloudEvent, MessagePublishedData data, CancellationToken cancellationToken)
    {
        if (notices.For(Read(data.Message), Ids.Of(data.Message.Data)) is { } notice)
        {
            await topic.SubmitAsync(Workspaces.Default, notice, chart: null, cancellationToken);
        }
    }

    private CloudBuild Read(PubsubMessage message)
    {
        try
        {
            var json = message.Data.Length == 0 ? "{}"u8 : message.Data;
            return new CloudBuild(UserJson.Parse(json, settings.Limits.JsonDepth), message.Attributes);
        }
        catch (JobException fault)
        {
            throw DeadLetterException.Park(FailureReasons.Unreadable, $"The message is not a build. {fault.Message}");
        }
    }
}
