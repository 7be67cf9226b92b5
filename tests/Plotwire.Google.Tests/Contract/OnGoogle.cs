using CloudNative.CloudEvents;
using Plotwire.Core.Configuration;
using Plotwire.Core.Events;
using Plotwire.Google.Tests.Emulators;
using Plotwire.Google.Tests.Network;
using Plotwire.Google.Tests.Services;

namespace Plotwire.Google.Tests.Contract;

internal sealed class OnGoogle(GoogleProject project) : BackendUnderTest(GooglePorts.With(project.Environment))
{
    public static async Task<BackendUnderTest> StartAsync()
    {
        var project = await GoogleProject.CreateAsync();
        await Task.WhenAll(GoogleProject.AllTopics.Select(project.PubSub.WatchAsync));
        return new OnGoogle(project);
    }

    public override async Task<IReadOnlyList<CloudEvent>> TakeEventsAsync(FunctionInfo function)
    {
        var taken = await project.PubSub.TakeAsync(GoogleProject.TopicOf(function));
        return taken.ConvertAll(sent =>
        {
            var time = sent.PublishTime.ToDateTimeOffset();
            var message = new PubsubMessage(sent.MessageId, sent.Data.ToByteArray(), sent.Attributes, time);
            return function.Topic is null
                ? BucketNotifications.ToFinalizeEvent(message, sent.MessageId)!
                : CloudEvents.ForMessage(project.Id, function.Topic, message);
        });
    }

    public override Task BreakAsync()
    {
        project.FirestoreProxy.DefaultFault = project.StorageProxy.DefaultFault =
            NetworkFaults.Refusal(
                403, """{"error": {"code": 403, "status": "PERMISSION_DENIED", "message": "Denied."}}""");
        return Task.WhenAll(GoogleProject.AllTopics.Select(project.PubSub.DeleteTopicAsync));
    }

    public override async ValueTask DisposeAsync()
    {
        await base.DisposeAsync();
        await project.DisposeAsync();
    }
}
