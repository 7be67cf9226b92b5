using Google.Api.Gax;
using Google.Api.Gax.Grpc;
using Google.Cloud.PubSub.V1;
using Grpc.Core;
using Plotwire.Google.PubSub;

namespace Plotwire.Google.Bridge;

/// <summary>
/// The bridge's topics and subscriptions on the emulator. Its methods throw <see cref="RpcException"/>.
/// </summary>
internal sealed class EmulatorTopics
{
    private const int MessagesPerPull = 100;
    private const int AckDeadlineSeconds = 10;

    private static readonly TimeSpan PullTimeout = TimeSpan.FromSeconds(30);

    private readonly GoogleSettings _settings;
    private readonly PublisherServiceApiClient _publisher;
    private readonly SubscriberServiceApiClient _subscriber;

    public EmulatorTopics(GoogleSettings settings)
    {
        _settings = settings;
        Host = settings.Emulator(GoogleSettings.PubSubEmulatorName)
            ?? throw new SettingsException($"The bridge needs {GoogleSettings.PubSubEmulatorName}.");
        _publisher = PubSubClients.OnEmulator(new PublisherServiceApiClientBuilder(), Host);
        _subscriber = PubSubClients.OnEmulator(new SubscriberServiceApiClientBuilder(), Host);
    }

    /// <summary>The topics that functions subscribe to.</summary>
    public static IReadOnlyList<string> Inbound { get; } =
        [.. Topology.Functions.Select(function => function.Topic).OfType<string>()];

    /// <summary>The topics for users' own subscribers.</summary>
    public static IReadOnlyList<string> Outbound { get; } = [Topics.ProcessedFiles, Topics.ProcessedRows];

    public Uri Host { get; }

    public string Project => _settings.Project;

    public async Task CreateMissingAsync(CancellationToken cancellation)
    {
        foreach (var topic in Inbound.Concat(Outbound))
        {
            var name = new TopicName(Project, topic);
            await UnlessItExistsAsync(_publisher.CreateTopicAsync(name, WithTimeout(_settings.Timeout, cancellation)));
            if (Inbound.Contains(topic))
            {
                await UnlessItExistsAsync(_subscriber.CreateSubscriptionAsync(
                    SubscriptionOf(topic),
                    name,
                    null,
                    AckDeadlineSeconds,
                    WithTimeout(_settings.Timeout, cancellation)));
            }
        }
    }

    /// <summary>Waits a while for messages, and may return none.</summary>
    public async Task<IReadOnlyList<ReceivedMessage>> PullAsync(string topic, CancellationToken cancellation)
    {
        try
        {
            var limit = WithTimeout(PullTimeout, cancellation);
            return (await _subscriber.PullAsync(SubscriptionOf(topic), MessagesPerPull, limit)).ReceivedMessages;
        }
        catch (RpcException error) when (error.StatusCode == StatusCode.DeadlineExceeded)
        {
            return [];
        }
    }

    public Task AcknowledgeAsync(string topic, IEnumerable<ReceivedMessage> messages) => _subscriber.AcknowledgeAsync(
        SubscriptionOf(topic),
        messages.Select(message => message.AckId),
        WithTimeout(_settings.Timeout, CancellationToken.None));

    private static CallSettings WithTimeout(TimeSpan limit, CancellationToken cancellation) =>
        PubSubClients.Once(cancellation).WithExpiration(Expiration.FromTimeout(limit));

    private static async Task UnlessItExistsAsync(Task creation)
    {
        try
        {
            await creation;
        }
        catch (RpcException error) when (error.StatusCode == StatusCode.AlreadyExists)
        {
            // The application or an earlier run of Plotwire has already created it.
        }
    }

    private SubscriptionName SubscriptionOf(string topic) => new(Project, $"plotwire-serve-{topic}");
}
