using Microsoft.Extensions.Logging;
using Plotwire.Google.PubSub;

namespace Plotwire.Google.Bridge;

/// <summary>Also publishes to the emulator the messages of topics that users' own subscribers read.</summary>
internal sealed partial class EmulatorMirrorPublisher(
    ITopicPublisher local, PubSubPublisher emulator, ILogger<EmulatorMirrorPublisher> logger) : ITopicPublisher
{
    public async Task PublishAsync(string topic, IReadOnlyList<TopicMessage> messages, CancellationToken cancellation)
    {
        await local.PublishAsync(topic, messages, cancellation);
        if (!Topology.HasOutsideSubscribers(topic))
        {
            return;
        }

        try
        {
            await emulator.PublishAsync(topic, messages, cancellation);
        }
        catch (BackendException fault)
        {
            // A stopped emulator loses its subscriptions, so no subscriber is waiting. The upload must not fail.
            LogNotCopied(topic, fault.Message);
        }
    }

    [LoggerMessage(LogLevel.Warning, "Messages on {Topic} are in the state folder, but not on the emulator. {Cause}")]
    private partial void LogNotCopied(string topic, string cause);
}
