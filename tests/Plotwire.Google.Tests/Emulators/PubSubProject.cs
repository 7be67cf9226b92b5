using Google.Cloud.PubSub.V1;
using Google.Protobuf;
using Plotwire.Google.PubSub;
using Plotwire.Google.Tests.StandIn;

namespace Plotwire.Google.Tests.Emulators;

/// <summary>One project on a Pub/Sub emulator, as an operator or an application uses it.</summary>
internal sealed class PubSubProject(Uri emulator, string id)
{
    private const int DeliveryAttempts = 5;

    // The maximum, so that a slow machine causes no unexpected redelivery.
    private const int AckDeadlineSeconds = 600;

    private static readonly TimeSpan MaxWait = TimeSpan.FromMinutes(1);

    private readonly PublisherServiceApiClient _publisher =
        PubSubClients.OnEmulator(new PublisherServiceApiClientBuilder(), emulator);

    private readonly SubscriberServiceApiClient _subscriber =
        PubSubClients.OnEmulator(new SubscriberServiceApiClientBuilder(), emulator);

    public Uri Emulator => emulator;

    public Task CreateTopicAsync(string topic) => _publisher.CreateTopicAsync(new TopicName(id, topic));

    public Task DeleteTopicAsync(string topic) => _publisher.DeleteTopicAsync(new TopicName(id, topic));

    /// <summary>Creates a test subscription with the topic's name, for <see cref="TakeAsync"/>.</summary>
    public Task WatchAsync(string topic) => _subscriber.CreateSubscriptionAsync(
        new SubscriptionName(id, topic), new TopicName(id, topic), pushConfig: null, AckDeadlineSeconds);

    public Task PushAsync(string topic, string subscription, Uri endpoint, string? deadLetterTopic) =>
        _subscriber.CreateSubscriptionAsync(new Subscription
        {
            SubscriptionName = new SubscriptionName(id, subscription),
            TopicAsTopicName = new TopicName(id, topic),
            PushConfig = new PushConfig { PushEndpoint = endpoint.AbsoluteUri },
            AckDeadlineSeconds = AckDeadlineSeconds,
            DeadLetterPolicy = deadLetterTopic is null ? null : new DeadLetterPolicy
            {
                DeadLetterTopic = new TopicName(id, deadLetterTopic).ToString(),
                MaxDeliveryAttempts = DeliveryAttempts,
            },
        });

    public async Task DeleteSubscriptionsAsync()
    {
        await foreach (var subscription in _subscriber.ListSubscriptionsAsync($"projects/{id}"))
        {
            await _subscriber.DeleteSubscriptionAsync(subscription.SubscriptionName);
        }
    }

    /// <returns>The message's ID.</returns>
    public async Task<string> PublishAsync(string topic, string data, Dictionary<string, string>? attributes = null)
    {
        var message = new PubsubMessage { Data = ByteString.CopyFromUtf8(data), Attributes = { attributes ?? [] } };
        return (await _publisher.PublishAsync(new TopicName(id, topic), [message])).MessageIds.Single();
    }

    /// <summary>Publishes what a bucket's notification configuration would.</summary>
    public Task AnnounceAsync(string topic, StandInObject stored) => PublishAsync(topic, stored.ToJson(), new()
    {
        ["notificationConfig"] = $"projects/_/buckets/{stored.Bucket}/notificationConfigs/1",
        ["eventType"] = "OBJECT_FINALIZE",
        ["payloadFormat"] = "JSON_API_V1",
        ["bucketId"] = stored.Bucket,
        ["objectId"] = stored.Name,
        ["objectGeneration"] = $"{stored.Generation}",
        ["eventTime"] = $"{stored.CreatedAt.UtcDateTime:O}",
    });

    /// <summary>
    /// Waits for at least <paramref name="count"/> messages on a watched topic, and takes all there are.
    /// </summary>
    public async Task<List<PubsubMessage>> TakeAsync(string topic, int count = 0)
    {
        using var timeout = new CancellationTokenSource(MaxWait);
        var subscription = new SubscriptionName(id, topic);
        List<PubsubMessage> taken = [];
        while (true)
        {
#pragma warning disable CS0612 // The only way to ask whether a subscription is empty.
            var pull = new PullRequest { SubscriptionAsSubscriptionName = subscription, MaxMessages = 1_000 };
            pull.ReturnImmediately = taken.Count >= count;
#pragma warning restore CS0612
            var received = (await _subscriber.PullAsync(pull, timeout.Token)).ReceivedMessages;
            if (received.Count > 0)
            {
                taken.AddRange(received.Select(message => message.Message));
                await _subscriber.AcknowledgeAsync(subscription, received.Select(message => message.AckId));
            }
            else if (taken.Count >= count)
            {
                return taken;
            }
        }
    }
}
