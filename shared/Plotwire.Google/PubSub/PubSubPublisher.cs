using Plotwire.Google.Access;

namespace Plotwire.Google.PubSub;

/// <summary>
/// Publishes to Pub/Sub. It references no Google type, so a function that never publishes never loads gRPC.
/// </summary>
internal sealed class PubSubPublisher(GoogleSettings settings, GoogleCredentials credentials)
    : ITopicPublisher, IDisposable
{
    private readonly AsyncLazy<PublishApi> _api = new(() => PublishApi.ConnectAsync(settings, credentials));
    private readonly GoogleRetryPolicy _calls = new("Pub/Sub", settings.Timeout);

    public async Task PublishAsync(string topic, IReadOnlyList<TopicMessage> messages, CancellationToken cancellation)
    {
        foreach (var batch in PublishBatches.Of(messages))
        {
            // A retry may publish a message twice, which every subscriber must expect anyway.
            await _calls.RunAsync(
                async limit => await (await _api.GetAsync(limit)).PublishAsync(topic, batch, limit), cancellation);
        }
    }

    public void Dispose() => _api.Dispose();
}
